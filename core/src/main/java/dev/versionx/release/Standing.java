package dev.versionx.release;

import dev.versionx.ecosystem.SemVer;
import dev.versionx.release.history.Revision;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a package stands before the release.
 *
 * @param tag the tag of that version, or of the last one where the manifest holds a placeholder
 * @param untaggedAt the commit that brought this version, where it still waits for its tag
 * @param unreleased its commits since that version, newest first
 * @param sinceStable the same since its last release that was no prerelease
 */
record Standing(
        SemVer version,
        Tagging.@Nullable Tagged tag,
        @Nullable String untaggedAt,
        List<Revision> unreleased,
        List<Revision> sinceStable) {
    boolean wasReleased() {
        return tag != null || untaggedAt != null;
    }
}
