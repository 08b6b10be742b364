package dev.versionx.saga;

import dev.versionx.error.PrerequisitesChangedException;
import dev.versionx.fleet.Seat;
import dev.versionx.git.RepositoryChecks;
import dev.versionx.git.SubmodulePushCheck;
import dev.versionx.plan.FleetStep;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The submodules' parent repository. Its commit is on no branch until pushed, so it needs no local rollback. */
record SuperprojectParticipant(FleetStep.PushPointers step, RemoteBranch branch) implements SagaParticipant {
    @Override
    public String name() {
        return Seat.TOP;
    }

    @Override
    public List<String> tags() {
        return List.of();
    }

    @Override
    public String check() {
        RepositoryChecks.requireBranch(branch.repo(), step.branch());
        RepositoryChecks.requireIdentity(branch.repo());
        if (!RepositoryChecks.head(branch.repo()).equals(step.parent())) {
            throw PrerequisitesChangedException.of(List.of("HEAD"));
        }
        SubmodulePushCheck.requirePushed(branch.repo(), branch.remote(), branch.name(), step.members());
        return step.parent();
    }

    @Override
    public Progression.Offer build(SagaJournal journal) {
        Map<String, String> pointers = new TreeMap<>();
        step.members()
                .forEach(member -> pointers.put(
                        branch.repo().prefix() + member,
                        Objects.requireNonNull(journal.of(member).offer()).commit()));
        return new Progression.Offer(
                new DetachedCommitWriter(branch.repo())
                        .pointing(
                                step.parent(),
                                pointers,
                                "chore(release): follow " + RepositoryChecks.some(step.members())),
                true,
                Map.of());
    }

    @Override
    public void pushed(Progression.Offer offer) {
        branch.follow(step.parent(), offer.commit());
    }

    @Override
    public void compensated(Progression.Offer offer, @Nullable String revert) {
        if (revert != null) {
            // A push that ended in doubt left the checkout where it was.
            branch.follow(
                    RepositoryChecks.head(branch.repo()).equals(step.parent()) ? step.parent() : offer.commit(),
                    revert);
        }
    }
}
