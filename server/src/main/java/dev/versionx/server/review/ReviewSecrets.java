package dev.versionx.server.review;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;

/** The link's secret, which works once, and the secret of the one browser tab that used it. */
final class ReviewSecrets {
    private final String link = random();
    private final String session = random();
    private final AtomicBoolean redeemed = new AtomicBoolean();

    String link() {
        return link;
    }

    Optional<String> redeem(String authorization) {
        return shows(authorization, link) && !redeemed.getAndSet(true) ? Optional.of(session) : Optional.empty();
    }

    boolean admits(String authorization) {
        return shows(authorization, session);
    }

    private static boolean shows(String authorization, String secret) {
        return MessageDigest.isEqual(
                authorization.getBytes(StandardCharsets.UTF_8), ("Bearer " + secret).getBytes(StandardCharsets.UTF_8));
    }

    private static String random() {
        byte[] bytes = new byte[24];
        new SecureRandom().nextBytes(bytes);
        return Base64.getUrlEncoder().encodeToString(bytes);
    }
}
