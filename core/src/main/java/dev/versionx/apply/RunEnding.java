package dev.versionx.apply;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.PrerequisitesChangedException;
import dev.versionx.error.VersionxException;
import dev.versionx.state.Run;
import dev.versionx.task.Scene;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How a run that failed or was cut short has ended: rolled back, stopped where it is, or found to be complete.
 *
 * @param account what stands
 * @param advice for a run that stopped, the way on, which has been checked against the workspace
 */
record RunEnding(Run.Status status, String account, String advice) {
    /** Ends the run in the journal too. Where this throws, it is still running there, for the next command to end. */
    static RunEnding of(Retreat retreat, String cause) {
        if (!retreat.isPossible()) {
            return stop(retreat, retreat.done(), cause, null);
        }
        Retreat.Result result = retreat.rollBack(cause);
        return result instanceof Retreat.Refused refused
                ? stop(retreat, refused.done(), cause, refused.obstacle())
                : new RunEnding(Run.Status.ROLLED_BACK, ((Retreat.RolledBack) result).sentence(), "");
    }

    private static RunEnding stop(Retreat retreat, int done, String cause, @Nullable String obstacle) {
        Scene scene = retreat.scene();
        Run run = retreat.run();
        String kept = obstacle == null ? "" : "It is not rolled back, since " + obstacle + ".\n";
        new Batch(scene, scene.state().runs().journal(run)).discardStaged();
        Resumption rest = new Resumption(scene, run, done);
        if (rest.isComplete() && (obstacle != null || retreat.unattended())) {
            rest.record();
            GitWrites.sync(scene);
            Execution.recordApplied(scene, run);
            return new RunEnding(Run.Status.APPLIED, kept + "All its steps are done, so it counts as applied.", "");
        }
        try {
            rest.record();
            scene.state().runs().end(run, Run.Status.PARTIAL, kept + cause);
        } catch (VersionxException unrecorded) {
            // The next command's recovery comes to the same end, and the user still needs to hear what is done.
        }
        return stopped(retreat, rest, kept + rest.account());
    }

    private static RunEnding stopped(Retreat retreat, Resumption rest, String account) {
        String command = "versionx apply " + retreat.run().planId().abbreviated();
        try {
            rest.execution();
        } catch (PrerequisitesChangedException e) {
            return new RunEnding(Run.Status.PARTIAL, account + "\n" + e.getMessage(), String.valueOf(e.hint()));
        } catch (VersionxException e) {
            if (e.code() != ErrorCode.IO) {
                String first = Objects.requireNonNullElse(e.hint(), "Fix that.");
                return new RunEnding(
                        Run.Status.PARTIAL, account + "\n" + e.getMessage(), first + "\nThen finish with: " + command);
            }
        }
        return new RunEnding(
                Run.Status.PARTIAL,
                account,
                (retreat.unattended() ? "Finish it with: " : "Mend the cause, and finish with: ") + command);
    }
}
