package dev.versionx.update;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A version for each requirement.
 *
 * @param holds why a selected one stops short
 * @param reasons why one goes further than the request itself takes it
 */
record Solution(
        List<UpdateCandidate> candidates,
        Map<UpdateCandidate, Integer> positions,
        VersionBounds bounds,
        Map<UpdateCandidate, VersionChoice.Hold> holds,
        Map<UpdateCandidate, String> reasons) {

    int position(UpdateCandidate candidate) {
        return positions.getOrDefault(candidate, 0);
    }

    /** A ceiling at the version in use keeps the requirement's text too. */
    Optional<VersionChoice.Taken> taken(UpdateCandidate candidate) {
        return bounds.ceiling(candidate, 1) == 0 ? Optional.empty() : candidate.taken(position(candidate));
    }

    /** Whether it has a newer version that is not taken, or was not looked up at all. */
    boolean isHeldBack(UpdateCandidate candidate) {
        return candidate.wanted() > 0
                || candidate
                        .finding()
                        .filter(finding -> finding.choice().holds().isEmpty())
                        .isEmpty();
    }

    List<UpdateCandidate> moved() {
        return candidates.stream()
                .filter(candidate -> taken(candidate).isPresent())
                .toList();
    }

    /** Of what the request selects, and of the companions that move. */
    List<UpdateFinding> findings() {
        return candidates.stream()
                .flatMap(candidate -> finding(candidate).stream())
                .toList();
    }

    Optional<UpdateFinding> finding(UpdateCandidate candidate) {
        Optional<VersionChoice.Taken> taken = taken(candidate);
        Optional<UpdateFinding> first = candidate.finding();
        if (taken.equals(first.flatMap(UpdateFinding::taken))) {
            return first;
        }
        VersionChoice before = first.map(UpdateFinding::choice)
                .orElseGet(() -> new VersionChoice(null, taken.orElseThrow().to(), List.of()));
        boolean further = position(candidate) > candidate.wanted();
        List<VersionChoice.Hold> passedOver = Stream.concat(
                        before.holds().stream()
                                .filter(hold -> !further
                                        || hold.version() == null
                                        || hold.version()
                                                .isAfter(taken.orElseThrow().to())),
                        Stream.ofNullable(holds.get(candidate)))
                .toList();
        UpdateFinding finding = UpdateFinding.of(
                candidate.slot(),
                new VersionChoice(taken.orElse(null), before.latest(), passedOver),
                first.map(UpdateFinding::group).orElse(null),
                candidate.chooser().orElseThrow());
        return Optional.of(
                further
                        ? finding.withNotes(List.of(candidate.slot().name() + " moves to "
                                + taken.orElseThrow().to() + " as a companion: " + reasons.get(candidate) + "."))
                        : finding);
    }
}
