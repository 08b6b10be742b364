package dev.versionx.host;

import java.io.File;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Caches directory listings, for a search that asks each directory for many names, nearly all absent. One listing costs
 * less than a system call and an exception for each name. It is as old as the first question about its directory, so it
 * must not outlive the search.
 */
public final class DirectoryListingCache {
    /** A larger directory, such as /tmp, takes longer to list than to ask. */
    private static final long LARGEST = 4096;

    private final Map<Path, Optional<Set<String>>> names = new ConcurrentHashMap<>();

    /** Whether the file is surely absent, even from a file system that ignores case or normalizes names. */
    public boolean lacks(Path file) {
        Path directory = file.getParent();
        String name = String.valueOf(file.getFileName());
        return directory != null
                && isPlain(name)
                && names.computeIfAbsent(directory, DirectoryListingCache::list)
                        .filter(found -> !found.contains(name.toLowerCase(Locale.ROOT)))
                        .isPresent();
    }

    private static boolean isPlain(String name) {
        for (int i = 0; i < name.length(); i++) {
            if (name.charAt(i) > '~') {
                return false;
            }
        }
        return !name.endsWith(".");
    }

    private static Optional<Set<String>> list(Path directory) {
        File folder = directory.toFile();
        String[] entries = folder.length() <= LARGEST ? folder.list() : null;
        if (entries == null) {
            return Optional.empty();
        }
        Set<String> found = new HashSet<>();
        for (String entry : entries) {
            found.add(entry.toLowerCase(Locale.ROOT));
        }
        return Optional.of(found);
    }
}
