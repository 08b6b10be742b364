package dev.versionx.update;

import dev.versionx.config.Target;
import dev.versionx.ecosystem.Version;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What a version must meet to be taken.
 *
 * @param limit the package's own limit, which holds beside {@code target}
 * @param below the limit's bound
 * @param cutOff the latest publish date
 * @param wish the version that the request names
 */
record Rules(
        Target target,
        Target limit,
        @Nullable Version below,
        @Nullable Instant cutOff,
        @Nullable Wish wish) {}
