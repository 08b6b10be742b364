package dev.versionx.runtime.everywhere;

import dev.versionx.config.Config;
import dev.versionx.files.FileSnapshot;
import dev.versionx.git.Git;
import dev.versionx.git.GitIgnores;
import dev.versionx.host.DirectoryEntries;
import dev.versionx.plan.MoveRuntime;
import dev.versionx.runtime.pin.Pin;
import dev.versionx.runtime.pin.PinEditor;
import dev.versionx.runtime.pin.PinFiles;
import dev.versionx.text.Position;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.workspace.PlannedEdits;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Lists the workspace's files that may name a runtime version, skipping ignored files and third-party code. */
public final class RuntimeMentionScanner {
    private static final Set<String> FOREIGN =
            Set.of(".git", "node_modules", "vendor", ".venv", ".yarn", "testdata", "fixtures", "__fixtures__");

    private final Path root;
    private final List<String> paths = new ArrayList<>();

    public RuntimeMentionScanner(Path root) {
        this.root = root;
        walk(root, GitIgnores.of(root));
    }

    private void walk(Path directory, GitIgnores ignores) {
        for (Path entry : DirectoryEntries.of(directory)) {
            boolean isDirectory = Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS);
            if (ignores.ignores(entry, isDirectory)) {
                continue;
            }
            if (Files.isRegularFile(entry, LinkOption.NOFOLLOW_LINKS)) {
                paths.add(root.relativize(entry).toString());
            } else if (isDirectory
                    && Files.isReadable(entry)
                    && !FOREIGN.contains(String.valueOf(entry.getFileName()))
                    && !Git.isTop(entry)) {
                walk(entry, ignores.enter(entry));
            }
        }
    }

    /** The version files that pin the tool to one version. Any other that pins it gets a note. */
    public List<Path> versionFiles(String tool, Collection<Path> planned, Collection<String> notes) {
        List<Path> files = new ArrayList<>();
        for (String path : paths) {
            String name = FileSnapshot.fileName(path);
            if (!PinEditor.holds(name, tool) || name.equals(Config.USER_FILE) || planned.contains(root.resolve(path))) {
                continue;
            }
            List<String> pinned = FileSnapshot.load(root.resolve(path), path).stream()
                    .flatMap(file -> PinFiles.read(root.resolve(path), file).stream())
                    .filter(pin -> pin.tool().equals(tool))
                    .map(Pin::requested)
                    .toList();
            if (pinned.size() == 1 && !pinned.get(0).matches("system|(path|ref):.*")) {
                files.add(root.resolve(path));
            } else if (!pinned.isEmpty()) {
                notes.add(left(path, String.join(" ", pinned), "it is not one released version"));
            }
        }
        return files;
    }

    /**
     * Adds the steps that move every other mention, and a note for each that stays.
     *
     * @param files those of {@code edits}, which gains each file that changes
     */
    public void move(
            String tool,
            String requested,
            String version,
            Map<String, Optional<TextFile>> files,
            PlannedEdits edits,
            Collection<String> notes) {
        MentionRewriter target = new MentionRewriter(tool, requested, version);
        for (String path : paths.stream().filter(RuntimeMentionEditor::mayBeIn).toList()) {
            Optional<TextFile> file = edits.file(path)
                    .or(() -> FileSnapshot.load(root.resolve(path), path))
                    .filter(text -> path.contains("rust-toolchain") || RuntimeImages.mayName(text.text(), tool));
            Set<MoveRuntime.Site> sites = new LinkedHashSet<>();
            file.ifPresent(text -> RuntimeMentionEditor.in(path, text, tool).forEach(mention -> {
                int line = Position.of(text.text(), mention.start()).line();
                Optional<String> moved = target.spell(mention);
                if (moved.equals(Optional.of(mention.text()))) {
                    return;
                }
                if (mention.obstacle() == null && moved.isPresent()) {
                    sites.add(new MoveRuntime.Site(line, mention.text(), moved.get()));
                } else if (!path.endsWith("package-lock.json")) {
                    notes.add(left(
                            path + ":" + line,
                            mention.text(),
                            Objects.requireNonNullElse(mention.obstacle(), "it is not one version or one range")));
                }
            }));
            if (!sites.isEmpty()) {
                files.putIfAbsent(path, file);
                edits.add(MoveRuntime.of(path, tool, List.copyOf(sites)), new RuntimeMentionEditor());
            }
        }
    }

    private static String left(String place, String text, String reason) {
        return UntrustedText.line(place, 300) + " keeps " + UntrustedText.quote(text) + ": " + reason + ".";
    }
}
