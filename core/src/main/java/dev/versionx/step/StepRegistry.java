package dev.versionx.step;

import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.state.JournalNotes;
import java.util.List;
import java.util.stream.Stream;

/** Finds the registration of a step. Commits and tags are also looked at together, since git moves them together. */
public interface StepRegistry {
    StepType<Step, ?> typeOf(Step step);

    GitProgress gitProgress(ApplyContext applyContext, JournalNotes notes);

    GitRollback gitRollback(ApplyContext applyContext, JournalNotes notes);

    /** The tasks that undo the commit, tags, push and publishing among {@code done}. What stays is said in {@code remarks}. */
    List<Step.Task> gitUndo(ApplyContext applyContext, List<Step.Task> done, JournalNotes notes, List<String> remarks);

    @SuppressWarnings("unchecked") // StepType.edit pairs each type with its handler.
    default EditHandler<Step.Edit> handler(Step.Edit step) {
        return (EditHandler<Step.Edit>) typeOf(step).handler();
    }

    @SuppressWarnings("unchecked") // StepType.task pairs each type with its handler.
    default TaskHandler<Step.Task> handler(Step.Task step) {
        return (TaskHandler<Step.Task>) typeOf(step).handler();
    }

    default Stream<ChangeLine> lines(Step step, boolean hunks) {
        Stream<ChangeLine> lines = typeOf(step).description().lines(step, hunks);
        return step instanceof Step.Task task && task.permanent() ? lines.map(ChangeLine::asPermanent) : lines;
    }

    /** The model that every view of a plan draws from: its steps' lines, and then what it holds back. */
    default List<ChangeLine> lines(Plan plan, boolean hunks) {
        return Stream.concat(
                        plan.steps().stream().flatMap(step -> lines(step, hunks)),
                        plan.heldBack().stream().map(ChangeLine::of))
                .toList();
    }
}
