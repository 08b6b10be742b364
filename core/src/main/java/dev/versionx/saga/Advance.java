package dev.versionx.saga;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.fleet.Seat;
import dev.versionx.task.Scene;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/** The way forwards: commit and tag everywhere, then push everywhere, then record. It starts wherever the journal and the remotes stand. */
record Advance(Scene scene, List<Party> parties, Journal journal) {
    void run() {
        forEach(this::build);
        forEach(this::push);
        try {
            journal.stand(Progression.Standing.RELEASED, null);
        } catch (VersionxException e) {
            String id = scene.plan().id().abbreviated();
            throw new VersionxException(
                    ErrorCode.SAGA_FAILED,
                    "The saga " + id + " is pushed in every member, and that could not be recorded: " + e.getMessage(),
                    "Fix the cause, and run: versionx saga resume " + id,
                    e);
        }
    }

    private void forEach(Consumer<Party> step) {
        for (Party party : parties) {
            try {
                step.accept(party);
            } catch (VersionxException e) {
                throw fail(party, Seat.named(party.name(), e));
            }
        }
    }

    private void build(Party party) {
        Progression.Entry entry = journal.of(party.name());
        Progression.Offer earlier = entry.offer();
        // What has reached the remote must not be made a second time.
        if (earlier == null
                || (entry.step() != Progression.Stage.PUSHED
                        && !party.branch().look().holdsAny(earlier))) {
            journal.reach(party, Progression.Stage.COMMITTING);
            Progression.Offer offer = party.build(journal);
            journal.put(journal.of(party.name()).offering(offer));
        } else if (entry.step() != Progression.Stage.PUSHED) {
            journal.reach(party, Progression.Stage.PUSHING);
        }
    }

    private void push(Party party) {
        Progression.Entry entry = journal.of(party.name());
        Progression.Offer offer = Objects.requireNonNull(entry.offer());
        if (entry.step() == Progression.Stage.PUSHED) {
            return;
        }
        Branch.Sight sight = party.branch().look();
        if (!sight.holdsAll(offer)) {
            scene.context().progress().report("Pushing " + party.name());
            journal.reach(party, Progression.Stage.PUSHING);
            try {
                party.branch().push(offer, sight);
            } catch (VersionxException e) {
                // The push may have landed, and only its answer been lost.
                Branch.Sight after = party.branch().look();
                if (!after.holdsAll(offer)) {
                    journal.reach(
                            party, after.holdsAny(offer) ? Progression.Stage.PUSHED : Progression.Stage.COMMITTED);
                    throw e;
                }
            }
        }
        journal.reach(party, Progression.Stage.PUSHED);
        party.pushed(offer);
    }

    /** With a push in doubt, or after the user's own interrupt, the choice between the two ends is left to a person. */
    private VersionxException fail(Party party, VersionxException cause) {
        String id = scene.plan().id().abbreviated();
        Progression.Entry entry = journal.of(party.name());
        if (cause.code() == ErrorCode.CANCELLED || entry.inDoubt()) {
            journal.stand(Progression.Standing.RUNNING, cause.getMessage());
            return new VersionxException(
                    ErrorCode.SAGA_FAILED,
                    cause.getMessage() + "\nThe saga " + id + " has stopped:" + journal.account(),
                    "Run: versionx saga resume " + id + ", or: versionx saga compensate " + id,
                    cause);
        }
        return new Compensation(scene, parties, journal).run(cause.getMessage())
                ? new VersionxException(
                        ErrorCode.SAGA_FAILED,
                        cause.getMessage() + "\nThe saga " + id + " was compensated:" + journal.account(),
                        "Fix the cause, and make a new release plan.",
                        cause)
                : Compensation.failed(scene, journal, cause.getMessage() + "\n");
    }
}
