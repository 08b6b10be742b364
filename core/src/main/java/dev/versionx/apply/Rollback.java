package dev.versionx.apply;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Cancellation;
import dev.versionx.plan.Step;
import dev.versionx.release.steps.ReleaseRefs;
import dev.versionx.state.FileChange;
import dev.versionx.state.JournalNotes;
import dev.versionx.state.Run;
import dev.versionx.step.ApplyContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The way back from a run that failed or was cut short after {@code done} of its tasks. It takes back only what is the
 * run's own and still as the run left it. The user's git may move at any moment, so it looks again after each part. It is
 * safe to repeat.
 *
 * @param unattended whether the run was dead for a time
 */
record Rollback(ApplyContext scene, Run run, int done, boolean unattended) {
    sealed interface Result {}

    record RolledBack(String sentence) implements Result {}

    /** Someone has built on the run. {@code done} is how many of its tasks still stand. */
    record Refused(String obstacle, int done) implements Result {}

    /** The cancellation that ended the run must not also end its rollback. */
    Rollback {
        scene = new ApplyContext(
                scene.context().withCancellation(new Cancellation()), scene.state(), scene.root(), scene.plan());
    }

    /** There is none once a permanent task has happened. */
    boolean isPossible() {
        List<Step.Task> started = started();
        return IntStream.range(0, started.size()).noneMatch(at -> {
            Step.Task task = started.get(at);
            return task.permanent() && (at < done || Handlers.of(task).mayHaveHappened(task, scene, notes()));
        });
    }

    /** What someone has done with the run's work that a rollback would harm, as a clause. */
    Optional<String> obstacle() {
        return obstacle(new ReleaseRefs(scene, notes()), new CommittedFiles(scene, notes().journal()));
    }

    private Optional<String> obstacle(ReleaseRefs refs, CommittedFiles files) {
        return refs.obstacle(unattended)
                .or(() -> started().stream()
                        .flatMap(task -> Handlers.of(task).obstacle(task, scene, notes()).stream())
                        .findFirst())
                .or(() -> files.obstacle(refs.headWithoutTheRun(), !refs.hasStaged()));
    }

    /** Takes back the commit and tags, the other tasks, and then each file that still holds what the run wrote. */
    Result rollBack(String cause) {
        ReleaseRefs refs = new ReleaseRefs(scene, notes());
        List<FileChange> journal = notes().journal();
        CommittedFiles files = new CommittedFiles(scene, journal);
        Optional<String> obstacle = obstacle(refs, files).or(() -> takeBack(refs));
        if (obstacle.isPresent()) {
            return new Refused(obstacle.get(), done);
        }
        List<Step.Task> started = new ArrayList<>(started());
        Collections.reverse(started);
        started.forEach(task -> Handlers.of(task).rollBack(task, scene, notes()));
        refs.unstage();
        obstacle = started.isEmpty() ? Optional.empty() : files.obstacle("HEAD", true);
        if (obstacle.isPresent()) {
            return new Refused(obstacle.get(), 0);
        }
        List<String> unwritten = new FileBatch(scene, journal)
                .unwritten().stream().map(FileChange::path).toList();
        List<String> edited = new FileBatch(scene, journal).takeBack();
        obstacle = files.obstacle("HEAD", true);
        if (obstacle.isPresent()) {
            List<FileChange> reverted = new FileBatch(scene, journal)
                    .unwritten().stream()
                            .filter(change -> !unwritten.contains(change.path()))
                            .toList();
            new FileBatch(scene, reverted).write();
            return new Refused(obstacle.get(), 0);
        }
        GitFsync.sync(scene);
        String sentence = Stream.of(Stream.of(describe(edited)), files.remarks(), refs.remarks())
                .flatMap(part -> part)
                .collect(Collectors.joining(" "));
        scene.state().runs().end(run, Run.Status.ROLLED_BACK, edited.isEmpty() ? cause : sentence + " " + cause);
        return new RolledBack(sentence);
    }

    /** It fails where a ref has moved since it was read, and what moved it then decides. */
    private Optional<String> takeBack(ReleaseRefs refs) {
        try {
            return refs.takeBack();
        } catch (VersionxException moved) {
            return obstacle().or(() -> new ReleaseRefs(scene, notes()).takeBack());
        }
    }

    private static String describe(List<String> edited) {
        return edited.isEmpty()
                ? "Its changes were rolled back."
                : "Its changes were rolled back, except in what has been edited since: " + String.join(", ", edited)
                        + ". The plan's change may still be there.";
    }

    /** The journal counts finished tasks, so the next one may have started. */
    private List<Step.Task> started() {
        return scene.plan().steps(Step.Task.class).stream().limit(done + 1L).toList();
    }

    private JournalNotes notes() {
        return scene.state().runs().notes(run);
    }
}
