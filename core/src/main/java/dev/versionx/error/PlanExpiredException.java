package dev.versionx.error;

import java.time.Instant;

/** The clock is outside the time in which the plan may be applied. Nothing was changed. */
public final class PlanExpiredException extends VersionxException {
    private final Instant expiresAt;

    public PlanExpiredException(Instant expiresAt, String message, String hint) {
        super(ErrorCode.PLAN_EXPIRED, message, hint);
        this.expiresAt = expiresAt;
    }

    public Instant expiresAt() {
        return expiresAt;
    }
}
