package dev.versionx.release;

import dev.versionx.release.decide.Verdict;
import java.util.List;
import java.util.stream.Stream;

/**
 * One package's release, spelled out.
 *
 * @param entry what its changelog and its tag say of it, without a heading
 */
record Released(Unit unit, String from, String to, Verdict.Decision decision, String entry) {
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
