package dev.versionx.runtime.install;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.DiskSync;
import dev.versionx.host.PrivateFiles;
import dev.versionx.runtime.Install;
import dev.versionx.runtime.InstallStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Installs and removes one version's directory in the store. The caller holds the version's lock. */
final class InstallDirectory {
    private final Context context;
    private final InstallStore store;
    private final Install install;
    private final Path marker;
    private final Path staging;
    private final Path aside;
    private final Path checksum;

    InstallDirectory(Context context, String tool, String version, Map<String, String> options) {
        this.context = context;
        this.store = new InstallStore(context);
        this.install = new Install(tool, version, store.directory(tool, version), options);
        this.marker = store.marker(tool, version);
        this.staging = store.beside(tool, version, "staging");
        this.aside = store.beside(tool, version, "old");
        this.checksum = store.beside(tool, version, "sha256");
    }

    Install install() {
        return install;
    }

    boolean isFilled() {
        return store.has(install.tool(), install.version());
    }

    /** After a failure the directory is as it was. {@code work} fills the directory that it is given, and verifies it. */
    void fill(boolean inPlace, @Nullable String sha256, Consumer<Install> work) {
        try {
            tidy();
            Files.createDirectories(store.folder(install.tool()));
            if (inPlace) {
                vacate();
                work.accept(install.in(Files.createDirectory(install.directory())));
            } else {
                work.accept(install.in(Files.createDirectory(staging)));
                vacate();
                Files.move(staging, install.directory(), StandardCopyOption.ATOMIC_MOVE);
            }
            Files.deleteIfExists(checksum);
            if (sha256 != null) {
                Files.writeString(checksum, sha256 + "\n");
                DiskSync.sync(checksum);
            }
            DiskSync.syncTree(context, install.directory());
            Files.delete(marker);
            syncFolder();
        } catch (IOException e) {
            throw VersionxException.io("install " + install, e);
        } finally {
            tidy();
        }
    }

    /** Moves a failed install to where a person can look at it, and where it does not count as installed. */
    Path keepFailed(Install failed) {
        Path kept = store.beside(install.tool(), install.version(), "failed");
        try {
            delete(kept);
            return Files.exists(failed.directory())
                    ? Files.move(failed.directory(), kept)
                    : Files.createDirectory(kept);
        } catch (IOException e) {
            throw VersionxException.io("keep " + kept, e);
        }
    }

    /** A link to another tool's install is removed, and never what it points to. */
    void empty() {
        try {
            tidy();
            if (Files.exists(install.directory(), LinkOption.NOFOLLOW_LINKS)) {
                Files.move(install.directory(), staging, StandardCopyOption.ATOMIC_MOVE);
            }
            Files.deleteIfExists(checksum);
            tidy();
            syncFolder();
        } catch (IOException e) {
            throw VersionxException.io("remove " + install, e);
        }
    }

    /** Clears away what an install left that failed or was cut short, and brings back the one that it was to replace. */
    void tidy() {
        try {
            delete(staging);
            if (Files.exists(marker)) {
                delete(install.directory());
                Files.delete(marker);
            }
            if (Files.exists(aside, LinkOption.NOFOLLOW_LINKS)
                    && !Files.exists(install.directory(), LinkOption.NOFOLLOW_LINKS)) {
                Files.move(aside, install.directory(), StandardCopyOption.ATOMIC_MOVE);
            }
            delete(aside);
        } catch (IOException e) {
            throw VersionxException.io("clear away an incomplete " + install, e);
        }
    }

    /** From here until the marker goes, nothing in the directory counts as installed, even after a power cut. */
    private void vacate() throws IOException {
        if (Files.exists(install.directory(), LinkOption.NOFOLLOW_LINKS)) {
            Files.move(install.directory(), aside, StandardCopyOption.ATOMIC_MOVE);
        }
        PrivateFiles.touch(marker);
        DiskSync.sync(store.folder(install.tool()));
    }

    private void syncFolder() {
        DiskSync.syncNames(context, context.directories().data(), List.of(marker));
    }

    /** Go's module cache, which plugins keep in the install, has read-only directories. */
    private static void delete(Path tree) throws IOException {
        if (Files.exists(tree, LinkOption.NOFOLLOW_LINKS)) {
            try (Stream<Path> walk = Files.walk(tree)) {
                walk.filter(path -> Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS) && !Files.isWritable(path))
                        .forEach(path -> path.toFile().setWritable(true));
            }
            PrivateFiles.deleteTree(tree);
        }
    }
}
