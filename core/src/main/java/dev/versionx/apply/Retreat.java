package dev.versionx.apply;

import dev.versionx.host.Cancellation;
import dev.versionx.plan.Step;
import dev.versionx.state.FileChange;
import dev.versionx.state.Notes;
import dev.versionx.state.Run;
import dev.versionx.task.Scene;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** The way back from a run that failed or was cut short after {@code done} of its tasks. It is safe to repeat. */
record Retreat(Scene scene, Run run, int done) {
    /** There is none once a permanent task has happened. */
    boolean isPossible() {
        List<Step.Task> started = started();
        return IntStream.range(0, started.size()).noneMatch(at -> {
            Step.Task task = started.get(at);
            return task.permanent() && (at < done || Handlers.of(task).mayHaveHappened(task, calm(), notes()));
        });
    }

    /** Takes back the tasks, then each file that still holds what the run wrote, and says in a sentence how that went. */
    String rollBack(List<FileChange> journal, String cause) {
        List<Step.Task> started = new ArrayList<>(started());
        Collections.reverse(started);
        started.forEach(task -> Handlers.of(task).rollBack(task, calm(), notes()));
        List<String> edited = new Batch(scene, journal).takeBack();
        GitWrites.sync(scene);
        String result = edited.isEmpty()
                ? "Its changes were rolled back."
                : "Its changes were rolled back, except in what has been edited since: " + String.join(", ", edited)
                        + ".";
        scene.state().runs().end(run, Run.Status.ROLLED_BACK, edited.isEmpty() ? cause : result + " " + cause);
        return result;
    }

    /** The journal counts finished tasks, so the next one may have started. */
    private List<Step.Task> started() {
        return scene.plan().steps(Step.Task.class).stream().limit(done + 1L).toList();
    }

    /** The cancellation that ended the run must not also end its rollback. */
    private Scene calm() {
        return new Scene(
                scene.context().withCancellation(new Cancellation()), scene.state(), scene.root(), scene.plan());
    }

    private Notes notes() {
        return scene.state().runs().notes(run);
    }
}
