package dev.versionx.release.changeset;

import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.json.Json;
import dev.versionx.json.JsonDocument;
import dev.versionx.json.YamlReader;
import dev.versionx.release.decide.BumpLevel;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One file in {@code .changeset}: the packages to bump for a change, and its changelog text. */
public record Changeset(TextFile file, List<Line> lines, String summary) {
    public static final String DIRECTORY = ".changeset";

    private static final Pattern FORM = Pattern.compile("(?s)\\s*+---(.*?)\\n[ \\t]*+---[ \\t]*+(?:\\n|\\z)(.*)");
    private static final Pattern PATH =
            Pattern.compile("\\.changeset/(?:pre/)?(?!(?i:readme|agents|claude|gemini)\\.md$)[^./][^/]*\\.md");

    /** One package's level. {@code offset} is its place in the file. */
    public record Line(String name, BumpLevel level, int offset) {}

    public static boolean isAt(String path) {
        return PATH.matcher(path).matches();
    }

    public static List<Changeset> all(FileSnapshot files) {
        return Stream.of(PrereleaseModeFile.USED_DIRECTORY, DIRECTORY)
                .flatMap(directory -> in(files, directory).stream())
                .toList();
    }

    private static List<Changeset> in(FileSnapshot files, String directory) {
        if (!Files.isDirectory(files.root().resolve(directory))) {
            return List.of();
        }
        try (Stream<Path> entries = Files.list(files.root().resolve(directory))) {
            return entries.map(entry -> directory + "/" + entry.getFileName())
                    .filter(Changeset::isAt)
                    .sorted()
                    .flatMap(path -> files.read(path).stream())
                    .map(Changeset::parse)
                    .toList();
        } catch (IOException e) {
            throw VersionxException.io("list " + directory, e);
        }
    }

    public static Changeset parse(TextFile file) {
        file.requireUnicode();
        Matcher form = FORM.matcher(file.shortText());
        try {
            if (!form.matches()) {
                throw file.errorAt(0, "a changeset starts with its packages between two lines of ---");
            }
            List<Line> lines = YamlReader.parse(file, form.start(1), form.end(1)).entries().stream()
                    .map(Changeset::line)
                    .toList();
            return new Changeset(file, lines, form.group(2).strip());
        } catch (VersionxException e) {
            throw new VersionxException(
                    e.code(),
                    e.getMessage(),
                    "Write each line as in \"@scope/name\": patch. Or delete the file, and run: versionx changeset add",
                    e);
        }
    }

    private static Line line(JsonDocument entry) {
        TextFile file = entry.file();
        int offset = file.text().lastIndexOf('\n', entry.start() - 1) + 1;
        BumpLevel level = BumpLevel.named(entry.scalar())
                .orElseThrow(() -> file.errorAt(
                        offset,
                        "the level of " + UntrustedText.quote(entry.key()) + " is "
                                + UntrustedText.quote(entry.scalar()) + ", and must be major, minor, patch or none"));
        return new Line(entry.key(), level, offset);
    }

    public static String text(Map<String, BumpLevel> levels, String summary) {
        return levels.entrySet().stream()
                        .map(entry -> Json.MAPPER.writeValueAsString(entry.getKey()) + ": "
                                + Wording.id(entry.getValue()) + "\n")
                        .collect(Collectors.joining("", "---\n", "---\n\n"))
                + summary + "\n";
    }

    /** The file's name without {@code .md}. */
    public String id() {
        return FileSnapshot.fileName(file.name()).replaceFirst("\\.md$", "");
    }
}
