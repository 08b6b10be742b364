package dev.versionx.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;

/** Installs made of shell scripts. Each program prints its tool's version, and then its arguments. */
public final class Installs {
    private Installs() {}

    public static Path data(Sandbox sandbox) {
        return sandbox.home().resolve(".local/share/versionx");
    }

    /** The install's bin directory. */
    public static Path add(Sandbox sandbox, String tool, String version) {
        return program(
                        data(sandbox).resolve("installs/" + tool + "/" + version + "/bin/" + tool),
                        "echo " + version + " \"$@\"")
                .getParent();
    }

    public static Path program(Path file, String script) {
        try {
            Files.createDirectories(file.getParent());
            Files.writeString(file, "#!/bin/sh\n" + script + "\n");
            return Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxr-xr-x"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
