package dev.versionx.update;

import dev.versionx.config.RangeStrategy;
import dev.versionx.config.Target;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a user asks of an update. What is absent comes from {@code [update]}, or else from the defaults.
 *
 * @param exclude packages or groups to leave as they are
 * @param lockfileOnly refreshes locked packages within their ranges, and edits no manifest
 * @param downgrade lets a version that a name gives be older than the one in use
 * @param keepGoing holds back the packages whose look-up fails, where that would otherwise be an error
 * @param install adds the install to the plan
 */
public record UpdateRequest(
        List<String> names,
        @Nullable Target to,
        @Nullable Duration minAge,
        @Nullable String ecosystem,
        List<String> exclude,
        @Nullable RangeStrategy range,
        boolean lockfileOnly,
        boolean downgrade,
        @Nullable Boolean keepGoing,
        boolean install) {
    public static final UpdateRequest EVERYTHING = new UpdateRequest(List.of(), null, null, null);

    public UpdateRequest {
        names = List.copyOf(names);
        exclude = List.copyOf(exclude);
        if (minAge != null && minAge.isNegative()) {
            throw new VersionxException(ErrorCode.INVALID_ARGUMENT, "min_age must not be negative, and is " + minAge);
        }
    }

    public UpdateRequest(
            List<String> names, @Nullable Target to, @Nullable Duration minAge, @Nullable String ecosystem) {
        this(names, to, minAge, ecosystem, List.of(), null, false, false, null, false);
    }

    public UpdateRequest withNames(List<String> names) {
        return new UpdateRequest(
                names, to, minAge, ecosystem, exclude, range, lockfileOnly, downgrade, keepGoing, install);
    }
}
