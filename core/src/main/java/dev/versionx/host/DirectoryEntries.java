package dev.versionx.host;

import dev.versionx.error.VersionxException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Lists a directory's entries, sorted by name. A path that is not a directory has none. */
public final class DirectoryEntries {
    private DirectoryEntries() {}

    public static List<Path> of(Path directory) {
        try (Stream<Path> entries = Files.isDirectory(directory) ? Files.list(directory) : Stream.empty()) {
            return entries.sorted().toList();
        } catch (IOException e) {
            throw VersionxException.io("list " + directory, e);
        }
    }

    /** Empty too where the directory cannot be listed. */
    public static List<Path> ifReadable(Path directory) {
        try {
            return of(directory);
        } catch (VersionxException unreadable) {
            return List.of();
        }
    }
}
