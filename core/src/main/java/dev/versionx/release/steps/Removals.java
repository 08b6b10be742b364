package dev.versionx.release.steps;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.PrerequisitesChangedException;
import dev.versionx.error.VersionxException;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.release.history.Readiness;
import dev.versionx.release.history.Repo;
import dev.versionx.state.Notes;
import dev.versionx.task.Performer;
import dev.versionx.task.Scene;
import dev.versionx.task.Work;
import dev.versionx.text.TextFile;
import dev.versionx.text.Untrusted;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Takes an unpushed release out of git. */
public final class Removals {
    public static final Performer<ReleaseTask.DropCommit> COMMIT = new Performer<>() {
        @Override
        public Work prepare(ReleaseTask.DropCommit step, Scene scene, Map<String, TextFile> planned) {
            Repo repo = new Repo(scene.context(), scene.root());
            Branches.requireObjectId(step.commit());
            Readiness.requireBranch(repo, step.branch());
            Optional<String> parent = repo.resolve(step.commit() + "^");
            if (parent.isEmpty() || !Readiness.head(repo).equals(step.commit())) {
                throw PrerequisitesChangedException.of(List.of("HEAD"));
            } else if (ReleaseUndo.isOnRemoteBranch(repo, step.commit())) {
                throw new VersionxException(
                        ErrorCode.PREREQUISITES_CHANGED,
                        "The commit has been pushed since the plan was made",
                        "Run: versionx undo");
            }
            return notes -> Branches.move(repo, step.branch(), step.commit(), parent.get());
        }

        @Override
        public Optional<String> obstacle(ReleaseTask.DropCommit step, Scene scene, Notes notes) {
            Repo repo = new Repo(scene.context(), scene.root());
            String branch = "refs/heads/" + step.branch();
            return repo.isAncestor(step.commit(), branch)
                            || repo.resolve(branch).equals(repo.resolve(step.commit() + "^"))
                    ? Optional.empty()
                    : Optional.of(Untrusted.line(step.branch(), 200) + " has moved since its last commit was removed");
        }

        @Override
        public void rollBack(ReleaseTask.DropCommit step, Scene scene, Notes notes) {
            Repo repo = new Repo(scene.context(), scene.root());
            repo.resolve(step.commit() + "^")
                    .filter(parent ->
                            repo.resolve("refs/heads/" + step.branch()).equals(Optional.of(parent)))
                    .ifPresent(parent -> Branches.move(repo, step.branch(), parent, step.commit()));
        }
    };

    public static final Performer<ReleaseTask.DeleteTag> TAG = new Performer<>() {
        @Override
        public Work prepare(ReleaseTask.DeleteTag step, Scene scene, Map<String, TextFile> planned) {
            Branches.requireRefName(step.name());
            Branches.requireObjectId(step.object());
            return notes -> Repo.output(new Repo(scene.context(), scene.root())
                    .command("update-ref", "-d")
                    .operands("refs/tags/" + step.name(), step.object()));
        }

        @Override
        public void rollBack(ReleaseTask.DeleteTag step, Scene scene, Notes notes) {
            Repo repo = new Repo(scene.context(), scene.root());
            if (repo.resolve("refs/tags/" + step.name()).isEmpty()) {
                Repo.output(repo.command("update-ref")
                        .operands("refs/tags/" + step.name(), step.object())
                        .with(""));
            }
        }
    };

    private Removals() {}
}
