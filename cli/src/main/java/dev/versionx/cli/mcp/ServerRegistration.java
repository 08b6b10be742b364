package dev.versionx.cli.mcp;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.PrivateFiles;
import dev.versionx.text.InputLimits;
import dev.versionx.text.TextFile;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** Our server's entry in one client's file. */
public record ServerRegistration(McpClient client, Path file, Path launcher, List<String> arguments) {
    /** The entry alone, as a whole file of the client's format. */
    public String snippet() {
        return client.configured(TextFile.of(file.toString(), ""), launcher, arguments)
                .text();
    }

    /** Whether the file had to change. A link stays a link, and the file keeps its mode. */
    public boolean write() {
        try {
            boolean exists = Files.exists(file);
            byte[] before = exists ? InputLimits.FILE.read(file, file.toString()) : new byte[0];
            byte[] after = client.configured(TextFile.decode(file.toString(), before), launcher, arguments)
                    .bytes();
            if (Arrays.equals(before, after)) {
                return false;
            } else if (exists) {
                replace(file.toRealPath(), after);
            } else {
                Path directory = file.resolveSibling("");
                if (!Files.isDirectory(directory)) {
                    Files.createDirectories(directory);
                }
                Files.write(file, after);
            }
            return true;
        } catch (IOException e) {
            throw new VersionxException(
                    ErrorCode.IO,
                    VersionxException.io("change " + file, e).getMessage(),
                    "Add the entry by hand: --print shows it.",
                    e);
        }
    }

    /** A client that is running never reads half a file. */
    private static void replace(Path real, byte[] content) throws IOException {
        if (!Files.isWritable(real)) {
            throw new AccessDeniedException(real.toString());
        }
        Set<PosixFilePermission> mode = Files.getPosixFilePermissions(real);
        PrivateFiles.replace(real, content);
        Files.setPosixFilePermissions(real, mode);
    }
}
