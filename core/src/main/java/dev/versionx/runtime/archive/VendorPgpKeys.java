package dev.versionx.runtime.archive;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.runtime.Artifact;
import dev.versionx.runtime.Source;
import dev.versionx.text.InputLimits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.bouncycastle.openpgp.PGPException;
import org.bouncycastle.openpgp.PGPPublicKey;
import org.bouncycastle.openpgp.PGPPublicKeyRing;
import org.bouncycastle.openpgp.PGPSignature;
import org.bouncycastle.openpgp.PGPUtil;
import org.bouncycastle.openpgp.bc.BcPGPObjectFactory;
import org.bouncycastle.openpgp.operator.bc.BcPGPContentVerifierBuilderProvider;

/**
 * A vendor's OpenPGP keys. Only their fingerprints are known beforehand, so it does not matter where a key comes from.
 *
 * @param suffix what makes the address of a file's signature out of the file's own
 * @param keys each a primary key's fingerprint, then the ids of its signing subkeys, with spaces between
 * @param keyUrl where a key is, with {@code {fingerprint}} in it
 */
public record VendorPgpKeys(String suffix, List<String> keys, String keyUrl) {
    public static final String KEY_SERVER =
            "https://keyserver.ubuntu.com/pks/lookup?op=get&options=mr&search=0x{fingerprint}";

    /** The signature of the file at this address, or nothing where it or its key cannot be had. */
    public Optional<PgpSignature> find(Source source, String url) {
        return source.get(url + suffix).flatMap(response -> {
            PgpSignature.Packet packet =
                    PgpSignature.read(Artifact.fileName(url) + suffix, response.parse(InputStream::readAllBytes));
            long issuer = packet.signature().getKeyID();
            return ownKey(source, issuer)
                    .or(() -> vendorsKey(source, packet, issuer))
                    .map(key -> new PgpSignature(packet, key));
        });
    }

    /** Keys that the user has put in the config directory are trusted as they are. */
    private static Optional<PGPPublicKey> ownKey(Source source, long issuer) {
        Path directory = folder(source);
        try (Stream<Path> files = Files.isDirectory(directory) ? Files.list(directory) : Stream.empty()) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Optional<PGPPublicKey> key = rings(InputLimits.FILE.read(file, file.toString())).stream()
                        .flatMap(ring -> signingKey(ring, issuer).stream())
                        .findFirst();
                if (key.isPresent()) {
                    return key;
                }
            }
            return Optional.empty();
        } catch (IOException e) {
            throw VersionxException.io("read the keys in " + directory, e);
        }
    }

    private Optional<PGPPublicKey> vendorsKey(Source source, PgpSignature.Packet packet, long issuer) {
        String id = "%016X".formatted(issuer);
        // A vendor with one key may change its subkeys at any time.
        String fingerprint = keys.stream()
                .filter(key -> keys.size() == 1 || (key + " ").contains(id + " "))
                .map(key -> key.split(" ", -1)[0])
                .findFirst()
                .orElseThrow(() -> stranger(source, packet, id));
        return fetch(source, fingerprint)
                .map(bytes -> rings(bytes).stream()
                        .filter(ring -> HexFormat.of()
                                .formatHex(ring.getPublicKey().getFingerprint())
                                .equalsIgnoreCase(fingerprint))
                        .flatMap(ring -> signingKey(ring, issuer).stream())
                        .findFirst()
                        .orElseThrow(() -> stranger(source, packet, id)));
    }

    private Optional<byte[]> fetch(Source source, String fingerprint) {
        try {
            return source.mirror()
                    .flatMap(mirror -> source.get(mirror + "/keys/" + fingerprint + ".asc"))
                    .or(() -> source.get(keyUrl.replace("{fingerprint}", fingerprint)))
                    .map(response -> response.parse(InputStream::readAllBytes));
        } catch (VersionxException e) {
            if (e.code() != ErrorCode.NETWORK) {
                throw e;
            }
            // The plan then says that the download is unsigned, which a setting can refuse.
            source.context().progress().report(e.getMessage());
            return Optional.empty();
        }
    }

    /** Anyone can append a subkey to a ring, so the primary key must have signed it. */
    private static Optional<PGPPublicKey> signingKey(PGPPublicKeyRing ring, long issuer) {
        PGPPublicKey primary = ring.getPublicKey();
        PGPPublicKey key = ring.getPublicKey(issuer);
        if (key == null || Arrays.equals(key.getFingerprint(), primary.getFingerprint())) {
            return Optional.ofNullable(key);
        }
        for (Iterator<PGPSignature> bindings = key.getSignaturesOfType(PGPSignature.SUBKEY_BINDING);
                bindings.hasNext(); ) {
            if (binds(bindings.next(), primary, key)) {
                return Optional.of(key);
            }
        }
        return Optional.empty();
    }

    private static boolean binds(PGPSignature binding, PGPPublicKey primary, PGPPublicKey subkey) {
        try {
            binding.init(new BcPGPContentVerifierBuilderProvider(), primary);
            return binding.verifyCertification(primary, subkey);
        } catch (PGPException e) {
            return false;
        }
    }

    /** What is no key holds none. */
    private static List<PGPPublicKeyRing> rings(byte[] bytes) {
        List<PGPPublicKeyRing> rings = new ArrayList<>();
        try {
            BcPGPObjectFactory objects =
                    new BcPGPObjectFactory(PGPUtil.getDecoderStream(new ByteArrayInputStream(bytes)));
            for (Object next = objects.nextObject(); next != null; next = objects.nextObject()) {
                if (next instanceof PGPPublicKeyRing ring) {
                    rings.add(ring);
                }
            }
            return rings;
        } catch (IOException | RuntimeException e) {
            return rings;
        }
    }

    private static Path folder(Source source) {
        return source.context().directories().config().resolve("keys").resolve(source.tool());
    }

    private static VersionxException stranger(Source source, PgpSignature.Packet packet, String id) {
        return new VersionxException(
                ErrorCode.CHECKSUM_MISMATCH,
                packet.name() + " is signed by the key " + id + ", which is not one of " + source.tool() + "'s",
                "If the vendor has a new key, check it and save it in " + folder(source) + ".");
    }
}
