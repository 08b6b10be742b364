package dev.versionx.step;

import dev.versionx.plan.Step;
import dev.versionx.state.JournalNotes;
import dev.versionx.text.TextFile;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Carries out one type of task. It holds no state: after a crash, another process calls it with the journal's notes. */
public interface TaskHandler<S extends Step.Task> {
    /**
     * Checks the step, which may come from anyone, and changes nothing. It is called before the plan's first write.
     *
     * @param planned what the files that the plan edits will be when the tasks start
     */
    PreparedTask prepare(S step, ApplyContext applyContext, Map<String, TextFile> planned);

    /** The same, for a step that remains of a run which stopped. {@code planned} has only files that are still to be written. */
    default PreparedTask resume(S step, ApplyContext applyContext, Map<String, TextFile> planned, JournalNotes notes) {
        return prepare(step, applyContext, planned);
    }

    /** Why a step that was started can no longer be rolled back, as a clause. Nothing of the run is then rolled back. */
    default Optional<String> obstacle(S step, ApplyContext applyContext, JournalNotes notes) {
        return Optional.empty();
    }

    /** Rolls back whatever has happened of a step that was started. It may be cut short, and called again. */
    default void rollBack(S step, ApplyContext applyContext, JournalNotes notes) {}

    /** Whether a permanent step may have taken effect although it failed or was cut short, as a push can. */
    default boolean mayHaveHappened(S step, ApplyContext applyContext, JournalNotes notes) {
        return false;
    }

    /** The tasks by which an undo reverses this one. With none, what it did stays. */
    default List<Step.Task> reversed(S step, ApplyContext applyContext, JournalNotes notes) {
        return List.of();
    }
}
