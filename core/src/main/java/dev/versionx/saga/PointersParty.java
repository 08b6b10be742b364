package dev.versionx.saga;

import dev.versionx.error.PrerequisitesChangedException;
import dev.versionx.fleet.Seat;
import dev.versionx.plan.FleetStep;
import dev.versionx.release.history.Readiness;
import dev.versionx.release.history.Submodules;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The outer repository of submodules. Its commit is on no branch until it is pushed, so there is nothing to take back. */
record PointersParty(FleetStep.PushPointers step, Branch branch) implements Party {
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
        Readiness.requireBranch(branch.repo(), step.branch());
        Readiness.requireIdentity(branch.repo());
        if (!Readiness.head(branch.repo()).equals(step.parent())) {
            throw PrerequisitesChangedException.of(List.of("HEAD"));
        }
        Submodules.requirePushed(branch.repo(), branch.remote(), branch.name(), step.members());
        return step.parent();
    }

    @Override
    public Progression.Offer build(Journal journal) {
        Map<String, String> pointers = new TreeMap<>();
        step.members()
                .forEach(member -> pointers.put(
                        branch.repo().prefix() + member,
                        Objects.requireNonNull(journal.of(member).offer()).commit()));
        return new Progression.Offer(
                new Commits(branch.repo())
                        .pointing(step.parent(), pointers, "chore(release): follow " + Readiness.some(step.members())),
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
            branch.follow(Readiness.head(branch.repo()).equals(step.parent()) ? step.parent() : offer.commit(), revert);
        }
    }
}
