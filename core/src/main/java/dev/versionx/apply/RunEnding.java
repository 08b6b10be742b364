package dev.versionx.apply;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.PrerequisitesChangedException;
import dev.versionx.error.VersionxException;
import dev.versionx.state.Run;
import dev.versionx.step.ApplyContext;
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
    static RunEnding of(Rollback rollback, String cause) {
        if (!rollback.isPossible()) {
            return stop(rollback, rollback.done(), cause, null);
        }
        Rollback.Result result = rollback.rollBack(cause);
        return result instanceof Rollback.Refused refused
                ? stop(rollback, refused.done(), cause, refused.obstacle())
                : new RunEnding(Run.Status.ROLLED_BACK, ((Rollback.RolledBack) result).sentence(), "");
    }

    private static RunEnding stop(Rollback rollback, int done, String cause, @Nullable String obstacle) {
        ApplyContext applyContext = rollback.applyContext();
        Run run = rollback.run();
        String kept = obstacle == null ? "" : "It is not rolled back, since " + obstacle + ".\n";
        new FileBatch(applyContext, applyContext.state().runs().journal(run)).discardStaged();
        PartialRunResumption rest = new PartialRunResumption(applyContext, run, done);
        if (rest.isComplete() && (obstacle != null || rollback.unattended())) {
            rest.record();
            GitFsync.sync(applyContext);
            PlanExecution.recordApplied(applyContext, run);
            return new RunEnding(Run.Status.APPLIED, kept + "All its steps are done, so it counts as applied.", "");
        }
        try {
            rest.record();
            applyContext.state().runs().end(run, Run.Status.PARTIAL, kept + cause);
        } catch (VersionxException unrecorded) {
            // The next command's recovery comes to the same end, and the user still needs to hear what is done.
        }
        return stopped(rollback, rest, kept + rest.account());
    }

    private static RunEnding stopped(Rollback rollback, PartialRunResumption rest, String account) {
        String command = "versionx apply " + rollback.run().planId().abbreviated();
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
                (rollback.unattended() ? "Finish it with: " : "Fix the cause, and finish with: ") + command);
    }
}
