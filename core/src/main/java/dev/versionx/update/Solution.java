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
        List<Candidate> candidates,
        Map<Candidate, Integer> positions,
        VersionBounds bounds,
        Map<Candidate, Choice.Hold> holds,
        Map<Candidate, String> reasons) {

    int position(Candidate candidate) {
        return positions.getOrDefault(candidate, 0);
    }

    /** A ceiling at the version in use keeps the requirement's text too. */
    Optional<Choice.Taken> taken(Candidate candidate) {
        return bounds.ceiling(candidate, 1) == 0 ? Optional.empty() : candidate.taken(position(candidate));
    }

    /** Whether it has a newer version that is not taken, or was not looked up at all. */
    boolean isHeldBack(Candidate candidate) {
        return candidate.wanted() > 0
                || candidate
                        .finding()
                        .filter(finding -> finding.choice().holds().isEmpty())
                        .isEmpty();
    }

    List<Candidate> moved() {
        return candidates.stream()
                .filter(candidate -> taken(candidate).isPresent())
                .toList();
    }

    /** Of what the request selects, and of the companions that move. */
    List<Finding> findings() {
        return candidates.stream()
                .flatMap(candidate -> finding(candidate).stream())
                .toList();
    }

    Optional<Finding> finding(Candidate candidate) {
        Optional<Choice.Taken> taken = taken(candidate);
        Optional<Finding> first = candidate.finding();
        if (taken.equals(first.flatMap(Finding::taken))) {
            return first;
        }
        Choice before = first.map(Finding::choice)
                .orElseGet(() -> new Choice(null, taken.orElseThrow().to(), List.of()));
        boolean further = position(candidate) > candidate.wanted();
        List<Choice.Hold> passedOver = Stream.concat(
                        before.holds().stream()
                                .filter(hold -> !further
                                        || hold.version() == null
                                        || hold.version()
                                                .isAfter(taken.orElseThrow().to())),
                        Stream.ofNullable(holds.get(candidate)))
                .toList();
        Finding finding = Finding.of(
                candidate.slot(),
                new Choice(taken.orElse(null), before.latest(), passedOver),
                first.map(Finding::group).orElse(null),
                candidate.chooser().orElseThrow());
        return Optional.of(
                further
                        ? finding.withNotes(List.of(candidate.slot().name() + " moves to "
                                + taken.orElseThrow().to() + " as a companion: " + reasons.get(candidate) + "."))
                        : finding);
    }
}
