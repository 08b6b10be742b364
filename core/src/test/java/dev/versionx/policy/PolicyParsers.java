package dev.versionx.policy;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.testing.Sandbox;
import dev.versionx.text.TextFile;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;

/** This package's parsers, for the tests in {@code dev.versionx.inputs}. */
public final class PolicyParsers {
    private PolicyParsers() {}

    public static final String WAIVER = Waiver.DIRECTORY + "/waiver.toml";

    public static Object policy(TextFile file) {
        Path base = Path.of("/project");
        return PolicyFile.parse(file, base.resolve(file.name()), base, false, base).rules().stream()
                .map(PolicyRule::id)
                .toList();
    }

    /** A waiver that cannot be read is only noted, so the note is made an error here. */
    public static Object waivers(Sandbox sandbox) {
        return Waiver.in(sandbox.root(), Path::toString, Instant.EPOCH, note -> {
            throw new VersionxException(ErrorCode.CONFIG_INVALID, note);
        });
    }

    public static Optional<String> signer(byte[] signature, String message) {
        return SshKey.signerOf(Base64.getEncoder().encodeToString(signature), message)
                .map(SshKey::fingerprint);
    }

    public static Instant moment(String text) {
        return PolicyDates.parse(text, ZoneOffset.UTC, true);
    }

    public static boolean condition(String expression) {
        return CelExpression.compile(expression).holds(Map.of());
    }
}
