package dev.versionx.http;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/** Trusts what the JDK, the operating system and the package manager's settings trust. */
final class TlsTrust {
    private static final List<String> SYSTEM_BUNDLES = List.of(
            "/etc/ssl/certs/ca-certificates.crt",
            "/etc/pki/tls/certs/ca-bundle.crt",
            "/etc/ssl/ca-bundle.pem",
            "/etc/ssl/cert.pem");

    private static final int MOST_KEPT = 8;
    /** Parsing a few hundred certificates would be most of a warm command's time. The bundle is still read each time. */
    private static final Map<Inputs, SSLContext> MADE = new ConcurrentHashMap<>();

    private record Inputs(Route route, String bundle) {}

    private TlsTrust() {}

    static SSLContext context(Context context, Route route) {
        try {
            Optional<Path> file = Stream.concat(context.variable("SSL_CERT_FILE").stream(), SYSTEM_BUNDLES.stream())
                    .map(context.directories()::resolve)
                    .filter(candidate -> route.verify() && Files.isReadable(candidate))
                    .findFirst();
            Inputs inputs =
                    new Inputs(route, file.isEmpty() ? "" : Files.readString(file.get(), StandardCharsets.ISO_8859_1));
            SSLContext tls = MADE.get(inputs);
            if (tls == null) {
                tls = SSLContext.getInstance("TLS");
                tls.init(
                        identity(route), route.verify() ? trusted(inputs) : new TrustManager[] {new Unchecked()}, null);
                if (MADE.size() >= MOST_KEPT) {
                    MADE.clear();
                }
                MADE.put(inputs, tls);
            }
            return tls;
        } catch (GeneralSecurityException | IOException | IllegalArgumentException e) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    "Cannot use the configured certificates: " + e.getMessage(),
                    "Check SSL_CERT_FILE and the package manager's certificate settings.",
                    e);
        }
    }

    private static TrustManager[] trusted(Inputs inputs) throws GeneralSecurityException, IOException {
        Set<Certificate> authorities =
                new HashSet<>(List.of(((X509TrustManager) trustManagers(null)[0]).getAcceptedIssuers()));
        authorities.addAll(certificates(inputs.bundle()));
        for (String pem : inputs.route().authorities()) {
            authorities.addAll(certificates(pem));
        }
        KeyStore store = emptyStore();
        for (Certificate authority : authorities) {
            store.setCertificateEntry(String.valueOf(store.size()), authority);
        }
        return trustManagers(store);
    }

    private static TrustManager[] trustManagers(@Nullable KeyStore store) throws GeneralSecurityException {
        TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        factory.init(store);
        return factory.getTrustManagers();
    }

    private static KeyManager[] identity(Route route) throws GeneralSecurityException, IOException {
        if (route.identity() == null) {
            return new KeyManager[0];
        }
        List<Certificate> chain = certificates(route.identity());
        List<byte[]> keys = blocks(route.identity(), "PRIVATE KEY");
        if (chain.isEmpty() || keys.isEmpty()) {
            throw new GeneralSecurityException("a client certificate needs an unencrypted PKCS #8 key");
        }
        PrivateKey key = KeyFactory.getInstance(chain.get(0).getPublicKey().getAlgorithm())
                .generatePrivate(new PKCS8EncodedKeySpec(keys.get(0)));
        KeyStore store = emptyStore();
        store.setKeyEntry("client", key, new char[0], chain.toArray(Certificate[]::new));
        KeyManagerFactory factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        factory.init(store, new char[0]);
        return factory.getKeyManagers();
    }

    private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, null);
        return store;
    }

    private static List<Certificate> certificates(String pem) throws GeneralSecurityException {
        CertificateFactory factory = CertificateFactory.getInstance("X.509");
        List<Certificate> certificates = new ArrayList<>();
        for (byte[] block : blocks(pem, "CERTIFICATE")) {
            certificates.add(factory.generateCertificate(new ByteArrayInputStream(block)));
        }
        return certificates;
    }

    private static List<byte[]> blocks(String pem, String label) {
        return Pattern.compile("-----BEGIN " + label + "-----([^-]+)-----END")
                .matcher(pem)
                .results()
                .map(block -> Base64.getMimeDecoder().decode(block.group(1)))
                .toList();
    }

    /** For a user who has told the package manager not to check certificates. */
    private static final class Unchecked extends X509ExtendedTrustManager {
        @Override
        public void checkClientTrusted(X509Certificate[] chain, String type) {}

        @Override
        public void checkClientTrusted(X509Certificate[] chain, String type, Socket socket) {}

        @Override
        public void checkClientTrusted(X509Certificate[] chain, String type, SSLEngine engine) {}

        @Override
        public void checkServerTrusted(X509Certificate[] chain, String type) {}

        @Override
        public void checkServerTrusted(X509Certificate[] chain, String type, Socket socket) {}

        @Override
        public void checkServerTrusted(X509Certificate[] chain, String type, SSLEngine engine) {}

        @Override
        public X509Certificate[] getAcceptedIssuers() {
            return new X509Certificate[0];
        }
    }
}
