package dev.versionx.release;

import dev.versionx.git.CommitChanges;
import dev.versionx.version.SemVer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A package's last release, and its commits since.
 *
 * @param tag the tag of that version, or of the last one where the manifest holds a placeholder
 * @param untaggedAt the commit that brought this version, where it still waits for its tag
 * @param unreleased its commits since that version, newest first
 * @param sinceStable the same since its last release that was no prerelease
 */
record ReleaseBaseline(
        SemVer version,
        TagNaming.@Nullable Tagged tag,
        @Nullable String untaggedAt,
        List<CommitChanges> unreleased,
        List<CommitChanges> sinceStable) {
    boolean wasReleased() {
        return tag != null || untaggedAt != null;
    }
}
