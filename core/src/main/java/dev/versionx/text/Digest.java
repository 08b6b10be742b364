package dev.versionx.text;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import org.bouncycastle.crypto.digests.Blake3Digest;

/** A BLAKE3 hash, as 64 lower-case hex digits. */
public record Digest(@JsonValue String hex) {

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public Digest {
        boolean valid = hex.length() == 64;
        for (int i = 0; valid && i < hex.length(); i++) {
            char digit = hex.charAt(i);
            valid = (digit >= '0' && digit <= '9') || (digit >= 'a' && digit <= 'f');
        }
        if (!valid) {
            throw new IllegalArgumentException("a digest is 64 lower-case hex digits");
        }
    }

    public static Digest of(String text) {
        return of(text.getBytes(StandardCharsets.UTF_8));
    }

    public static Digest of(byte[] bytes) {
        Blake3Digest blake3 = new Blake3Digest();
        blake3.update(bytes, 0, bytes.length);
        return of(blake3);
    }

    /** Reads a file of any size. */
    public static Digest ofFile(Path file) throws IOException {
        Blake3Digest blake3 = new Blake3Digest();
        try (InputStream in = Files.newInputStream(file)) {
            byte[] block = new byte[1 << 16];
            for (int count; (count = in.read(block)) >= 0; ) {
                blake3.update(block, 0, count);
            }
        }
        return of(blake3);
    }

    private static Digest of(Blake3Digest blake3) {
        byte[] hash = new byte[32];
        blake3.doFinal(hash, 0);
        return new Digest(HexFormat.of().formatHex(hash));
    }

    /** Enough digits for a person to name a plan by. */
    public String abbreviated() {
        return hex.substring(0, 12);
    }

    @Override
    public String toString() {
        return hex;
    }
}
