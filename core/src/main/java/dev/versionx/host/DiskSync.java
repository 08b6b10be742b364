package dev.versionx.host;

import dev.versionx.error.VersionxException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Makes changes outlast a power cut. A file's content is synced through the file, and its name through its directory. */
public final class DiskSync {
    /** A file system commits the syncs that wait together at once, so this is not about processors. */
    private static final int WRITERS = 16;

    private DiskSync() {}

    /** A path that is gone has nothing to sync, and one that we may not read cannot be opened for it. */
    public static void sync(Path path) {
        try (FileChannel channel = FileChannel.open(path)) {
            channel.force(true);
        } catch (NoSuchFileException | AccessDeniedException e) {
            // Its directory's sync is all that there is to do.
        } catch (IOException e) {
            throw VersionxException.io("write " + path, e);
        }
    }

    /** Syncs each directory that leads to one of the paths, up to {@code top}: any of them may be new. */
    public static void syncNames(Context context, Path top, Collection<Path> paths) {
        together(
                context,
                paths.stream()
                        .flatMap(path -> Stream.iterate(
                                path.getParent(), above -> above != null && above.startsWith(top), Path::getParent))
                        .distinct()
                        .toList(),
                DiskSync::sync);
    }

    /** Syncs a directory and all that is in it. It follows no link. */
    public static void syncTree(Context context, Path top) {
        try (Stream<Path> found =
                Files.find(top, Integer.MAX_VALUE, (unused, facts) -> facts.isRegularFile() || facts.isDirectory())) {
            together(context, found.toList(), DiskSync::sync);
        } catch (UncheckedIOException e) {
            throw VersionxException.io("read " + top, new IOException(e.getMessage(), e));
        } catch (IOException e) {
            throw VersionxException.io("read " + top, e);
        }
    }

    /** Runs work that waits for the disk side by side. A cancellation does not stop it half-way. */
    public static <T> void together(Context context, List<T> items, Consumer<T> work) {
        if (items.size() < 2) {
            items.forEach(work);
            return;
        }
        Parallel.map(context.withCancellation(new Cancellation()), WRITERS, items, (unused, item) -> {
            work.accept(item);
            return item;
        });
    }
}
