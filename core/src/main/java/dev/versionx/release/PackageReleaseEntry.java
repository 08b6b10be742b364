package dev.versionx.release;

import dev.versionx.release.decide.ReleaseDecision;
import java.util.List;
import java.util.stream.Stream;

/**
 * One package's release: its new version, tag and changelog entry.
 *
 * @param entry what its changelog and its tag say of it, without a heading
 */
record PackageReleaseEntry(ReleaseUnit unit, String from, String to, ReleaseDecision.Decision decision, String entry) {
    String label() {
        return unit.id() + "@" + to;
    }

    /** What a plan shows of the reasons. */
    List<String> reasons() {
        List<String> all = decision.reasons();
        return all.size() <= 4
                ? all
                : Stream.concat(all.stream().limit(3), Stream.of("and " + (all.size() - 3) + " more"))
                        .toList();
    }
}
