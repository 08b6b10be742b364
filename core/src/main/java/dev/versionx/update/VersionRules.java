package dev.versionx.update;

import dev.versionx.config.RangeStrategy;
import dev.versionx.config.Target;
import dev.versionx.version.Version;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What a version must meet to be taken.
 *
 * @param limit the package's own limit, which holds beside {@code target}
 * @param below the limit's bound
 * @param cutOff the latest publish date
 * @param wish the version that the request names
 * @param withinRange whether the requirement's text must stay as it is
 * @param frozen why no version at all can be taken
 */
record VersionRules(
        Target target,
        Target limit,
        @Nullable Version below,
        @Nullable Instant cutOff,
        @Nullable VersionSelector wish,
        RangeStrategy range,
        boolean withinRange,
        VersionChoice.@Nullable Hold frozen) {
    VersionRules withTarget(Target other) {
        return new VersionRules(other, limit, below, cutOff, wish, range, withinRange, frozen);
    }

    /** Whether the request or a limit asks for another version than this one. */
    boolean rulesOut(Version version) {
        return (wish != null && !wish.admits(version)) || (below != null && !below.isAfter(version));
    }
}
