package dev.versionx.version;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What a registry says of one version.
 *
 * @param published absent where the registry gives no date
 * @param withdrawn why it is deprecated, yanked or retracted, in the registry's words
 * @param unsuitable what it needs that the project does not promise, as in "needs node >=22"
 * @param digest the commit or hash that the version stands for, for the requirements that carry one
 */
public record PackageRelease(
        Version version,
        @Nullable Instant published,
        @Nullable String withdrawn,
        @Nullable String unsuitable,
        @Nullable String digest) {
    public static PackageRelease of(Version version, @Nullable Instant published) {
        return new PackageRelease(version, published, null, null, null);
    }
}
