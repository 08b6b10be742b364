package dev.versionx.http;

import dev.versionx.error.VersionxException;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** A server answered, with a status that is neither success nor absence. */
public final class HttpStatusException extends VersionxException {
    private static final long serialVersionUID = 1L;

    private final int status;
    private final boolean rateLimited;

    HttpStatusException(VersionxException described, int status, boolean rateLimited) {
        super(described.code(), described.getMessage(), described.hint());
        this.status = status;
        this.rateLimited = rateLimited;
    }

    /** The refusal that a failure is, or was caused by. */
    public static Optional<HttpStatusException> in(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .filter(HttpStatusException.class::isInstance)
                .map(HttpStatusException.class::cast)
                .findFirst();
    }

    public static boolean with(int status, Throwable failure) {
        return in(failure).filter(refused -> refused.status == status).isPresent();
    }

    public boolean isRateLimited() {
        return rateLimited;
    }
}
