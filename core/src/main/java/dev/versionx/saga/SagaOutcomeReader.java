package dev.versionx.saga;

import dev.versionx.apply.Outcome;
import dev.versionx.plan.Plan;
import dev.versionx.text.UntrustedText;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** Builds a saga's outcome from its journal. */
public final class SagaOutcomeReader {
    private SagaOutcomeReader() {}

    /** {@code plan} begins, resumes or compensates the saga. A member that does not stand released is told in words. */
    public static Outcome of(
            Progression saga, Plan plan, Path root, Outcome.Status status, List<String> files, List<String> warnings) {
        return new Outcome(
                status,
                plan.id(),
                UntrustedText.line(plan.summary(), 200),
                root.toString(),
                files,
                null,
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                saga.members().stream()
                        .filter(member -> member.step() != Progression.Stage.PUSHED)
                        .map(member -> UntrustedText.line(member.name(), 200) + ": " + member.report())
                        .toList(),
                saga.members().stream()
                        .filter(member -> member.step() == Progression.Stage.PUSHED)
                        .map(SagaOutcomeReader::released)
                        .toList(),
                warnings);
    }

    private static Outcome.Member released(Progression.Entry member) {
        Progression.Offer offer = Objects.requireNonNull(member.offer());
        return new Outcome.Member(
                UntrustedText.line(member.name(), 200),
                offer.made() ? offer.commit() : null,
                offer.tags().keySet().stream().sorted().toList(),
                List.of(UntrustedText.line(
                        RemoteBranch.nameIn(member.target()) + " to " + RemoteBranch.repositoryIn(member.target()),
                        400)),
                List.of());
    }
}
