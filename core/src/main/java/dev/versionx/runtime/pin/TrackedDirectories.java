package dev.versionx.runtime.pin;

import dev.versionx.host.Context;
import dev.versionx.host.DirectoryEntries;
import dev.versionx.host.PrivateFiles;
import dev.versionx.runtime.InstallStore;
import dev.versionx.workspace.WorkspaceRootFinder;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.UUID;

/** The directories whose pins have been used, so that prune knows which installs to keep. */
public final class TrackedDirectories {
    private TrackedDirectories() {}

    /** Each is a link, named by a hash of its target. */
    private static Path folder(Context context) {
        return context.directories().data().resolve("tracked");
    }

    static void add(DirectoryPins pins) {
        // Before the first install there is nothing to keep, and reading should create nothing.
        if (Files.isDirectory(new InstallStore(pins.context()).root())) {
            pins.files().entrySet().stream()
                    .filter(file -> !file.getValue().isEmpty())
                    .map(file -> Objects.requireNonNull(
                            pins.locks().filedAs(file.getKey()).getParent()))
                    .forEach(directory -> add(pins.context(), directory));
        }
    }

    public static void add(Context context, Path directory) {
        Path link = folder(context)
                .resolve(UUID.nameUUIDFromBytes(directory.toString().getBytes(StandardCharsets.UTF_8))
                        .toString());
        try {
            if (!Files.isSymbolicLink(link)) {
                PrivateFiles.createDirectory(context.directories().data());
                Files.createDirectories(folder(context));
                Files.createSymbolicLink(link, directory);
            }
        } catch (IOException e) {
            // Another process was first, or the data directory is read-only, and then prune cannot delete either.
        }
    }

    /** Those that still exist. */
    public static List<Path> directories(Context context) {
        return DirectoryEntries.of(folder(context)).stream()
                .filter(Files::isDirectory)
                .map(WorkspaceRootFinder::real)
                .toList();
    }
}
