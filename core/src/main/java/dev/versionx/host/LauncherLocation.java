package dev.versionx.host;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.Optional;

/** Where this program is installed. A class path that {@code self-install} did not make is no installation. */
public record LauncherLocation(Path library) {
    public static Optional<LauncherLocation> find() {
        CodeSource source = LauncherLocation.class.getProtectionDomain().getCodeSource();
        try {
            return source == null || !source.getLocation().getProtocol().equals("file")
                    ? Optional.empty()
                    : Optional.ofNullable(Path.of(source.getLocation().toURI())
                                    .toRealPath()
                                    .getParent())
                            .filter(directory -> Files.exists(directory.resolve("launcher.sh")))
                            .map(LauncherLocation::new);
        } catch (IOException | URISyntaxException e) {
            return Optional.empty();
        }
    }

    public Path prefix() {
        return library.resolve("../../..").normalize();
    }

    /** Unlike the library, this outlives an upgrade. */
    public Path program() {
        return prefix().resolve("bin/versionx");
    }

    /** A build that had no C compiler is started by a shell script. */
    public boolean isNative() {
        return Files.exists(library.resolve("versionx"));
    }
}
