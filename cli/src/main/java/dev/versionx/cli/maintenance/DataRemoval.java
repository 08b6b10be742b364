package dev.versionx.cli.maintenance;

import dev.versionx.config.Config;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.DataDirectories;
import dev.versionx.host.LauncherLocation;
import dev.versionx.host.PrivateFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What {@code cache clear} and {@code implode} delete. A variable can name a directory that holds other things too. */
final class DataRemoval {
    private static final List<String> CACHE =
            List.of("downloads", "go", "guard.cjs", "http", "plugins", "scratch", "shell");

    /** installs and plugins are left out, since asdf has them too. */
    private static final List<String> DATA = List.of(
            "daemon",
            "downloads",
            "held",
            "plugin-bin",
            "pruned",
            "locks",
            "stand-ins",
            "state.db",
            "state.db-shm",
            "state.db-wal",
            "tracked",
            "trust.stamp",
            "versions");

    private final Context context;

    DataRemoval(Context context) {
        this.context = context;
    }

    /** Plans in the making keep their files in scratch. */
    List<Path> cache() {
        return inside(context.directories().cache(), CACHE).stream()
                .flatMap(DataRemoval::entries)
                .filter(path -> !path.endsWith("scratch"))
                .toList();
    }

    private static Stream<Path> entries(Path path) {
        try (Stream<Path> entries = isOurs(path) ? Files.list(path) : Stream.of(path)) {
            return entries.sorted().toList().stream();
        } catch (IOException e) {
            throw VersionxException.io("list " + path, e);
        }
    }

    List<Path> everything(LauncherLocation launcher, boolean config) {
        DataDirectories directories = context.directories();
        return Stream.of(
                        inside(directories.data(), DATA),
                        inside(directories.cache(), CACHE),
                        config ? inside(directories.config(), List.of(Config.USER_FILE)) : List.<Path>of(),
                        List.of(launcher.program(), launcher.prefix().resolve("lib/versionx")))
                .flatMap(List::stream)
                .distinct()
                .toList();
    }

    /** The whole directory if it has our name, and else only what we are known to keep there. */
    private List<Path> inside(Path directory, List<String> known) {
        boolean whole = isOurs(directory)
                && !Files.exists(directory.resolve(".git"))
                && context.directories()
                        .home()
                        .filter(home -> home.startsWith(directory))
                        .isEmpty();
        return (whole ? Stream.of(directory) : known.stream().map(directory::resolve))
                .filter(Files::exists)
                .toList();
    }

    private static boolean isOurs(Path directory) {
        return directory.endsWith("versionx") || directory.endsWith(".versionx");
    }

    static void delete(Path path) {
        try {
            if (Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
                PrivateFiles.deleteTree(path);
            }
        } catch (IOException e) {
            throw VersionxException.io("remove " + path, e);
        }
    }
}
