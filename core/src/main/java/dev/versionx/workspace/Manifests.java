package dev.versionx.workspace;

import dev.versionx.error.VersionxException;
import dev.versionx.git.Git;
import dev.versionx.git.Ignores;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;

/** Walks a workspace for manifests. A package manager's own member patterns reach further than this walk does. */
final class Manifests {
    /** Other people's code, and manifests that are test data. */
    private static final Pattern NOT_OURS = Pattern.compile(
            "(.*/)?(\\.[^/]+|node_modules|bower_components|vendor|site-packages|_*fixtures?_*|test[-_]?(data|fixtures)|src/(it|test|main/resources))");

    private static final List<String> MARKS_OF_OUTPUT = List.of("pyvenv.cfg", "CACHEDIR.TAG", "maven-status");

    private final Path root;
    private final boolean deep;
    private final List<String> found = new ArrayList<>();

    private Manifests(Path root, boolean deep) {
        this.root = root;
        this.deep = deep;
    }

    /** From the top down. What .gitignore names is left out, and so are other repositories. */
    static List<String> in(Path root, boolean deep) {
        Manifests walk = new Manifests(root, deep);
        walk.visit(root, Ignores.of(root));
        walk.found.sort(Comparator.<String>comparingLong(
                        path -> path.chars().filter(c -> c == '/').count())
                .thenComparing(Comparator.naturalOrder()));
        return walk.found;
    }

    private void visit(Path directory, Ignores ignores) {
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(directory)) {
            for (Path entry : entries) {
                String path = root.relativize(entry).toString();
                if (!Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
                    if (Ecosystems.ofManifest(path).isPresent()
                            && Files.isRegularFile(entry)
                            && (directory.equals(root) || !ignores.ignores(entry, false))) {
                        found.add(path);
                    }
                } else if (deep
                        && !NOT_OURS.matcher(path).matches()
                        && !ignores.ignores(entry, true)
                        && isOurs(entry)) {
                    visit(entry, ignores.enter(entry));
                }
            }
        } catch (IOException e) {
            throw VersionxException.io("list " + directory, e);
        }
    }

    private static boolean isOurs(Path directory) {
        return Files.isReadable(directory)
                && !Git.isTop(directory)
                && MARKS_OF_OUTPUT.stream().noneMatch(mark -> Files.exists(directory.resolve(mark)));
    }
}
