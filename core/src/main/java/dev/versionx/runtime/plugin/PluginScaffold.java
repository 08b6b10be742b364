package dev.versionx.runtime.plugin;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.runtime.ToolNames;
import dev.versionx.runtime.catalog.Installers;
import dev.versionx.text.UntrustedText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;

/** Writes the files that a new plugin starts from. */
public final class PluginScaffold {
    private static final String DECLARATION = """
            description = "NAME"
            github = "OWNER/NAME"
            tag = "v{version}"
            # Programs that must be on PATH.
            requires = []

            # Each platform that has a build, with the vendor's name for it.
            [platforms]
            x86_64-linux-gnu = "linux-amd64"
            aarch64-linux-gnu = "linux-arm64"
            x86_64-darwin = "darwin-amd64"
            aarch64-darwin = "darwin-arm64"

            [download]
            url = "{base}/{tag}/NAME-{version}-{platform}.tar.gz"
            checksums = ["{dir}/checksums.txt", "github"]
            into = "bin"
            verify = ["NAME", "--version"]
            """;

    private static final Map<String, String> SCRIPTS = Map.of(
            "bin/list-all", """
            # Print the versions, oldest first.
            git ls-remote --tags --refs --sort=version:refname https://github.com/OWNER/NAME.git | sed 's|.*/v\\{0,1\\}||' | xargs
            """,
            "bin/download", """
            platform=$(uname -sm | tr 'A-Z ' 'a-z-')
            curl -fsSL "https://github.com/OWNER/NAME/releases/download/v$ASDF_INSTALL_VERSION/NAME-$platform.tar.gz" |
              tar -xzf - -C "$ASDF_DOWNLOAD_PATH"
            """,
            "bin/install", """
            mkdir -p "$ASDF_INSTALL_PATH/bin"
            install "$ASDF_DOWNLOAD_PATH/NAME" "$ASDF_INSTALL_PATH/bin"
            """);

    private PluginScaffold() {}

    /** Gives the new directory, {@code versionx-NAME}. One that exists is an error. */
    public static Path write(Path parent, String name, boolean scripts) {
        if (!ToolNames.isSafe(name)) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    UntrustedText.quote(name) + " cannot be the name of a tool",
                    "Use letters, digits and . _ + -");
        }
        Path directory = parent.resolve("versionx-" + name);
        try {
            Files.createDirectory(directory);
            for (Map.Entry<String, String> entry :
                    (scripts ? SCRIPTS : Map.of(Installers.PLUGIN_FILE, DECLARATION)).entrySet()) {
                Path file = directory.resolve(entry.getKey());
                Files.createDirectories(file.getParent());
                Files.writeString(
                        file,
                        (scripts ? "#!/usr/bin/env bash\nset -euo pipefail\n\n" : "")
                                + entry.getValue().replace("NAME", name));
                Files.setPosixFilePermissions(
                        file, PosixFilePermissions.fromString(scripts ? "rwxr-xr-x" : "rw-r--r--"));
            }
        } catch (IOException e) {
            throw VersionxException.io("create " + directory, e);
        }
        return directory;
    }
}
