package dev.versionx.runtime.archive;

import dev.versionx.error.VersionxException;
import dev.versionx.host.BackgroundTask;
import dev.versionx.host.Context;
import dev.versionx.host.PrivateFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Unpacks a download into its staging directory while its checksum is being computed, which takes nearly as long. If
 * the checksum is wrong, the unpacked files are deleted.
 */
final class EarlyUnpacker implements DownloadCache.Watcher, AutoCloseable {
    private final Context context;
    private final String name;
    private final Path directory;
    private final ArchiveLayout layout;
    private @Nullable BackgroundTask<Boolean> unpacking;

    EarlyUnpacker(Context context, String name, Path directory, ArchiveLayout layout) {
        this.context = context;
        this.name = name;
        this.directory = directory;
        this.layout = layout;
    }

    /** Only gzip, whose reader takes the same memory whatever the bytes are. */
    @Override
    public void checking(Path file) throws IOException {
        if (name.endsWith(".tar.gz") || name.endsWith(".tgz")) {
            // The file is renamed once it has passed.
            InputStream opened = Files.newInputStream(file);
            unpacking = new BackgroundTask<>(context, own -> {
                try (opened) {
                    new Unpacker(own, name, directory, layout).unpack(opened);
                    return true;
                } catch (IOException e) {
                    throw failure(e);
                }
            });
        }
    }

    @Override
    public void refused() {
        close();
    }

    /** Returns when the archive, which has passed its checks, is unpacked. */
    void finish(Path archive) {
        try (BackgroundTask<Boolean> begun = unpacking) {
            unpacking = null;
            if (begun != null) {
                begun.get();
            } else {
                new Unpacker(context, name, directory, layout).unpack(archive);
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Undoes an unpacking that did not finish. */
    @Override
    public void close() {
        if (unpacking != null) {
            unpacking.close();
            unpacking = null;
            try {
                PrivateFiles.deleteTree(directory);
                Files.createDirectory(directory);
            } catch (IOException e) {
                throw failure(e);
            }
        }
    }

    private VersionxException failure(IOException cause) {
        return VersionxException.io("unpack " + name + " into " + directory, cause);
    }
}
