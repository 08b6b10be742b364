package dev.versionx.release.steps;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.plan.Step;
import dev.versionx.release.history.Readiness;
import dev.versionx.release.history.Repo;
import dev.versionx.state.Notes;
import dev.versionx.task.Scene;
import dev.versionx.text.Untrusted;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Which of a plan's commits and tags the repository has now, whoever made them. It asks no remote. */
public final class ReleaseProgress {
    private final Scene scene;
    private final Notes notes;
    private final Repo repo;
    private final Optional<ReleaseCommit> commit;
    private final Optional<String> release;
    private final Map<String, ReleaseTags.Found> tags;

    public ReleaseProgress(Scene scene, Notes notes) {
        this.scene = scene;
        this.notes = notes;
        repo = new Repo(scene.context(), scene.root());
        commit = scene.plan().steps(ReleaseTask.Commit.class).stream()
                .findFirst()
                .map(step -> new ReleaseCommit(repo, step, notes));
        release = commit.flatMap(ReleaseCommit::holdingTheRelease);
        tags = ReleaseTags.find(repo, scene.plan().steps(ReleaseTask.Tag.class), notes).stream()
                .collect(Collectors.toMap(ReleaseTags.Found::name, tag -> tag));
    }

    /** Whether the repository tells if this task is done. For any other, the journal does. */
    public static boolean covers(Step.Task task) {
        return task instanceof ReleaseTask && !task.permanent();
    }

    public boolean isDone(Step.Task task) {
        if (task instanceof ReleaseTask.Tag step) {
            ReleaseTags.Found tag = tags.get(step.name());
            return tag != null && target(step).equals(Optional.of(tag.commit()));
        } else if (task instanceof ReleaseTask.DropCommit step) {
            return !repo.isAncestor(step.commit(), "refs/heads/" + step.branch());
        } else if (task instanceof ReleaseTask.DeleteTag step) {
            return repo.resolve("refs/tags/" + step.name()).isEmpty();
        }
        return task instanceof ReleaseTask.Commit && release.isPresent();
    }

    private Optional<String> target(ReleaseTask.Tag step) {
        return Optional.ofNullable(step.commit())
                .or(() -> commit.isPresent() ? release : notes.get(TagPerformer.key(step)));
    }

    /** The labels of the plan's commit and tags that the repository lacks. */
    public List<String> missing() {
        return scene.plan().steps(Step.Task.class).stream()
                .filter(task -> covers(task) && !isDone(task))
                .map(Step.Task::label)
                .toList();
    }

    public boolean isCommitted() {
        return release.isPresent();
    }

    /** Journals the commit that holds the release, for the steps that follow and for an undo. */
    public void record() {
        release.ifPresent(id -> notes.put(CommitPerformer.COMMIT, id));
    }

    /** Throws where a commit or a push remains, and another branch is checked out. */
    public void requireBranch(List<Step.Task> remaining) {
        for (Step.Task task : remaining) {
            if (task instanceof ReleaseTask.Commit step) {
                requireBranch(step.branch());
            } else if (task instanceof ReleaseTask.Push step) {
                requireBranch(step.branch());
            }
        }
    }

    private void requireBranch(String branch) {
        if (!Readiness.branch(repo).equals(Optional.of(branch))) {
            throw new VersionxException(
                    ErrorCode.PREREQUISITES_CHANGED,
                    "The plan is for the branch " + Untrusted.quote(branch) + ", which is not checked out",
                    "Run: git switch " + Untrusted.word(branch));
        }
    }

    /** Throws where git is in the way of what remains. Each hint is what to do before the plan is applied again. */
    public void requireFinishable(List<Step.Task> remaining) {
        OtherHolders others = new OtherHolders(repo);
        if (remaining.stream().anyMatch(ReleaseTask.Commit.class::isInstance) && others.isOperationUnderWay()) {
            throw new VersionxException(
                    ErrorCode.GIT, "A merge or a rebase is under way", "Finish or abort it, as git status says.");
        }
        commit.flatMap(ReleaseCommit::own)
                .filter(id -> !commit.orElseThrow().isOnBranch(id) && ReleaseUndo.isOnRemoteBranch(repo, id))
                .ifPresent(id -> {
                    throw new VersionxException(
                            ErrorCode.GIT,
                            "The release commit " + Branches.abbreviated(id) + " has been pushed, and is not on "
                                    + Untrusted.line(commit.orElseThrow().branch(), 200),
                            "Run: git merge " + Branches.abbreviated(id));
                });
        List<String> misplaced = scene.plan().steps(ReleaseTask.Tag.class).stream()
                .filter(step -> tags.containsKey(step.name()) && remaining.contains(step) && !isDone(step))
                .map(ReleaseTask.Tag::name)
                .toList();
        if (!misplaced.isEmpty()) {
            throw new VersionxException(
                    ErrorCode.GIT,
                    "These tags are on another commit than the release: " + Readiness.some(misplaced),
                    "Unless they have been pushed, run: git tag -d "
                            + misplaced.stream().map(Untrusted::word).collect(Collectors.joining(" ")));
        }
    }
}
