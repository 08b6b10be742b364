package dev.versionx.saga;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.git.RepositoryChecks;
import dev.versionx.policy.OnFailure;
import dev.versionx.step.ApplyContext;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Undoes what a failed saga has done, last member first. A member that fails does not stop the others, and all of it is
 * safe to repeat.
 */
record Compensation(ApplyContext applyContext, List<SagaParticipant> participants, SagaJournal journal) {
    /** Whether every member is now as its policy says. */
    boolean run(@Nullable String cause) {
        journal.stand(Progression.Standing.COMPENSATING, cause);
        boolean whole = true;
        for (int at = participants.size() - 1; at >= 0; at--) {
            SagaParticipant participant = participants.get(at);
            try {
                compensate(participant);
            } catch (VersionxException e) {
                whole = false;
                journal.put(journal.of(participant.name()).noting("FAILED: " + e.getMessage()));
            }
        }
        journal.stand(whole ? Progression.Standing.COMPENSATED : Progression.Standing.COMPENSATION_FAILED, null);
        return whole;
    }

    static VersionxException failed(ApplyContext applyContext, SagaJournal journal, String lead) {
        String id = applyContext.plan().id().abbreviated();
        return new VersionxException(
                ErrorCode.SAGA_FAILED,
                lead + "The compensation of the saga " + id + " failed:" + journal.account(),
                "Fix the cause, or set on_failure to mark-failed to leave it so. Then run: versionx saga compensate "
                        + id);
    }

    private void compensate(SagaParticipant participant) {
        Progression.Entry entry = journal.of(participant.name());
        Progression.Offer offer =
                entry.offer() != null ? entry.offer() : participant.built().orElse(null);
        if (offer == null || !wasPushed(participant, entry, offer)) {
            participant.takeBack();
            journal.reach(participant, Progression.Stage.TAKEN_BACK);
            if (entry.inDoubt() && entry.step() != Progression.Stage.TAKEN_BACK) {
                String doubt =
                        "its push was cut off, and may yet land. In a few minutes, check with: versionx saga compensate "
                                + applyContext.plan().id().abbreviated();
                journal.put(journal.of(participant.name()).noting(doubt));
                applyContext.context().progress().warn(participant.name() + " is taken back, but " + doubt);
            }
            return;
        }
        participant.yieldTo(offer);
        switch (entry.step()) {
            // Another runner may have done it, and left this checkout with the tags.
            case REVERTED ->
                participant.compensated(offer, participant.branch().look().tip().orElse(null));
            case TAGS_DELETED -> participant.compensated(offer, null);
            case MARKED_FAILED -> {}
            default -> {
                if (entry.offer() == null) {
                    journal.put(entry.offering(offer).at(Progression.Stage.PUSHED));
                }
                if (entry.onFailure() == OnFailure.MARK_FAILED) {
                    journal.reach(participant, Progression.Stage.MARKED_FAILED);
                } else {
                    withdraw(participant, offer, entry.onFailure() == OnFailure.REVERT);
                }
            }
        }
    }

    /** A person may have pushed the commit since, and the git of a runner that died may have finished its push. */
    private boolean wasPushed(SagaParticipant participant, Progression.Entry entry, Progression.Offer offer) {
        try {
            return switch (entry.step()) {
                case PUSHED, COMPENSATING, REVERTED, TAGS_DELETED, MARKED_FAILED -> true;
                case TAKEN_BACK ->
                    entry.inDoubt() && participant.branch().look().holdsAny(offer);
                default -> participant.branch().look().holdsAny(offer);
            };
        } catch (VersionxException unreachable) {
            if (entry.inDoubt() || unreachable.code() == ErrorCode.CANCELLED) {
                throw unreachable;
            }
            return false;
        }
    }

    private void withdraw(SagaParticipant participant, Progression.Offer offer, boolean reverts) {
        participant.releases().forEach(release -> applyContext.state().sagas().spend(release, offer.commit()));
        journal.reach(participant, Progression.Stage.COMPENSATING);
        RemoteBranch branch = participant.branch();
        RemoteBranch.Snapshot snapshot = branch.look();
        List<String> ours = snapshot.tagsOf(offer);
        boolean commitLeft = offer.made() && snapshot.has(offer.commit());
        boolean due = reverts && commitLeft;
        String revert;
        try {
            revert = due
                    ? new DetachedCommitWriter(branch.repo())
                            .revert(offer.commit(), snapshot.tip().orElseThrow())
                            .orElse(null)
                    : null;
        } catch (VersionxException conflict) {
            report(participant, offer, ours, false, true);
            throw conflict;
        }
        // A revert that is due and was not made is there already.
        boolean reverted = due && revert == null;
        try {
            branch.withdraw(revert, offer, ours);
        } catch (VersionxException e) {
            RemoteBranch.Snapshot after = branch.look();
            reverted |= revert != null && after.has(revert);
            if (!after.tagsOf(offer).isEmpty() || (due && !reverted)) {
                report(participant, offer, after.tagsOf(offer), reverted, commitLeft);
                if (revert != null && !ours.isEmpty() && !reverted) {
                    // A remote that protects its tags may still take the revert.
                    branch.withdraw(revert, offer, List.of());
                    report(participant, offer, after.tagsOf(offer), true, commitLeft);
                    branch.follow(offer.commit(), revert);
                }
                throw e;
            }
        }
        participant.compensated(
                offer, due ? Objects.requireNonNullElse(revert, snapshot.tip().orElseThrow()) : null);
        List<String> moved = offer.tags().keySet().stream()
                .filter(tag -> snapshot.refs().hasTag(tag) && !ours.contains(tag))
                .toList();
        journal.put(journal.of(participant.name())
                .at(reverts ? Progression.Stage.REVERTED : Progression.Stage.TAGS_DELETED)
                .noting(moved.isEmpty() ? null : "someone has moved " + RepositoryChecks.some(moved) + ", which stays")
                .reporting(MemberReports.withdrawn(offer, branch.name(), moved, due, commitLeft)));
    }

    private void report(
            SagaParticipant participant,
            Progression.Offer offer,
            List<String> tagsLeft,
            boolean reverted,
            boolean commitLeft) {
        journal.put(journal.of(participant.name())
                .reporting(
                        MemberReports.withdrawn(offer, participant.branch().name(), tagsLeft, reverted, commitLeft)));
    }
}
