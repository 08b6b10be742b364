package dev.versionx.runtime;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.Date;
import java.util.HexFormat;
import org.bouncycastle.bcpg.ArmoredOutputStream;
import org.bouncycastle.bcpg.HashAlgorithmTags;
import org.bouncycastle.bcpg.PublicKeyAlgorithmTags;
import org.bouncycastle.crypto.generators.Ed25519KeyPairGenerator;
import org.bouncycastle.crypto.params.Ed25519KeyGenerationParameters;
import org.bouncycastle.openpgp.PGPException;
import org.bouncycastle.openpgp.PGPKeyPair;
import org.bouncycastle.openpgp.PGPKeyRingGenerator;
import org.bouncycastle.openpgp.PGPPublicKeyRing;
import org.bouncycastle.openpgp.PGPSignature;
import org.bouncycastle.openpgp.PGPSignatureGenerator;
import org.bouncycastle.openpgp.operator.bc.BcPGPContentSignerBuilder;
import org.bouncycastle.openpgp.operator.bc.BcPGPDigestCalculatorProvider;
import org.bouncycastle.openpgp.operator.bc.BcPGPKeyPair;

/** An OpenPGP key that signs with a subkey, as most vendors' do. */
final class TestKey {
    private final PGPKeyPair primary = pair();
    private final PGPKeyPair subkey = pair();
    private final PGPPublicKeyRing ring;

    TestKey() throws PGPException {
        PGPKeyRingGenerator generator = new PGPKeyRingGenerator(
                PGPSignature.POSITIVE_CERTIFICATION,
                primary,
                "Vendor",
                new BcPGPDigestCalculatorProvider().get(HashAlgorithmTags.SHA1),
                null,
                null,
                signer(),
                null);
        generator.addSubKey(subkey);
        ring = generator.generatePublicKeyRing();
    }

    String fingerprint() {
        return HexFormat.of().withUpperCase().formatHex(primary.getPublicKey().getFingerprint());
    }

    byte[] published() throws IOException {
        return ring.getEncoded();
    }

    /** This key, with another's subkey appended. */
    byte[] publishedWithSubkeyOf(TestKey other) throws IOException {
        return PGPPublicKeyRing.insertPublicKey(ring, other.ring.getPublicKey(other.subkey.getKeyID()))
                .getEncoded();
    }

    byte[] detached(byte[] content) throws IOException, PGPException {
        return sign(PGPSignature.BINARY_DOCUMENT, content).getEncoded();
    }

    String clearSigned(String text) throws IOException, PGPException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ArmoredOutputStream armor = new ArmoredOutputStream(bytes)) {
            sign(PGPSignature.CANONICAL_TEXT_DOCUMENT, text.strip().getBytes(StandardCharsets.UTF_8))
                    .encode(armor);
        }
        return "-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA256\n\n" + text.strip() + "\n"
                + bytes.toString(StandardCharsets.UTF_8);
    }

    private PGPSignature sign(int type, byte[] content) throws PGPException {
        PGPSignatureGenerator generator = new PGPSignatureGenerator(signer(), subkey.getPublicKey());
        generator.init(type, subkey.getPrivateKey());
        generator.update(content);
        return generator.generate();
    }

    private static BcPGPContentSignerBuilder signer() {
        return new BcPGPContentSignerBuilder(PublicKeyAlgorithmTags.EDDSA_LEGACY, HashAlgorithmTags.SHA256);
    }

    private static PGPKeyPair pair() throws PGPException {
        Ed25519KeyPairGenerator generator = new Ed25519KeyPairGenerator();
        generator.init(new Ed25519KeyGenerationParameters(new SecureRandom()));
        return new BcPGPKeyPair(
                4, PublicKeyAlgorithmTags.EDDSA_LEGACY, generator.generateKeyPair(), Date.from(Instant.EPOCH));
    }
}
