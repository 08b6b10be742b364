package dev.versionx.plan;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A plan's lifetime, and what it requires of git's HEAD. */
public record Terms(Duration ttl, Bind bind) {
    static final Duration LONGEST_TTL = Duration.ofDays(36_500);
    public static final Terms DEFAULT = new Terms(Duration.ofMinutes(5), Bind.COMMIT);

    public Terms {
        if (ttl.toSeconds() < 1 || ttl.compareTo(LONGEST_TTL) > 0) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    "ttl must be between 1 second and 100 years, and is " + ttl.toSeconds() + " s",
                    "Give a length of time, such as 30m.");
        }
    }

    /** The default for each that is not given. */
    public static Terms of(@Nullable Duration ttl, @Nullable Bind bind) {
        return new Terms(Objects.requireNonNullElse(ttl, DEFAULT.ttl), Objects.requireNonNullElse(bind, DEFAULT.bind));
    }
}
