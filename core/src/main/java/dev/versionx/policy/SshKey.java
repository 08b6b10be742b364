package dev.versionx.policy;

import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.math.ec.rfc8032.Ed25519;

/** An Ed25519 public key of OpenSSH. {@code blob} is the base64 of its wire form, as in a .pub file. */
record SshKey(String blob) {
    static final String TYPE = "ssh-ed25519";
    static final String NAMESPACE = "versionx-plan";
    private static final byte[] MAGIC = "SSHSIG".getBytes(StandardCharsets.US_ASCII);

    static Optional<SshKey> parse(String line) {
        Matcher key = Pattern.compile(
                        "\\s*" + TYPE + "\\s+(AAAAC3NzaC1lZDI1NTE5AAAAI[A-P][A-Za-z0-9+/]{42})(\\s.*)?", Pattern.DOTALL)
                .matcher(line);
        return key.matches() ? Optional.of(new SshKey(key.group(1))) : Optional.empty();
    }

    /** The key that made this signature of the message, if it is a valid one in OpenSSH's SSHSIG format and our namespace. */
    static Optional<SshKey> signerOf(String signature, String message) {
        try {
            ByteBuffer input = ByteBuffer.wrap(Base64.getDecoder().decode(signature));
            if (!Arrays.equals(take(input, MAGIC.length), MAGIC) || input.getInt() != 1) {
                return Optional.empty();
            }
            byte[] key = next(input);
            byte[] namespace = next(input);
            byte[] reserved = next(input);
            byte[] hash = next(input);
            ByteBuffer value = ByteBuffer.wrap(next(input));
            String algorithm = Map.of("sha256", "SHA-256", "sha512", "SHA-512").getOrDefault(text(hash), "none");
            ByteArrayOutputStream signed = new ByteArrayOutputStream();
            signed.writeBytes(MAGIC);
            for (byte[] field : List.of(
                    namespace,
                    reserved,
                    hash,
                    MessageDigest.getInstance(algorithm).digest(message.getBytes(StandardCharsets.UTF_8)))) {
                signed.writeBytes(
                        ByteBuffer.allocate(Integer.BYTES).putInt(field.length).array());
                signed.writeBytes(field);
            }
            boolean ours =
                    text(namespace).equals(NAMESPACE) && text(next(value)).equals(TYPE);
            byte[] raw = next(value);
            return parse(TYPE + " " + Base64.getEncoder().encodeToString(key))
                    .filter(unused -> ours
                            && raw.length == Ed25519.SIGNATURE_SIZE
                            && Ed25519.verify(
                                    raw,
                                    0,
                                    key,
                                    key.length - Ed25519.PUBLIC_KEY_SIZE,
                                    signed.toByteArray(),
                                    0,
                                    signed.size()));
        } catch (IllegalArgumentException | BufferUnderflowException | NoSuchAlgorithmException malformed) {
            return Optional.empty();
        }
    }

    /** As {@code ssh-keygen -l} prints it. */
    String fingerprint() {
        byte[] hash = new byte[32];
        SHA256Digest digest = new SHA256Digest();
        byte[] key = Base64.getDecoder().decode(blob);
        digest.update(key, 0, key.length);
        digest.doFinal(hash, 0);
        return "SHA256:" + Base64.getEncoder().withoutPadding().encodeToString(hash);
    }

    private static byte[] next(ByteBuffer input) {
        return take(input, input.getInt());
    }

    private static byte[] take(ByteBuffer input, int length) {
        if (length < 0 || length > input.remaining()) {
            throw new BufferUnderflowException();
        }
        byte[] bytes = new byte[length];
        input.get(bytes);
        return bytes;
    }

    private static String text(byte[] bytes) {
        return new String(bytes, StandardCharsets.US_ASCII);
    }

    @Override
    public String toString() {
        return TYPE + " " + blob;
    }
}
