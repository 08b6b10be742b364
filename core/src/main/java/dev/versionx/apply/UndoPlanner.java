package dev.versionx.apply;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.PrerequisitesChangedException;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.plan.Kind;
import dev.versionx.plan.Plan;
import dev.versionx.plan.PlanDraft;
import dev.versionx.plan.Prereqs;
import dev.versionx.plan.ReleaseEdit;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.plan.ShellStep;
import dev.versionx.plan.Step;
import dev.versionx.state.FileChange;
import dev.versionx.state.JournalNotes;
import dev.versionx.state.Run;
import dev.versionx.state.StateStore;
import dev.versionx.step.ApplyContext;
import dev.versionx.step.StepRegistry;
import dev.versionx.text.TextFile;
import dev.versionx.workspace.PlanProposal;
import dev.versionx.workspace.PlannedEdits;
import dev.versionx.workspace.Prerequisites;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Plans the reverse of a plan that ran here. */
public final class UndoPlanner {
    private UndoPlanner() {}

    /** With no id, it takes the last run that is still in effect, so that each undo goes one further back. */
    public static PlanProposal plan(
            Context context, StateStore state, Path root, StepRegistry registry, @Nullable String planId) {
        Run run = planId == null
                ? last(state, root)
                : runOf(state, root, state.plans().get(planId));
        Plan original = state.runs().planOf(run);
        List<Step.Edit> steps = new ArrayList<>(original.steps(Step.Edit.class));
        Collections.reverse(steps);
        // A manifest may have been edited elsewhere since. A patch is right only for the very text that it made.
        List<String> changed = new ArrayList<>(changedSince(root, state.runs().journal(run)));
        changed.removeIf(path -> steps.stream().noneMatch(step -> step.path().equals(path) && !findsItsPlace(step)));
        FileSnapshot files = new FileSnapshot(root);
        steps.forEach(step -> files.read(step.path()));
        original.steps(ShellStep.class).forEach(step -> step.reads().forEach(files::read));
        List<Step.InstallDependencies> reinstalls = UndoInstalls.of(context, state, root, original);
        reinstalls.forEach(step -> step.reads().forEach(files::read));
        PlannedEdits edits = new PlannedEdits(files.filesRead());
        for (Step.Edit step : steps) {
            if (!changed.contains(step.path())
                    && files.attempt(() -> reverse(edits, step.reversed(), registry))
                            .isEmpty()) {
                changed.add(step.path());
            }
        }
        if (!changed.isEmpty()
                && differing(root, state.runs().journal(run), FileChange::before)
                        .isEmpty()) {
            throw new PrerequisitesChangedException(
                    changed,
                    "The files of the plan " + original.id().abbreviated() + " are already as they were before it",
                    "To undo an earlier plan, give its id from: versionx history");
        } else if (!changed.isEmpty()) {
            throw new PrerequisitesChangedException(
                    changed,
                    "The plan " + original.id().abbreviated()
                            + " cannot be undone, since these have changed since it ran: " + String.join(", ", changed),
                    "Undo the later changes first, or use git.");
        }
        List<Step> all = new ArrayList<>(edits.steps());
        List<String> notes = new ArrayList<>();
        List<Step.Task> tasks = original.steps(Step.Task.class);
        ApplyContext applied = new ApplyContext(context, state, root, original, registry);
        JournalNotes journal = state.runs().notes(run);
        all.addAll(
                registry.gitUndo(applied, tasks.stream().limit(run.tasksDone()).toList(), journal, notes));
        for (int at = Math.min(run.tasksDone(), tasks.size()) - 1; at >= 0; at--) {
            Step.Task task = tasks.get(at);
            if (task instanceof ReleaseTask || UndoInstalls.cover(original, reinstalls, task)) {
                continue;
            }
            List<Step.Task> reversed = registry.handler(task).reversed(task, applied, journal);
            all.addAll(reversed);
            if (reversed.isEmpty()) {
                notes.add("Not taken back: " + task.label() + ".");
            }
        }
        UndoInstalls.inMembers(all).ifPresent(all::add);
        all.addAll(reinstalls);
        return new PlanProposal(
                new PlanDraft(
                        Kind.UNDO, "Undo: " + run.summary(), all, List.of(), notes, original.id(), original.root()),
                edits.prerequisites());
    }

    private static boolean findsItsPlace(Step.Edit step) {
        return step instanceof Step.SetDependency
                || step instanceof ReleaseEdit.SetVersion
                || step instanceof ReleaseEdit.SetRanges;
    }

    private static PlannedEdits reverse(PlannedEdits edits, Step.Edit reversed, StepRegistry registry) {
        edits.add(reversed, registry.handler(reversed));
        return edits;
    }

    /** The files whose text is no longer what a run left. */
    static List<String> changedSince(Path root, List<FileChange> journal) {
        return differing(root, journal, FileChange::after);
    }

    private static List<String> differing(
            Path root, List<FileChange> journal, Function<FileChange, Optional<byte[]>> side) {
        return journal.stream()
                .map(change -> new Prereqs.File(
                        change.path(),
                        side.apply(change)
                                .map(bytes ->
                                        TextFile.decode(change.path(), bytes).digest())
                                .orElse(null)))
                .filter(file -> !Prerequisites.holds(root, file))
                .map(Prereqs.File::path)
                .toList();
    }

    private static Run last(StateStore state, Path root) {
        return state.runs().lastInEffect(root).orElseThrow(() -> nothing("There is nothing to undo in " + root));
    }

    private static Run runOf(StateStore state, Path root, Plan plan) {
        return state.runs()
                .latest(root, plan.id())
                .filter(run -> run.status() == Run.Status.APPLIED || run.status() == Run.Status.PARTIAL)
                .orElseThrow(() -> nothing("The plan " + plan.id().abbreviated() + " is not in effect in " + root));
    }

    private static VersionxException nothing(String message) {
        return new VersionxException(ErrorCode.NOT_FOUND, message, "See what ran here with: versionx history");
    }
}
