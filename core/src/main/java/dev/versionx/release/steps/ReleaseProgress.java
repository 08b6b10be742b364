package dev.versionx.release.steps;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.git.GitRepository;
import dev.versionx.git.RepositoryChecks;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.plan.Step;
import dev.versionx.state.JournalNotes;
import dev.versionx.step.ApplyContext;
import dev.versionx.step.GitProgress;
import dev.versionx.text.UntrustedText;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Reads from git how far a release has come. */
public final class ReleaseProgress implements GitProgress {
    private final ApplyContext applyContext;
    private final JournalNotes notes;
    private final GitRepository repo;
    private final Optional<ReleaseCommit> commit;
    private final Optional<String> release;
    private final Map<String, ReleaseTags.Found> tags;

    public ReleaseProgress(ApplyContext applyContext, JournalNotes notes) {
        this.applyContext = applyContext;
        this.notes = notes;
        repo = new GitRepository(applyContext.context(), applyContext.root());
        commit = applyContext.plan().steps(ReleaseTask.Commit.class).stream()
                .findFirst()
                .map(step -> new ReleaseCommit(repo, step, notes));
        release = commit.flatMap(ReleaseCommit::holdingTheRelease);
        tags = ReleaseTags.find(repo, applyContext.plan().steps(ReleaseTask.Tag.class), notes).stream()
                .collect(Collectors.toMap(ReleaseTags.Found::name, tag -> tag));
    }

    @Override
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
                .or(() -> commit.isPresent() ? release : notes.get(TagHandler.key(step)));
    }

    @Override
    public boolean isCommitted() {
        return release.isPresent();
    }

    @Override
    public void record() {
        release.ifPresent(id -> notes.put(GitProgress.COMMIT, id));
    }

    @Override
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
        if (!RepositoryChecks.branch(repo).equals(Optional.of(branch))) {
            throw new VersionxException(
                    ErrorCode.PREREQUISITES_CHANGED,
                    "The plan is for the branch " + UntrustedText.quote(branch) + ", which is not checked out",
                    "Run: git switch " + UntrustedText.word(branch));
        }
    }

    @Override
    public void requireFinishable(List<Step.Task> remaining) {
        CommitReachability others = new CommitReachability(repo);
        if (remaining.stream().anyMatch(ReleaseTask.Commit.class::isInstance) && others.isOperationUnderWay()) {
            throw new VersionxException(
                    ErrorCode.GIT, "A merge or a rebase is under way", "Finish or abort it, as git status says.");
        }
        commit.flatMap(ReleaseCommit::own)
                .filter(id -> !commit.orElseThrow().isOnBranch(id) && ReleaseUndo.isOnRemoteBranch(repo, id))
                .ifPresent(id -> {
                    throw new VersionxException(
                            ErrorCode.GIT,
                            "The release commit " + BranchMover.abbreviated(id) + " has been pushed, and is not on "
                                    + UntrustedText.line(commit.orElseThrow().branch(), 200),
                            "Run: git merge " + BranchMover.abbreviated(id));
                });
        List<String> misplaced = applyContext.plan().steps(ReleaseTask.Tag.class).stream()
                .filter(step -> tags.containsKey(step.name()) && remaining.contains(step) && !isDone(step))
                .map(ReleaseTask.Tag::name)
                .toList();
        if (!misplaced.isEmpty()) {
            throw new VersionxException(
                    ErrorCode.GIT,
                    "These tags are on another commit than the release: " + RepositoryChecks.some(misplaced),
                    "Unless they have been pushed, run: git tag -d "
                            + misplaced.stream().map(UntrustedText::word).collect(Collectors.joining(" ")));
        }
    }
}
