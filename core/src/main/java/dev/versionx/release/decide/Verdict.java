package dev.versionx.release.decide;

import dev.versionx.ecosystem.SemVer;
import dev.versionx.ecosystem.Spot;
import java.util.List;
import java.util.Map;

/**
 * What a release does.
 *
 * @param releases by id, in the order of the nodes
 * @param ranges the new text of each range that moves
 */
public record Verdict(Map<String, Decision> releases, Map<Spot, String> ranges) {
    /** {@code updated} holds the ids of the released packages that this one now asks for. */
    public record Decision(SemVer version, Level level, List<String> reasons, List<String> updated) {}
}
