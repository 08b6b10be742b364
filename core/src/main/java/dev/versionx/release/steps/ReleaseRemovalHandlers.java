package dev.versionx.release.steps;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.PrerequisitesChangedException;
import dev.versionx.error.VersionxException;
import dev.versionx.git.GitRepository;
import dev.versionx.git.RepositoryChecks;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.state.JournalNotes;
import dev.versionx.step.ApplyContext;
import dev.versionx.step.PreparedTask;
import dev.versionx.step.TaskHandler;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Takes an unpushed release out of git. */
public final class ReleaseRemovalHandlers {
    public static final TaskHandler<ReleaseTask.DropCommit> COMMIT = new TaskHandler<>() {
        @Override
        public PreparedTask prepare(
                ReleaseTask.DropCommit step, ApplyContext applyContext, Map<String, TextFile> planned) {
            GitRepository repo = new GitRepository(applyContext.context(), applyContext.root());
            BranchMover.requireObjectId(step.commit());
            RepositoryChecks.requireBranch(repo, step.branch());
            Optional<String> parent = repo.resolve(step.commit() + "^");
            if (parent.isEmpty() || !RepositoryChecks.head(repo).equals(step.commit())) {
                throw PrerequisitesChangedException.of(List.of("HEAD"));
            } else if (ReleaseUndo.isOnRemoteBranch(repo, step.commit())) {
                throw new VersionxException(
                        ErrorCode.PREREQUISITES_CHANGED,
                        "The commit has been pushed since the plan was made",
                        "Run: versionx undo");
            }
            return notes -> BranchMover.move(repo, step.branch(), step.commit(), parent.get());
        }

        @Override
        public Optional<String> obstacle(ReleaseTask.DropCommit step, ApplyContext applyContext, JournalNotes notes) {
            GitRepository repo = new GitRepository(applyContext.context(), applyContext.root());
            String branch = "refs/heads/" + step.branch();
            return repo.isAncestor(step.commit(), branch)
                            || repo.resolve(branch).equals(repo.resolve(step.commit() + "^"))
                    ? Optional.empty()
                    : Optional.of(
                            UntrustedText.line(step.branch(), 200) + " has moved since its last commit was removed");
        }

        @Override
        public void rollBack(ReleaseTask.DropCommit step, ApplyContext applyContext, JournalNotes notes) {
            GitRepository repo = new GitRepository(applyContext.context(), applyContext.root());
            repo.resolve(step.commit() + "^")
                    .filter(parent ->
                            repo.resolve("refs/heads/" + step.branch()).equals(Optional.of(parent)))
                    .ifPresent(parent -> BranchMover.move(repo, step.branch(), parent, step.commit()));
        }
    };

    public static final TaskHandler<ReleaseTask.DeleteTag> TAG = new TaskHandler<>() {
        @Override
        public PreparedTask prepare(
                ReleaseTask.DeleteTag step, ApplyContext applyContext, Map<String, TextFile> planned) {
            BranchMover.requireRefName(step.name());
            BranchMover.requireObjectId(step.object());
            return notes -> GitRepository.output(new GitRepository(applyContext.context(), applyContext.root())
                    .command("update-ref", "-d")
                    .operands("refs/tags/" + step.name(), step.object()));
        }

        @Override
        public void rollBack(ReleaseTask.DeleteTag step, ApplyContext applyContext, JournalNotes notes) {
            GitRepository repo = new GitRepository(applyContext.context(), applyContext.root());
            if (repo.resolve("refs/tags/" + step.name()).isEmpty()) {
                GitRepository.output(repo.command("update-ref")
                        .operands("refs/tags/" + step.name(), step.object())
                        .with(""));
            }
        }
    };

    private ReleaseRemovalHandlers() {}
}
