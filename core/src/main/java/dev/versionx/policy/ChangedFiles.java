package dev.versionx.policy;

import dev.versionx.config.Config;
import dev.versionx.config.ConfigFile;
import dev.versionx.config.ConfigFileNames;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.fleet.FleetFile;
import dev.versionx.git.Git;
import dev.versionx.git.GitIgnores;
import dev.versionx.host.Context;
import dev.versionx.runtime.pin.VersionFiles;
import dev.versionx.text.TextFile;
import dev.versionx.workspace.Ecosystems;
import dev.versionx.workspace.PlannedEdits;
import dev.versionx.workspace.VersionxLock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Every file whose text a plan changes. It comes from the files alone, so it is the same for any type of step. */
final class ChangedFiles {
    private static final Set<String> NOT_SEARCHED = Set.of(".git", "node_modules");

    private final Context context;
    private final Path root;
    private final Map<String, ChangedFile> byPath = new LinkedHashMap<>();
    private final Map<Path, ChangedFile> byReal = new HashMap<>();

    ChangedFiles(Context context, Path root, PlannedEdits edits) {
        this.context = context;
        this.root = root;
        edits.prerequisites().forEach((path, before) -> {
            Optional<TextFile> after = edits.file(path);
            if (!before.map(TextFile::text).equals(after.map(TextFile::text))) {
                ChangedFile file = new ChangedFile(path, path, PolicyFileChain.real(root.resolve(path)), before, after);
                byPath.put(path, file);
                byReal.put(file.real(), file);
            }
        });
        List.copyOf(byReal.keySet()).stream()
                .filter(real -> real.startsWith(root))
                .forEach(this::addOtherPath);
        // A file whose name gives it no meaning gets one from a link, as when .nvmrc leads to VERSION.
        if (!byPath.values().stream().allMatch(file -> isOwn(file) || isManifestOrLockfile(file.path()))) {
            addLinks(root, GitIgnores.of(root));
        }
    }

    private void addLinks(Path directory, GitIgnores ignores) {
        try (Stream<Path> listed = Files.list(directory)) {
            for (Path entry : listed.sorted().toList()) {
                if (Files.isSymbolicLink(entry) && Files.isRegularFile(entry)) {
                    addOtherPath(entry);
                } else if (Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)
                        && !NOT_SEARCHED.contains(String.valueOf(entry.getFileName()))
                        && !ignores.ignores(entry, true)
                        && Files.isReadable(entry)
                        && !Git.isTop(entry)) {
                    addLinks(entry, ignores.enter(entry));
                }
            }
        } catch (IOException e) {
            throw VersionxException.io("list " + directory, e);
        }
    }

    private void addOtherPath(Path file) {
        String path = root.relativize(file).toString();
        find(path).ifPresent(changed -> byPath.putIfAbsent(path, changed));
    }

    /** A file comes once for each path that leads to it. */
    List<ChangedFile> all() {
        return List.copyOf(byPath.values());
    }

    /** The change to the file that this path leads to. */
    Optional<ChangedFile> find(String path) {
        return Optional.ofNullable(byPath.get(path))
                .or(() -> Optional.ofNullable(byReal.get(PolicyFileChain.real(root.resolve(path))))
                        .map(file -> file.at(path)));
    }

    /** The changes that a reader of these paths would see. */
    List<ChangedFile> among(Collection<String> paths) {
        List<ChangedFile> found = new ArrayList<>();
        paths.forEach(path -> find(path).ifPresent(found::add));
        return found;
    }

    /** The new texts, under every known path and those of {@code seen}. */
    Map<String, TextFile> planned(List<ChangedFile> seen) {
        Map<String, TextFile> planned = new HashMap<>();
        Stream.concat(all().stream(), seen.stream())
                .forEach(file -> file.after().ifPresent(text -> planned.put(file.path(), text)));
        return planned;
    }

    static boolean isManifestOrLockfile(String path) {
        return !Ecosystems.reading(path).isEmpty()
                || Ecosystems.ofLockfile(path).isPresent();
    }

    /** Whether it is for Versionx or another version manager, and so holds no dependencies. */
    boolean isOwn(ChangedFile file) {
        return isConfig(file)
                || FileSnapshot.fileName(file.path()).equals(VersionxLock.FILE)
                || ("/" + file.path()).contains("/" + Waiver.DIRECTORY + "/")
                || (VersionFiles.isOne(context, file.path()) && !isManifestOrLockfile(file.path()));
    }

    /** Whether Versionx takes settings from it. */
    boolean isConfig(ChangedFile file) {
        String name = FileSnapshot.fileName(file.path());
        return ConfigFileNames.isLayer(name)
                || name.equals(FleetFile.NAME)
                || ConfigFileNames.custom(context).filter(name::equals).isPresent()
                || ConfigFileNames.user(context).stream()
                        .map(PolicyFileChain::real)
                        .anyMatch(file.real()::equals)
                || (file.path().equals(Config.USER_FILE) && hasOurKeys(file));
    }

    /** Many programs have a config.toml. This one may be the user's file of a process with another environment. */
    private static boolean hasOurKeys(ChangedFile file) {
        try {
            file.before().ifPresent(ConfigFile::new);
            return true;
        } catch (VersionxException e) {
            return false;
        }
    }
}
