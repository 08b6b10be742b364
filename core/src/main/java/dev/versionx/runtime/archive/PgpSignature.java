package dev.versionx.runtime.archive;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bouncycastle.bcpg.HashAlgorithmTags;
import org.bouncycastle.openpgp.PGPException;
import org.bouncycastle.openpgp.PGPPublicKey;
import org.bouncycastle.openpgp.PGPSignature;
import org.bouncycastle.openpgp.PGPSignatureList;
import org.bouncycastle.openpgp.PGPUtil;
import org.bouncycastle.openpgp.bc.BcPGPObjectFactory;
import org.bouncycastle.openpgp.operator.bc.BcPGPContentVerifierBuilderProvider;
import org.jspecify.annotations.Nullable;

/** An OpenPGP signature, with the vendor's key that it claims to be from. */
public final class PgpSignature {
    private static final Pattern CLEAR_SIGNED = Pattern.compile(
            "(?s)\\s*-----BEGIN PGP SIGNED MESSAGE-----\n.*?\n\n(.*?)\n(-----BEGIN PGP SIGNATURE-----.*)");

    private final Packet packet;
    private final PGPPublicKey key;

    /** {@code text} is what a clear-signed file holds. A detached signature has none. */
    record Packet(
            String name, PGPSignature signature, @Nullable String text) {}

    PgpSignature(Packet packet, PGPPublicKey key) {
        this.packet = packet;
        this.key = key;
    }

    static Packet read(String name, byte[] bytes) {
        Matcher clear = CLEAR_SIGNED.matcher(new String(bytes, StandardCharsets.UTF_8).replace("\r\n", "\n"));
        boolean inline = clear.matches();
        try {
            InputStream in = PGPUtil.getDecoderStream(
                    new ByteArrayInputStream(inline ? clear.group(2).getBytes(StandardCharsets.UTF_8) : bytes));
            if (new BcPGPObjectFactory(in).nextObject() instanceof PGPSignatureList list
                    && !list.isEmpty()
                    && list.get(0).getSignatureType() <= PGPSignature.CANONICAL_TEXT_DOCUMENT
                    && list.get(0).getHashAlgorithm() != HashAlgorithmTags.MD5) {
                return new Packet(name, list.get(0), inline ? clear.group(1).replaceAll("(?m)^- ", "") : null);
            }
        } catch (IOException | RuntimeException e) {
            throw bad(name, "is no OpenPGP signature", e);
        }
        throw bad(name, "is no OpenPGP signature of a file", null);
    }

    /** The text that is signed: that of a clear-signed file, or else these bytes. */
    public String verifiedText(byte[] content) {
        String text = packet.text();
        // RFC 9580, 7.2: lines are signed with CRLF between them, and without their trailing blanks.
        verify(new ByteArrayInputStream(
                text == null
                        ? content
                        : text.replaceAll("(?m)[ \\t]+$", "")
                                .replace("\n", "\r\n")
                                .getBytes(StandardCharsets.UTF_8)));
        return text == null ? new String(content, StandardCharsets.UTF_8) : text;
    }

    void verify(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            verify(in);
        } catch (IOException e) {
            throw VersionxException.io("read " + file, e);
        }
    }

    private void verify(InputStream content) {
        PGPSignature signature = packet.signature();
        try {
            signature.init(new BcPGPContentVerifierBuilderProvider(), key);
            byte[] buffer = new byte[1 << 16];
            for (int count = content.read(buffer); count >= 0; count = content.read(buffer)) {
                signature.update(buffer, 0, count);
            }
            if (!signature.verify()) {
                throw bad(packet.name(), "does not match the file that it signs", null);
            }
        } catch (PGPException | IOException e) {
            throw bad(packet.name(), "cannot be checked: " + e.getMessage(), e);
        }
    }

    private static VersionxException bad(String name, String what, @Nullable Exception cause) {
        return new VersionxException(
                ErrorCode.CHECKSUM_MISMATCH,
                "The signature " + name + " " + what,
                "Nothing was installed. Check the mirror or proxy: the files may have been tampered with.",
                cause);
    }
}
