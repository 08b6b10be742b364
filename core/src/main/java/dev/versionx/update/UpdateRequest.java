package dev.versionx.update;

import dev.versionx.config.Target;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a user asks of an update. What is absent comes from {@code [update]}, or else from the defaults. */
public record UpdateRequest(
        List<String> names,
        @Nullable Target to,
        @Nullable Duration minAge,
        @Nullable String ecosystem) {
    public static final UpdateRequest EVERYTHING = new UpdateRequest(List.of(), null, null, null);

    public UpdateRequest {
        names = List.copyOf(names);
        if (minAge != null && minAge.isNegative()) {
            throw new VersionxException(ErrorCode.INVALID_ARGUMENT, "min_age must not be negative, and is " + minAge);
        }
    }
}
