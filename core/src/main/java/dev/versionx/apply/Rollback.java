package dev.versionx.apply;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Cancellation;
import dev.versionx.plan.Step;
import dev.versionx.state.FileChange;
import dev.versionx.state.JournalNotes;
import dev.versionx.state.Run;
import dev.versionx.step.ApplyContext;
import dev.versionx.step.GitRollback;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The way back from a run that failed or was cut short after {@code done} of its tasks. It rolls back only what is the
 * run's own and still as the run left it. The user's git may move at any moment, so it looks again after each part. It is
 * safe to repeat.
 *
 * @param unattended whether the run was dead for a time
 */
record Rollback(ApplyContext applyContext, Run run, int done, boolean unattended) {
    sealed interface Result {}

    record RolledBack(String sentence) implements Result {}

    /** Someone has built on the run. {@code done} is how many of its tasks still stand. */
    record Refused(String obstacle, int done) implements Result {}

    /** The cancellation that ended the run must not also end its rollback. */
    Rollback {
        applyContext = applyContext.with(applyContext.context().withCancellation(new Cancellation()));
    }

    /** There is none once a permanent task has happened. */
    boolean isPossible() {
        List<Step.Task> started = started();
        return IntStream.range(0, started.size()).noneMatch(at -> {
            Step.Task task = started.get(at);
            return task.permanent()
                    && (at < done
                            || applyContext.registry().handler(task).mayHaveHappened(task, applyContext, notes()));
        });
    }

    /** What someone has done with the run's work that a rollback would harm, as a clause. */
    Optional<String> obstacle() {
        return obstacle(refs(), new CommittedFiles(applyContext, notes().journal()));
    }

    private Optional<String> obstacle(GitRollback refs, CommittedFiles files) {
        return refs.obstacle(unattended)
                .or(() -> started().stream()
                        .flatMap(task ->
                                applyContext.registry().handler(task).obstacle(task, applyContext, notes()).stream())
                        .findFirst())
                .or(() -> files.obstacle(refs.headWithoutTheRun(), !refs.hasStaged()));
    }

    /** Rolls back the commit and tags, the other tasks, and then each file that still holds what the run wrote. */
    Result rollBack(String cause) {
        GitRollback refs = refs();
        List<FileChange> journal = notes().journal();
        CommittedFiles files = new CommittedFiles(applyContext, journal);
        Optional<String> obstacle = obstacle(refs, files).or(() -> rollBackRefs(refs));
        if (obstacle.isPresent()) {
            return new Refused(obstacle.get(), done);
        }
        List<Step.Task> started = new ArrayList<>(started());
        Collections.reverse(started);
        started.forEach(task -> applyContext.registry().handler(task).rollBack(task, applyContext, notes()));
        refs.unstage();
        obstacle = started.isEmpty() ? Optional.empty() : files.obstacle("HEAD", true);
        if (obstacle.isPresent()) {
            return new Refused(obstacle.get(), 0);
        }
        List<String> unwritten = new FileBatch(applyContext, journal)
                .unwritten().stream().map(FileChange::path).toList();
        List<String> edited = new FileBatch(applyContext, journal).restore();
        obstacle = files.obstacle("HEAD", true);
        if (obstacle.isPresent()) {
            List<FileChange> reverted = new FileBatch(applyContext, journal)
                    .unwritten().stream()
                            .filter(change -> !unwritten.contains(change.path()))
                            .toList();
            new FileBatch(applyContext, reverted).write();
            return new Refused(obstacle.get(), 0);
        }
        GitFsync.sync(applyContext);
        String sentence = Stream.of(Stream.of(describe(edited)), files.remarks(), refs.remarks())
                .flatMap(part -> part)
                .collect(Collectors.joining(" "));
        applyContext.state().runs().end(run, Run.Status.ROLLED_BACK, edited.isEmpty() ? cause : sentence + " " + cause);
        return new RolledBack(sentence);
    }

    /** It fails where a ref has moved since it was read, and what moved it then decides. */
    private Optional<String> rollBackRefs(GitRollback refs) {
        try {
            return refs.rollBack();
        } catch (VersionxException moved) {
            return obstacle().or(() -> refs().rollBack());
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
        return applyContext.plan().steps(Step.Task.class).stream()
                .limit(done + 1L)
                .toList();
    }

    private GitRollback refs() {
        return applyContext.registry().gitRollback(applyContext, notes());
    }

    private JournalNotes notes() {
        return applyContext.state().runs().notes(run);
    }
}
