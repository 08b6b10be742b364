package dev.versionx.apply;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.PrerequisitesChangedException;
import dev.versionx.error.VersionxException;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.state.FileChange;
import dev.versionx.state.Run;
import dev.versionx.state.Runs;
import dev.versionx.task.Scene;
import dev.versionx.task.Work;
import dev.versionx.text.TextFile;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The writes and tasks of a plan that has passed its checks, under the journal. */
final class Execution {
    private final Scene scene;
    private final List<FileChange> changes;
    private final List<Work> work;
    private final @Nullable Run resumed;

    private Execution(Scene scene, List<FileChange> changes, Map<String, TextFile> planned, @Nullable Run resumed) {
        this.scene = scene;
        this.changes = changes;
        this.resumed = resumed;
        this.work = scene.plan().steps(Step.Task.class).stream()
                .skip(resumed == null ? 0 : resumed.tasksDone())
                .map(task -> Handlers.of(task).prepare(task, scene, planned))
                .toList();
    }

    /** {@code planned} is what the files will be when the tasks start. */
    static Execution of(Scene scene, List<FileChange> changes, Map<String, TextFile> planned) {
        return new Execution(scene, changes, planned, null);
    }

    static Execution resuming(Scene scene, Run run) {
        return new Execution(scene, List.of(), Map.of(), run);
    }

    void run() {
        if (scene.plan().steps().isEmpty()) {
            return;
        }
        scene.context().cancellation().check();
        Runs runs = scene.state().runs();
        Run run = resumed != null ? resumed : runs.begin(scene.plan(), scene.root(), changes);
        int done = run.tasksDone();
        int firstPermanent = (int) scene.plan().steps(Step.Task.class).stream()
                .takeWhile(task -> !task.permanent())
                .count();
        try {
            new Batch(scene, changes).write();
            for (Work next : work) {
                if (done == firstPermanent) {
                    GitWrites.sync(scene);
                }
                next.run(runs.notes(run));
                runs.taskDone(run);
                done++;
            }
            GitWrites.sync(scene);
        } catch (RuntimeException e) {
            throw fail(run, done, e);
        }
        try {
            runs.applied(run, undoneRuns());
        } catch (RuntimeException e) {
            requireStillRunning(run, e);
            throw fail(run, done, e);
        }
    }

    /**
     * A commit that failed in its sync may yet count when the database is next opened. A later entry settles that it does
     * not, and until there is one the files must stay as they are.
     */
    private void requireStillRunning(Run run, RuntimeException cause) {
        try {
            scene.state().runs().notes(run).put("unrecorded", "");
        } catch (VersionxException e) {
            throw new VersionxException(
                    e.code(),
                    cause.getMessage()
                            + "\nThe plan's steps are done, but the journal may not say so. If it does not, the next command here ends the run as one that was cut short.",
                    e.hint(),
                    cause);
        }
    }

    private RuntimeException fail(Run run, int done, RuntimeException cause) {
        Retreat retreat = new Retreat(scene, run, done);
        return retreat.isPossible() ? rollBack(retreat, cause) : stop(run, done, cause);
    }

    /** An undo ends the effect of a run, and the undo of an undo brings it back. */
    private Map<Run, Run.Status> undoneRuns() {
        Map<Run, Run.Status> runs = new LinkedHashMap<>();
        for (Optional<Run> run = undoneBy(scene.plan());
                run.isPresent();
                run = undoneBy(scene.state().runs().planOf(run.get()))) {
            runs.put(run.get(), runs.size() % 2 == 0 ? Run.Status.UNDONE : Run.Status.APPLIED);
        }
        return runs;
    }

    private Optional<Run> undoneBy(Plan undo) {
        return undo.undoes().flatMap(id -> scene.state().runs().latest(scene.root(), id));
    }

    private RuntimeException rollBack(Retreat retreat, RuntimeException cause) {
        String result;
        try {
            result = retreat.rollBack(changes, String.valueOf(cause.getMessage()));
        } catch (VersionxException e) {
            result = "Rolling back did not finish (" + e.getMessage() + "); the next command here will finish it.";
        }
        if (cause instanceof VersionxException failure && !(cause instanceof PrerequisitesChangedException)) {
            return new VersionxException(
                    failure.code(),
                    failure.getMessage() + "\nThe plan was not applied. " + result,
                    failure.hint(),
                    cause);
        }
        return cause;
    }

    private VersionxException stop(Run run, int done, RuntimeException cause) {
        try {
            scene.state().runs().end(run, Run.Status.PARTIAL, cause.getMessage());
        } catch (VersionxException e) {
            // The next command's recovery comes to the same end, and the user still needs to hear what is done.
            cause.addSuppressed(e);
        }
        List<Step> steps = scene.plan().steps();
        int next = scene.plan().steps(Step.Edit.class).size() + done;
        return new VersionxException(
                ErrorCode.APPLY_PARTIAL,
                cause.getMessage() + "\nDone: " + describe(steps.subList(0, next)) + "\nRemaining: "
                        + describe(steps.subList(next, steps.size())),
                (cause instanceof VersionxException failure && failure.code() == ErrorCode.IO && failure.hint() != null
                                ? failure.hint() + " "
                                : "")
                        + "Mend the cause, and finish with: versionx apply "
                        + scene.plan().id().abbreviated(),
                cause);
    }

    private static String describe(List<Step> steps) {
        return steps.stream()
                .map(step -> step instanceof Step.Task task ? task.label() : ((Step.Edit) step).path())
                .distinct()
                .collect(Collectors.joining(", "));
    }
}
