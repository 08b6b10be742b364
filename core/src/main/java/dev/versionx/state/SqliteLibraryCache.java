package dev.versionx.state;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.PrivateFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.sqlite.SQLiteJDBCLoader;
import org.sqlite.util.LibraryLoaderUtil;

/** Keeps one copy of SQLite's library in the cache. Left alone, the driver unpacks a new one into /tmp at each start. */
final class SqliteLibraryCache {
    private static final String PATH_PROPERTY = "org.sqlite.lib.path";

    private SqliteLibraryCache() {}

    static synchronized void prepare(Context context) {
        if (System.getProperty(PATH_PROPERTY) != null) {
            return;
        }
        String folder = LibraryLoaderUtil.getNativeLibResourcePath();
        String name = LibraryLoaderUtil.getNativeLibName();
        Path directory = context.directories()
                .cache()
                .resolve("sqlite-" + SQLiteJDBCLoader.getVersion() + folder.replace('/', '-'));
        try (InputStream library = SQLiteJDBCLoader.class.getResourceAsStream(folder + "/" + name)) {
            byte[] content = library == null ? new byte[0] : library.readAllBytes();
            Path file = directory.resolve(name);
            // Loading a library that a power cut left short would crash the JVM.
            if (!Files.exists(file) || !Arrays.equals(Files.readAllBytes(file), content)) {
                PrivateFiles.createDirectory(context.directories().cache());
                PrivateFiles.replace(file, content);
            }
            System.setProperty(PATH_PROPERTY, directory.toString());
        } catch (IOException e) {
            context.progress()
                    .report(VersionxException.io("write to the cache in " + directory, e)
                            .getMessage());
        }
    }
}
