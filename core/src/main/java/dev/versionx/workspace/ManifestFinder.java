package dev.versionx.workspace;

import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.error.VersionxException;
import dev.versionx.git.Git;
import dev.versionx.git.GitIgnores;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Walks a workspace for manifests. A package manager's own member patterns reach further than this walk does. */
final class ManifestFinder {
    /** Other people's code, and manifests that are test data. */
    private static final Pattern NOT_OURS = Pattern.compile(
            "(.*/)?(\\.[^/]+|node_modules|bower_components|vendor|site-packages|_*fixtures?_*|test[-_]?(data|fixtures)|src/(it|test|main/resources))");

    private static final Set<String> MARKS_OF_OUTPUT = Set.of("pyvenv.cfg", "CACHEDIR.TAG", "maven-status");

    private final boolean deep;
    private final List<Found> found = new ArrayList<>();

    private final Map<UnreadKind, List<Found>> unread = new EnumMap<>(UnreadKind.class);

    private record Found(String path, int depth) {}

    /** Each list goes from the top down. */
    record Listing(List<String> manifests, Map<UnreadKind, List<String>> unread) {}

    private ManifestFinder(boolean deep) {
        this.deep = deep;
    }

    /** What .gitignore names is left out, and so are other repositories. */
    static Listing in(Path root, boolean deep) {
        ManifestFinder walk = new ManifestFinder(deep);
        walk.visit("", list(root), GitIgnores.of(root));
        Map<UnreadKind, List<String>> unread = new EnumMap<>(UnreadKind.class);
        walk.unread.forEach((kind, files) -> unread.put(kind, topDown(files)));
        return new Listing(topDown(walk.found), unread);
    }

    /** Those that a file is offered to. A hidden directory may hold pins, but its packages are not the workspace's. */
    static List<Ecosystem> readers(String path) {
        List<Ecosystem> readers = Ecosystems.reading(path);
        return path.startsWith(".") && path.contains("/")
                ? readers.stream()
                        .filter(ecosystem -> !ecosystem.definesPackages())
                        .toList()
                : readers;
    }

    private static List<String> topDown(List<Found> files) {
        return files.stream()
                .sorted(Comparator.comparingInt(Found::depth).thenComparing(Found::path))
                .map(Found::path)
                .toList();
    }

    /** {@code prefix} is empty, or the directory's path with a closing slash. */
    private void visit(String prefix, Map<Path, String> entries, GitIgnores ignores) {
        entries.forEach((entry, name) -> {
            String path = prefix + name;
            BasicFileAttributes facts = factsOf(entry);
            if (facts == null) {
                return;
            } else if (!facts.isDirectory()) {
                List<Ecosystem> readers = readers(path);
                boolean manifest = !readers.isEmpty();
                // An extractor of pins may read only a part of a file, so the file's kind stays unread.
                Optional<UnreadKind> kind = readers.stream().anyMatch(Ecosystem::definesPackages)
                        ? Optional.empty()
                        : UnreadKind.of(path, name).filter(known -> known.countsBeside(entries.values()));
                if ((manifest || kind.isPresent())
                        && (facts.isRegularFile() || Files.isRegularFile(entry))
                        && ((manifest && prefix.isEmpty()) || !ignores.ignores(entry, false))) {
                    Found file = new Found(path, entry.getNameCount());
                    kind.ifPresent(known -> unread.computeIfAbsent(known, unused -> new ArrayList<>())
                            .add(file));
                    if (manifest) {
                        found.add(file);
                    }
                }
            } else if (deep
                    && (!NOT_OURS.matcher(path).matches() || UnreadKind.DIRECTORIES.contains(path))
                    && !ignores.ignores(entry, true)
                    && Files.isReadable(entry)) {
                Map<Path, String> inner = list(entry);
                if (isOurs(entry, inner.values())) {
                    visit(path + "/", inner, inner.containsValue(GitIgnores.FILE) ? ignores.enter(entry) : ignores);
                }
            }
        });
    }

    /** Each entry with its name. The listing answers what would otherwise take a system call for each mark. */
    private static Map<Path, String> list(Path directory) {
        Map<Path, String> names = new LinkedHashMap<>();
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(directory)) {
            entries.forEach(entry -> names.put(entry, entry.getFileName().toString()));
        } catch (IOException e) {
            throw VersionxException.io("list " + directory, e);
        }
        return names;
    }

    /** Nothing for an entry that has gone since, or that we may not look at. */
    private static @Nullable BasicFileAttributes factsOf(Path entry) {
        try {
            return Files.readAttributes(entry, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
        } catch (IOException e) {
            return null;
        }
    }

    private static boolean isOurs(Path directory, Collection<String> names) {
        return Collections.disjoint(MARKS_OF_OUTPUT, names) && !(names.contains(".git") && Git.isTop(directory));
    }
}
