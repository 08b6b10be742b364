package dev.versionx.release.changeset;

import dev.versionx.ecosystem.Snapshot;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.json.Json;
import dev.versionx.release.decide.Level;
import dev.versionx.text.TextFile;
import dev.versionx.text.Untrusted;
import dev.versionx.text.Words;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;

/** One file in {@code .changeset}: the packages that a change releases, and what to say of it. */
public record Changeset(TextFile file, List<Line> lines, String summary) {
    public static final String DIRECTORY = ".changeset";

    private static final Pattern FORM = Pattern.compile("(?s)\\s*+---(.*?)\\n[ \\t]*+---[ \\t]*+(?:\\n|\\z)(.*)");
    private static final Pattern PATH =
            Pattern.compile("\\.changeset/(?:pre/)?(?!(?i:readme|agents|claude|gemini)\\.md$)[^./][^/]*\\.md");

    /** One package's level. {@code offset} is its place in the file. */
    public record Line(String name, Level level, int offset) {}

    public static boolean isAt(String path) {
        return PATH.matcher(path).matches();
    }

    public static List<Changeset> all(Snapshot files) {
        return Stream.of(PreMode.SHELF, DIRECTORY)
                .flatMap(directory -> in(files, directory).stream())
                .toList();
    }

    private static List<Changeset> in(Snapshot files, String directory) {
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
        Matcher form = FORM.matcher(file.text());
        if (!form.matches()) {
            throw malformed(file, 0, "a changeset starts with its packages between two lines of ---");
        }
        ToIntFunction<Optional<Mark>> place = mark -> file.text()
                .offsetByCodePoints(form.start(1), mark.map(Mark::getIndex).orElse(0));
        Optional<Node> top;
        try {
            top = new Compose(LoadSettings.builder().build()).composeString(form.group(1));
        } catch (MarkedYamlEngineException e) {
            throw malformed(
                    file, place.applyAsInt(e.getProblemMark()), "invalid YAML: " + Untrusted.line(e.getProblem(), 160));
        } catch (YamlEngineException e) {
            throw malformed(
                    file, form.start(1), "invalid YAML: " + Untrusted.line(String.valueOf(e.getMessage()), 160));
        }
        Map<String, Line> lines = new LinkedHashMap<>();
        if (top.orElse(null) instanceof MappingNode mapping) {
            for (NodeTuple entry : mapping.getValue()) {
                int offset = place.applyAsInt(entry.getKeyNode().getStartMark());
                String name = text(entry.getKeyNode());
                String word = text(entry.getValueNode());
                Level level = Level.named(word)
                        .orElseThrow(() -> malformed(
                                file,
                                offset,
                                "the level of " + Untrusted.quote(name) + " is " + Untrusted.quote(word)
                                        + ", and must be major, minor, patch or none"));
                if (lines.put(name, new Line(name, level, offset)) != null) {
                    throw malformed(file, offset, Untrusted.quote(name) + " stands twice");
                }
            }
        } else if (top.isPresent()
                && !(top.get() instanceof ScalarNode nothing
                        && nothing.getValue().isEmpty())) {
            throw malformed(
                    file, place.applyAsInt(top.get().getStartMark()), "expected a package's name, a colon and a level");
        }
        return new Changeset(file, List.copyOf(lines.values()), form.group(2).strip());
    }

    private static String text(Node node) {
        return node instanceof ScalarNode scalar ? scalar.getValue() : "";
    }

    private static VersionxException malformed(TextFile file, int offset, String message) {
        return new VersionxException(
                ErrorCode.CONFIG_INVALID,
                file.errorAt(offset, message).getMessage(),
                "Write each line as in \"@scope/name\": patch. Or delete the file, and run: versionx changeset add");
    }

    public static String text(Map<String, Level> levels, String summary) {
        return levels.entrySet().stream()
                        .map(entry -> Json.MAPPER.writeValueAsString(entry.getKey()) + ": " + Words.id(entry.getValue())
                                + "\n")
                        .collect(Collectors.joining("", "---\n", "---\n\n"))
                + summary + "\n";
    }

    /** The file's name without {@code .md}. */
    public String id() {
        return Snapshot.fileName(file.name()).replaceFirst("\\.md$", "");
    }
}
