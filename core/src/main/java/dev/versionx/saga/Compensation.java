package dev.versionx.saga;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.policy.OnFailure;
import dev.versionx.release.history.Readiness;
import dev.versionx.task.Scene;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The way back, last member first. A member that fails does not stop the others, and all of it is safe to repeat. */
record Compensation(Scene scene, List<Party> parties, Journal journal) {
    /** Whether every member is now as its policy says. */
    boolean run(@Nullable String cause) {
        journal.stand(Progression.Standing.COMPENSATING, cause);
        boolean whole = true;
        for (int at = parties.size() - 1; at >= 0; at--) {
            Party party = parties.get(at);
            try {
                compensate(party);
            } catch (VersionxException e) {
                whole = false;
                journal.put(journal.of(party.name()).noting("FAILED: " + e.getMessage()));
            }
        }
        journal.stand(whole ? Progression.Standing.COMPENSATED : Progression.Standing.COMPENSATION_FAILED, null);
        return whole;
    }

    static VersionxException failed(Scene scene, Journal journal, String lead) {
        String id = scene.plan().id().abbreviated();
        return new VersionxException(
                ErrorCode.SAGA_FAILED,
                lead + "The compensation of the saga " + id + " failed:" + journal.account(),
                "Fix the cause, or set on_failure to mark-failed to leave it so. Then run: versionx saga compensate "
                        + id);
    }

    private void compensate(Party party) {
        Progression.Entry entry = journal.of(party.name());
        Progression.Offer offer =
                entry.offer() != null ? entry.offer() : party.built().orElse(null);
        if (offer == null || !wasPushed(party, entry, offer)) {
            party.takeBack();
            journal.reach(party, Progression.Stage.TAKEN_BACK);
            if (entry.inDoubt() && entry.step() != Progression.Stage.TAKEN_BACK) {
                String doubt =
                        "its push was cut off, and may yet land. In a few minutes, check with: versionx saga compensate "
                                + scene.plan().id().abbreviated();
                journal.put(journal.of(party.name()).noting(doubt));
                scene.context().progress().warn(party.name() + " is taken back, but " + doubt);
            }
            return;
        }
        party.yieldTo(offer);
        switch (entry.step()) {
            // Another runner may have done it, and left this checkout with the tags.
            case REVERTED ->
                party.compensated(offer, party.branch().look().tip().orElse(null));
            case TAGS_DELETED -> party.compensated(offer, null);
            case MARKED_FAILED -> {}
            default -> {
                if (entry.offer() == null) {
                    journal.put(entry.offering(offer).at(Progression.Stage.PUSHED));
                }
                if (entry.onFailure() == OnFailure.MARK_FAILED) {
                    journal.reach(party, Progression.Stage.MARKED_FAILED);
                } else {
                    withdraw(party, offer, entry.onFailure() == OnFailure.REVERT);
                }
            }
        }
    }

    /** A person may have pushed the commit since, and the git of a runner that died may have finished its push. */
    private boolean wasPushed(Party party, Progression.Entry entry, Progression.Offer offer) {
        try {
            return switch (entry.step()) {
                case PUSHED, COMPENSATING, REVERTED, TAGS_DELETED, MARKED_FAILED -> true;
                case TAKEN_BACK -> entry.inDoubt() && party.branch().look().holdsAny(offer);
                default -> party.branch().look().holdsAny(offer);
            };
        } catch (VersionxException unreachable) {
            if (entry.inDoubt() || unreachable.code() == ErrorCode.CANCELLED) {
                throw unreachable;
            }
            return false;
        }
    }

    private void withdraw(Party party, Progression.Offer offer, boolean reverts) {
        party.releases().forEach(release -> scene.state().sagas().spend(release, offer.commit()));
        journal.reach(party, Progression.Stage.COMPENSATING);
        Branch branch = party.branch();
        Branch.Sight sight = branch.look();
        List<String> ours = sight.tagsOf(offer);
        boolean commitLeft = offer.made() && sight.has(offer.commit());
        boolean due = reverts && commitLeft;
        String revert;
        try {
            revert = due
                    ? new Commits(branch.repo())
                            .revert(offer.commit(), sight.tip().orElseThrow())
                            .orElse(null)
                    : null;
        } catch (VersionxException conflict) {
            report(party, offer, ours, false, true);
            throw conflict;
        }
        // A revert that is due and was not made is there already.
        boolean reverted = due && revert == null;
        try {
            branch.withdraw(revert, offer, ours);
        } catch (VersionxException e) {
            Branch.Sight after = branch.look();
            reverted |= revert != null && after.has(revert);
            if (!after.tagsOf(offer).isEmpty() || (due && !reverted)) {
                report(party, offer, after.tagsOf(offer), reverted, commitLeft);
                if (revert != null && !ours.isEmpty() && !reverted) {
                    // A remote that protects its tags may still take the revert.
                    branch.withdraw(revert, offer, List.of());
                    report(party, offer, after.tagsOf(offer), true, commitLeft);
                    branch.follow(offer.commit(), revert);
                }
                throw e;
            }
        }
        party.compensated(
                offer, due ? Objects.requireNonNullElse(revert, sight.tip().orElseThrow()) : null);
        List<String> moved = offer.tags().keySet().stream()
                .filter(tag -> sight.refs().hasTag(tag) && !ours.contains(tag))
                .toList();
        journal.put(journal.of(party.name())
                .at(reverts ? Progression.Stage.REVERTED : Progression.Stage.TAGS_DELETED)
                .noting(moved.isEmpty() ? null : "someone has moved " + Readiness.some(moved) + ", which stays")
                .reporting(MemberReports.withdrawn(offer, branch.name(), moved, due, commitLeft)));
    }

    private void report(
            Party party, Progression.Offer offer, List<String> tagsLeft, boolean reverted, boolean commitLeft) {
        journal.put(journal.of(party.name())
                .reporting(MemberReports.withdrawn(offer, party.branch().name(), tagsLeft, reverted, commitLeft)));
    }
}
