package dev.versionx.apply;

import dev.versionx.error.PrerequisitesChangedException;
import dev.versionx.git.RepositoryChecks;
import dev.versionx.plan.Plan;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.plan.Step;
import dev.versionx.state.FileChange;
import dev.versionx.state.JournalNotes;
import dev.versionx.state.Run;
import dev.versionx.step.ApplyContext;
import dev.versionx.step.GitProgress;
import dev.versionx.step.PreparedTask;
import dev.versionx.text.TextFile;
import dev.versionx.workspace.PlannedEdits;
import dev.versionx.workspace.Prerequisites;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What remains of a run that stopped. The files and the repository say so, and not the journal alone: the user may have
 * done a step by hand, or reverted one. Making one changes nothing, and asks no remote.
 */
final class PartialRunResumption {
    private final ApplyContext applyContext;
    private final Plan plan;
    private final Run run;
    private final JournalNotes notes;
    private final GitProgress release;
    private final List<Step.Task> tasks;
    private final int done;
    private final List<FileChange> unwritten;
    private final List<String> edited;

    PartialRunResumption(ApplyContext applyContext, Run run) {
        this(applyContext, run, run.tasksDone());
    }

    PartialRunResumption(ApplyContext applyContext, Run run, int journalled) {
        this.applyContext = applyContext;
        this.plan = applyContext.plan();
        this.run = run;
        notes = applyContext.state().runs().notes(run);
        release = applyContext.registry().gitProgress(applyContext, notes);
        tasks = plan.steps(Step.Task.class);
        done = countDone(journalled);
        boolean onlyGitRemains = remainingTasks().stream()
                .allMatch(task -> task instanceof ReleaseTask && !(task instanceof ReleaseTask.Publish));
        List<FileChange> journal = release.isCommitted() && onlyGitRemains ? List.of() : notes.journal();
        unwritten = done == 0 ? new FileBatch(applyContext, journal).unwritten() : List.of();
        edited = new ArrayList<>(UndoPlanner.changedSince(applyContext.root(), journal));
        unwritten.forEach(change -> edited.remove(change.path()));
        if (onlyGitRemains && !edited.isEmpty()) {
            new CommittedFiles(applyContext, journal).committed("HEAD").forEach(change -> edited.remove(change.path()));
        }
    }

    /** Nothing is done again from before a permanent task that has finished. */
    private int countDone(int journalled) {
        if (tasks.stream().limit(journalled).anyMatch(Step.Task::permanent)) {
            return journalled;
        }
        int count = 0;
        while (count < tasks.size()
                && (GitProgress.covers(tasks.get(count)) ? release.isDone(tasks.get(count)) : count < journalled)) {
            count++;
        }
        return count;
    }

    private List<Step.Task> remainingTasks() {
        return tasks.subList(done, tasks.size());
    }

    /** Whether nothing at all remains. */
    boolean isComplete() {
        return done == tasks.size() && unwritten.isEmpty() && edited.isEmpty();
    }

    /** Whether a file is neither as the run left it, nor one that it can still write. */
    boolean hasEditedFiles() {
        return !edited.isEmpty();
    }

    /** Brings the journal in line with what stands. */
    void record() {
        release.record();
        applyContext.state().runs().setTasksDone(run, done);
    }

    /** Throws where what remains cannot be done. */
    void check() {
        release.requireBranch(remainingTasks());
        List<String> changed = new ArrayList<>(edited);
        Prerequisites.changed(applyContext.context(), applyContext.root(), plan.prereqs()).stream()
                .filter(path -> !plan.paths().contains(path) && !path.equals("HEAD"))
                .forEach(changed::add);
        if (!changed.isEmpty()) {
            throw new PrerequisitesChangedException(
                    changed,
                    "The plan cannot be finished, since these have changed: " + RepositoryChecks.some(changed),
                    switch (plan.kind()) {
                        case RELEASE ->
                            "Commit or discard what is uncommitted, and plan the rest with: versionx release";
                        case UPDATE, SYNC -> "Bring the workspace in line with its manifests with: versionx sync";
                        default -> "Make a new plan in this workspace.";
                    });
        }
        release.requireFinishable(remainingTasks());
    }

    /** The steps that the policy is to judge. */
    List<Step> steps() {
        return unwritten.isEmpty() ? List.copyOf(remainingTasks()) : plan.steps();
    }

    /** What those steps make of the files, from how they were before the run. */
    PlannedEdits edits() {
        Map<String, Optional<TextFile>> before = new HashMap<>();
        PlannedEdits edits = new PlannedEdits(before);
        if (!unwritten.isEmpty()) {
            notes.journal()
                    .forEach(change -> before.put(
                            change.path(), change.before().map(bytes -> TextFile.decode(change.path(), bytes))));
            plan.steps(Step.Edit.class)
                    .forEach(step -> edits.add(step, applyContext.registry().handler(step)));
        }
        return edits;
    }

    PlanExecution execution() {
        check();
        Map<String, TextFile> planned = edits().planned();
        List<PreparedTask> work = remainingTasks().stream()
                .map(task -> GitProgress.covers(task) && release.isDone(task)
                        ? (PreparedTask) unused -> {}
                        : applyContext.registry().handler(task).resume(task, applyContext, planned, notes))
                .toList();
        return PlanExecution.resuming(applyContext, unwritten, work, () -> {
            release.record();
            applyContext.state().runs().resume(run, done);
            return applyContext.state().runs().withId(run.id()).orElseThrow();
        });
    }

    /** Two lines: what is done, and what remains. */
    String account() {
        List<String> toWrite = unwritten.stream().map(FileChange::path).toList();
        return "Done: "
                + list(
                        plan.paths().stream().filter(path -> !toWrite.contains(path) && !edited.contains(path)),
                        tasks.subList(0, done))
                + "\nRemaining: " + list(toWrite.stream(), remainingTasks());
    }

    private static String list(Stream<String> paths, List<Step.Task> tasks) {
        String list = Stream.concat(paths, tasks.stream().map(Step.Task::label))
                .distinct()
                .collect(Collectors.joining(", "));
        return list.isEmpty() ? "nothing" : list;
    }
}
