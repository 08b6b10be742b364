package dev.versionx.saga;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.fleet.Seat;
import dev.versionx.step.ApplyContext;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * Runs a saga forwards: commits and tags in every member, then pushes each, then records the result. It resumes from
 * the state of the journal and the remotes.
 */
record SagaForwardPhase(ApplyContext applyContext, List<SagaParticipant> participants, SagaJournal journal) {
    void run() {
        forEach(this::build);
        forEach(this::push);
        try {
            journal.stand(Progression.Standing.RELEASED, null);
        } catch (VersionxException e) {
            String id = applyContext.plan().id().abbreviated();
            throw new VersionxException(
                    ErrorCode.SAGA_FAILED,
                    "The saga " + id + " is pushed in every member, and that could not be recorded: " + e.getMessage(),
                    "Fix the cause, and run: versionx saga resume " + id,
                    e);
        }
    }

    private void forEach(Consumer<SagaParticipant> step) {
        for (SagaParticipant participant : participants) {
            try {
                step.accept(participant);
            } catch (VersionxException e) {
                throw fail(participant, Seat.named(participant.name(), e));
            }
        }
    }

    private void build(SagaParticipant participant) {
        Progression.Entry entry = journal.of(participant.name());
        Progression.Offer earlier = entry.offer();
        // What has reached the remote must not be made a second time.
        if (earlier == null
                || (entry.step() != Progression.Stage.PUSHED
                        && !participant.branch().look().holdsAny(earlier))) {
            journal.reach(participant, Progression.Stage.COMMITTING);
            Progression.Offer offer = participant.build(journal);
            journal.put(journal.of(participant.name()).offering(offer));
        } else if (entry.step() != Progression.Stage.PUSHED) {
            journal.reach(participant, Progression.Stage.PUSHING);
        }
    }

    private void push(SagaParticipant participant) {
        Progression.Entry entry = journal.of(participant.name());
        Progression.Offer offer = Objects.requireNonNull(entry.offer());
        if (entry.step() == Progression.Stage.PUSHED) {
            return;
        }
        RemoteBranch.Snapshot snapshot = participant.branch().look();
        if (!snapshot.holdsAll(offer)) {
            applyContext.context().progress().report("Pushing " + participant.name());
            journal.reach(participant, Progression.Stage.PUSHING);
            try {
                participant.branch().push(offer, snapshot);
            } catch (VersionxException e) {
                // The push may have landed, and only its answer been lost.
                RemoteBranch.Snapshot after = participant.branch().look();
                if (!after.holdsAll(offer)) {
                    journal.reach(
                            participant,
                            after.holdsAny(offer) ? Progression.Stage.PUSHED : Progression.Stage.COMMITTED);
                    throw e;
                }
            }
        }
        journal.reach(participant, Progression.Stage.PUSHED);
        participant.pushed(offer);
    }

    /** With a push in doubt, or after the user's own interrupt, the choice between the two ends is left to a person. */
    private VersionxException fail(SagaParticipant participant, VersionxException cause) {
        String id = applyContext.plan().id().abbreviated();
        Progression.Entry entry = journal.of(participant.name());
        if (cause.code() == ErrorCode.CANCELLED || entry.inDoubt()) {
            journal.stand(Progression.Standing.RUNNING, cause.getMessage());
            return new VersionxException(
                    ErrorCode.SAGA_FAILED,
                    cause.getMessage() + "\nThe saga " + id + " has stopped:" + journal.account(),
                    "Run: versionx saga resume " + id + ", or: versionx saga compensate " + id,
                    cause);
        }
        return new Compensation(applyContext, participants, journal).run(cause.getMessage())
                ? new VersionxException(
                        ErrorCode.SAGA_FAILED,
                        cause.getMessage() + "\nThe saga " + id + " was compensated:" + journal.account(),
                        "Fix the cause, and make a new release plan.",
                        cause)
                : Compensation.failed(applyContext, journal, cause.getMessage() + "\n");
    }
}
