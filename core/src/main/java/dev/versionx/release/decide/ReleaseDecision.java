package dev.versionx.release.decide;

import dev.versionx.ecosystem.VersionSpan;
import dev.versionx.version.SemVer;
import java.util.List;
import java.util.Map;

/**
 * The version that each package of a release gets, and why.
 *
 * @param releases by id, in the order of the nodes
 * @param ranges the new text of each range that moves
 */
public record ReleaseDecision(Map<String, Decision> releases, Map<VersionSpan, String> ranges) {
    /** {@code updated} holds the ids of the released packages that this one now asks for. */
    public record Decision(SemVer version, BumpLevel level, List<String> reasons, List<String> updated) {}
}
