package dev.versionx.release.steps;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.PrerequisitesChangedException;
import dev.versionx.error.VersionxException;
import dev.versionx.git.GitRepository;
import dev.versionx.git.RepositoryChecks;
import dev.versionx.host.Command;
import dev.versionx.plan.Bind;
import dev.versionx.plan.Plan;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.plan.Step;
import dev.versionx.runtime.pin.Toolset;
import dev.versionx.state.JournalNotes;
import dev.versionx.step.ApplyContext;
import dev.versionx.step.GitProgress;
import dev.versionx.step.PlannedBlobs;
import dev.versionx.step.PreparedTask;
import dev.versionx.step.TaskHandler;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Commits with the user's git, so that their identity, hooks and signing hold, and checks that the commit has what the
 * plan shows and no more. {@link ReleaseRefs} takes it back.
 */
public final class CommitHandler implements TaskHandler<ReleaseTask.Commit> {

    @Override
    public PreparedTask prepare(ReleaseTask.Commit step, ApplyContext applyContext, Map<String, TextFile> planned) {
        GitRepository repo = repo(applyContext);
        String head = RepositoryChecks.head(repo);
        Set<String> edited = applyContext.plan().steps(Step.Edit.class).stream()
                .map(Step.Edit::path)
                .collect(Collectors.toSet());
        if (applyContext.plan().steps(ReleaseTask.Commit.class).size() > 1
                || step.files().isEmpty()
                || !edited.containsAll(step.files())) {
            throw Plan.invalid("it must have one commit, of files that it edits", "Make a new plan in this workspace.");
        } else if (applyContext.plan().prereqs().bind() != Bind.TREE && !head.equals(step.parent())) {
            throw PrerequisitesChangedException.of(List.of("HEAD"));
        }
        BranchMover.requireObjectId(step.parent());
        RepositoryChecks.requireBranch(repo, step.branch());
        RepositoryChecks.requireClean(repo);
        RepositoryChecks.requireIdentity(repo);
        return notes -> commit(applyContext, repo, step, head, notes);
    }

    /** It goes on top of what has been committed since, and leaves out whatever else is staged or edited. */
    @Override
    public PreparedTask resume(
            ReleaseTask.Commit step, ApplyContext applyContext, Map<String, TextFile> planned, JournalNotes journal) {
        GitRepository repo = repo(applyContext);
        String head = RepositoryChecks.head(repo);
        RepositoryChecks.requireBranch(repo, step.branch());
        RepositoryChecks.requireIdentity(repo);
        return notes -> commit(applyContext, repo, step, head, notes);
    }

    /** Hooks run with the runtimes that the workspace pins. */
    private static GitRepository repo(ApplyContext applyContext) {
        return new GitRepository(Toolset.pinned(applyContext.context(), applyContext.root()), applyContext.root());
    }

    private static void commit(
            ApplyContext applyContext, GitRepository repo, ReleaseTask.Commit step, String parent, JournalNotes notes) {
        repo.context().progress().report("Committing to " + step.branch());
        ReleaseCommit commit = new ReleaseCommit(repo, step, notes);
        PlannedBlobs blobs = commit.blobs();
        Set<String> paths = blobs.paths();
        paths.removeAll(blobs.heldBy(parent));
        RepositoryChecks.requireBranch(repo, step.branch());
        if (!RepositoryChecks.head(repo).equals(parent)) {
            throw PrerequisitesChangedException.of(List.of("HEAD"));
        }
        requireUnedited(blobs, paths);
        String action = commit.begin(parent);
        stage(blobs, paths);
        Command git = blobs.top().command("commit", "--cleanup=whitespace", "--file=-");
        if (!paths.containsAll(GitRepository.fields(
                blobs.top().output("diff-index", "--cached", "--name-only", "--no-renames", "-z", "HEAD", "--")))) {
            git.with("--only", "--")
                    .operands(paths.stream().map(path -> ":(literal)" + path).toList());
        }
        Command.Result result = OrphanedGitProcesses.journalled(git.env("GIT_REFLOG_ACTION", action), notes)
                .input(step.message())
                .run();
        String made = commit.madeBy(result)
                .filter(id -> result.succeeded())
                .orElseThrow(() -> GitRepository.failure(
                        "git did not make the commit",
                        result,
                        "Fix what git or its hook reports, and apply the plan again."));
        String release = verified(commit, made, parent, result);
        if (!applyContext.plan().steps(ReleaseTask.Publish.class).isEmpty()) {
            // What is published is the work tree.
            requireUnedited(blobs, paths);
        }
        notes.put(GitProgress.COMMIT, release);
    }

    private static void stage(PlannedBlobs blobs, Set<String> paths) {
        Set<String> unstaged = new LinkedHashSet<>(paths);
        unstaged.removeAll(blobs.heldBy(PlannedBlobs.INDEX));
        blobs.top().onPaths(unstaged, "add", "--force");
        requireUnedited(blobs, paths);
    }

    private static void requireUnedited(PlannedBlobs blobs, Set<String> paths) {
        List<String> edited = paths.stream()
                .filter(path -> !blobs.isWritten(path))
                .map(path -> blobs.change(path).path())
                .toList();
        if (!edited.isEmpty()) {
            throw PrerequisitesChangedException.of(edited);
        }
    }

    /** The commit that holds the release. A post-commit hook may have amended ours, to sign it or to add a trailer. */
    private static String verified(ReleaseCommit commit, String made, String parent, Command.Result result) {
        String release = commit.isOnBranch(made)
                ? made
                : commit.holdingTheRelease().orElseThrow(() -> leftBranch(made, commit.branch()));
        List<String> unplanned = commit.unplannedIn(release);
        if (!commit.blobs().top().resolve(release + "^").equals(Optional.of(parent))) {
            throw PrerequisitesChangedException.of(List.of("HEAD"));
        } else if (!unplanned.isEmpty()) {
            throw GitRepository.failure(
                    "A git hook changed the content of the commit, or something was staged meanwhile: "
                            + RepositoryChecks.some(unplanned),
                    new Command.Result(result.status(), "", result.stderr()),
                    "See it with: git diff HEAD. Have the hook leave the commit alone.");
        }
        return release;
    }

    /** The commit that later steps refer to, unless the plan has none. It must not have been amended or dropped. */
    static Optional<String> target(ApplyContext applyContext, GitRepository repo, JournalNotes notes) {
        Optional<String> commit = notes.get(GitProgress.COMMIT);
        for (ReleaseTask.Commit step : applyContext.plan().steps(ReleaseTask.Commit.class)) {
            if (commit.isPresent() && !repo.isAncestor(commit.get(), "refs/heads/" + step.branch())) {
                throw leftBranch(commit.get(), step.branch());
            }
        }
        return commit;
    }

    private static VersionxException leftBranch(String commit, String branch) {
        return new VersionxException(
                ErrorCode.GIT,
                "The release commit " + BranchMover.abbreviated(commit) + " is not on "
                        + UntrustedText.line(branch, 200) + ": git was used here during the apply",
                "See what happened with: git reflog");
    }
}
