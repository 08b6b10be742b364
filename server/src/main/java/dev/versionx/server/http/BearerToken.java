package dev.versionx.server.http;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.PrivateFiles;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** The secret that an HTTP client must show. */
final class BearerToken {
    static final String VARIABLE = "VERSIONX_HTTP_TOKEN";

    private static final String SCHEME = "Bearer ";
    private static final Pattern SENDABLE = Pattern.compile("\\p{Graph}+");
    private static final Set<PosixFilePermission> OWNER = PosixFilePermissions.fromString("rwx------");

    private final byte[] secret;
    private final String source;

    private BearerToken(String secret, String source) {
        if (!SENDABLE.matcher(secret).matches()) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    "The token in " + source + " cannot be sent in an HTTP header",
                    "Use printable ASCII characters and no spaces.");
        }
        this.secret = secret.getBytes(StandardCharsets.US_ASCII);
        this.source = source;
    }

    /** The variable's value, or else the token in the data directory, which is made on first use. */
    static BearerToken of(Context context) {
        Optional<String> given = context.variable(VARIABLE);
        if (given.isPresent()) {
            return new BearerToken(given.get().strip(), VARIABLE);
        }
        Path data = context.directories().data();
        Path file = data.resolve("http-token");
        try {
            PrivateFiles.createDirectory(data);
            PrivateFiles.touch(file);
            if (!OWNER.containsAll(Files.getPosixFilePermissions(file))) {
                throw new VersionxException(
                        ErrorCode.CONFIG_INVALID,
                        "Other users have access to the token in " + file,
                        "Delete the file to get a new token, or keep it with `chmod 600 " + file + "`.");
            }
            return new BearerToken(readOrGenerate(file), file.toString());
        } catch (IOException e) {
            throw VersionxException.io("keep the HTTP token in " + file, e);
        }
    }

    /** Under a lock, so that two servers that start together agree. Closing the channel releases it. */
    private static synchronized String readOrGenerate(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            channel.lock();
            String kept = new String(Channels.newInputStream(channel).readAllBytes(), StandardCharsets.UTF_8).strip();
            if (!kept.isEmpty()) {
                return kept;
            }
            byte[] random = new byte[32];
            new SecureRandom().nextBytes(random);
            String token = HexFormat.of().formatHex(random);
            Channels.newOutputStream(channel.truncate(0)).write((token + "\n").getBytes(StandardCharsets.US_ASCII));
            return token;
        }
    }

    /** The variable or the file, for telling the user where to look. */
    String source() {
        return source;
    }

    /** The time that this takes depends only on the length of what the client sent. */
    boolean accepts(String authorization) {
        return authorization.regionMatches(true, 0, SCHEME, 0, SCHEME.length())
                && MessageDigest.isEqual(
                        authorization.substring(SCHEME.length()).strip().getBytes(StandardCharsets.UTF_8), secret);
    }
}
