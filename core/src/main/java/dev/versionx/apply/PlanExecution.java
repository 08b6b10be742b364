package dev.versionx.apply;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.PrerequisitesChangedException;
import dev.versionx.error.VersionxException;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.state.FileChange;
import dev.versionx.state.Run;
import dev.versionx.state.RunStore;
import dev.versionx.step.ApplyContext;
import dev.versionx.step.PreparedTask;
import dev.versionx.text.TextFile;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** The writes and tasks of a plan that has passed its checks, under the journal. */
final class PlanExecution {
    private final ApplyContext applyContext;
    private final List<FileChange> changes;
    private final List<PreparedTask> work;
    private final Supplier<Run> start;

    private PlanExecution(
            ApplyContext applyContext, List<FileChange> changes, List<PreparedTask> work, Supplier<Run> start) {
        this.applyContext = applyContext;
        this.changes = changes;
        this.work = work;
        this.start = start;
    }

    /** {@code planned} is what the files will be when the tasks start. */
    static PlanExecution of(ApplyContext applyContext, List<FileChange> changes, Map<String, TextFile> planned) {
        return new PlanExecution(
                applyContext,
                changes,
                applyContext.plan().steps(Step.Task.class).stream()
                        .map(task -> applyContext.registry().handler(task).prepare(task, applyContext, planned))
                        .toList(),
                () -> applyContext.state().runs().begin(applyContext.plan(), applyContext.root(), changes));
    }

    /** {@code start} marks the run as running again. */
    static PlanExecution resuming(
            ApplyContext applyContext, List<FileChange> unwritten, List<PreparedTask> remaining, Supplier<Run> start) {
        return new PlanExecution(applyContext, unwritten, remaining, start);
    }

    void run() {
        if (applyContext.plan().steps().isEmpty()) {
            return;
        }
        applyContext.context().cancellation().check();
        Run run = start.get();
        RunMarker marker = RunMarker.of(run, applyContext.root());
        try {
            perform(run, marker);
        } catch (RuntimeException e) {
            if (hasEnded(run)) {
                marker.remove();
            }
            throw e;
        }
        marker.remove();
    }

    private boolean hasEnded(Run run) {
        try {
            return applyContext.state().runs().withId(run.id()).orElseThrow().status() != Run.Status.RUNNING;
        } catch (VersionxException unreadable) {
            return false;
        }
    }

    private void perform(Run run, RunMarker marker) {
        RunStore runs = applyContext.state().runs();
        int done = run.tasksDone();
        int firstPermanent = (int) applyContext.plan().steps(Step.Task.class).stream()
                .takeWhile(task -> !task.permanent())
                .count();
        try {
            marker.write(applyContext);
            new FileBatch(applyContext, changes).write();
            for (PreparedTask next : work) {
                if (done == firstPermanent) {
                    GitFsync.sync(applyContext);
                }
                next.run(runs.notes(run));
                runs.taskDone(run);
                done++;
            }
            GitFsync.sync(applyContext);
        } catch (RuntimeException e) {
            fail(run, done, e);
            return;
        }
        try {
            recordApplied(applyContext, run);
        } catch (RuntimeException e) {
            requireStillRunning(run, e);
            fail(run, done, e);
        }
    }

    /**
     * A commit that failed in its sync may yet count when the database is next opened. A later entry settles that it does
     * not, and until there is one the files must stay as they are.
     */
    private void requireStillRunning(Run run, RuntimeException cause) {
        try {
            applyContext.state().runs().notes(run).put("unrecorded", "");
        } catch (VersionxException e) {
            throw new VersionxException(
                    e.code(),
                    cause.getMessage()
                            + "\nThe plan's steps are done, but the journal may not say so. If it does not, the next command here ends the run as one that was cut short.",
                    e.hint(),
                    cause);
        }
    }

    /** An undo ends the effect of a run, and the undo of an undo brings it back. */
    static void recordApplied(ApplyContext applyContext, Run applied) {
        Map<Run, Run.Status> others = new LinkedHashMap<>();
        for (Optional<Run> run = undoneBy(applyContext, applyContext.plan());
                run.isPresent();
                run = undoneBy(applyContext, applyContext.state().runs().planOf(run.get()))) {
            others.put(run.get(), others.size() % 2 == 0 ? Run.Status.UNDONE : Run.Status.APPLIED);
        }
        applyContext.state().runs().applied(applied, others);
    }

    private static Optional<Run> undoneBy(ApplyContext applyContext, Plan undo) {
        return undo.undoes().flatMap(id -> applyContext.state().runs().latest(applyContext.root(), id));
    }

    /** Ends the run and throws, unless the user has meanwhile done all that remained of it. */
    private void fail(Run run, int done, RuntimeException cause) {
        String message = String.valueOf(cause.getMessage());
        RunEnding ending;
        try {
            ending = RunEnding.of(new Rollback(applyContext, run, done, false), message);
        } catch (VersionxException e) {
            throw saying(
                    cause,
                    "Rolling back did not finish (" + e.getMessage() + "); the next command here will finish it.");
        }
        switch (ending.status()) {
            case APPLIED -> applyContext.context().progress().warn(message + "\n" + ending.account());
            case PARTIAL ->
                throw new VersionxException(
                        ErrorCode.APPLY_PARTIAL,
                        message + "\n" + ending.account(),
                        (cause instanceof VersionxException failure
                                                && failure.code() == ErrorCode.IO
                                                && failure.hint() != null
                                        ? failure.hint() + " "
                                        : "")
                                + ending.advice(),
                        cause);
            default -> throw saying(cause, ending.account());
        }
    }

    private static RuntimeException saying(RuntimeException cause, String result) {
        String message = cause.getMessage() + "\nThe plan was not applied. " + result;
        if (cause instanceof PrerequisitesChangedException moved) {
            return new PrerequisitesChangedException(moved.changed(), message, String.valueOf(moved.hint()));
        }
        return cause instanceof VersionxException failure
                ? new VersionxException(failure.code(), message, failure.hint(), cause)
                : cause;
    }
}
