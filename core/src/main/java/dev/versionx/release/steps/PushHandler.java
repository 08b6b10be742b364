package dev.versionx.release.steps;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.git.GitRepository;
import dev.versionx.git.RemoteRefs;
import dev.versionx.git.RepositoryChecks;
import dev.versionx.git.SubmodulePushCheck;
import dev.versionx.git.TagRef;
import dev.versionx.host.Command;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.runtime.pin.Toolset;
import dev.versionx.state.JournalNotes;
import dev.versionx.step.ApplyContext;
import dev.versionx.step.PreparedTask;
import dev.versionx.step.TaskHandler;
import dev.versionx.text.TextFile;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One atomic push of named refs, so that no tag lands without its commit. */
public final class PushHandler implements TaskHandler<ReleaseTask.Push> {
    /** The journal's keys: the commit that was offered, what the remote's branch was before, and whether it said no. */
    private static final String OFFERED = "push.commit";

    private static final String BEFORE = "push.before";
    private static final String REJECTED = "push.rejected";

    /** git was stopped, or lives on without us. The remote may be running its hooks, and take the push after we ask it. */
    private static final String UNHEARD = "unheard";

    @Override
    public PreparedTask prepare(ReleaseTask.Push step, ApplyContext applyContext, Map<String, TextFile> planned) {
        // Hooks run with the runtimes that the workspace pins.
        GitRepository repo =
                new GitRepository(Toolset.pinned(applyContext.context(), applyContext.root()), applyContext.root());
        step.tags().forEach(BranchMover::requireRefName);
        RepositoryChecks.requireBranch(repo, step.branch());
        RepositoryChecks.requireRemote(repo, step.remote());
        if (applyContext.context().offline()) {
            throw new VersionxException(
                    ErrorCode.NETWORK, "The plan pushes, which cannot be done offline", "Apply it without --offline.");
        }
        RemoteRefs.requireOneAddress(repo, step.remote());
        SubmodulePushCheck.requirePushed(repo, step.remote(), step.branch(), List.of());
        String head = RepositoryChecks.head(repo);
        return notes -> push(applyContext, repo, step, head, notes);
    }

    private static void push(
            ApplyContext applyContext, GitRepository repo, ReleaseTask.Push step, String head, JournalNotes notes) {
        repo.context().progress().report("Pushing to " + step.remote());
        // A remote that cannot even be listed has got nothing, which a failed push would leave in doubt.
        RemoteRefs before = RemoteRefs.pushed(repo, step.remote());
        String commit = CommitHandler.target(applyContext, repo, notes)
                .or(() -> notes.get(OFFERED))
                .orElse(head);
        boolean arrived = before.branch(step.branch())
                .filter(tip -> repo.isAncestor(commit, tip))
                .isPresent();
        if (arrived && step.tags().isEmpty()) {
            return;
        }
        // What rejects this push may be an earlier one of ours that has just landed.
        boolean alone = !mayYetLand(notes);
        notes.put(BEFORE, before.branch(step.branch()).orElse(""));
        notes.put(REJECTED, UNHEARD);
        notes.put(OFFERED, commit);
        Command.Result result = repo.command("push", "--atomic", "--porcelain", "--no-follow-tags", "--")
                .operands(step.remote())
                .operands(arrived ? List.of() : List.of(commit + ":refs/heads/" + step.branch()))
                .operands(step.tags().stream()
                        .map(tag -> "refs/tags/" + tag + ":refs/tags/" + tag)
                        .toList())
                .run();
        if (!result.succeeded()) {
            if (!result.wasKilled()) {
                notes.put(
                        REJECTED,
                        String.valueOf(alone && result.stdout().matches("(?s).*\\t\\[(remote )?rejected\\].*")));
            }
            throw GitRepository.failure(
                    "The push to " + step.remote() + " failed",
                    result,
                    "If the branch has moved, run git pull --rebase and make a new plan. Else fix what git reports.");
        }
    }

    static boolean mayYetLand(JournalNotes notes) {
        return notes.get(REJECTED).equals(Optional.of(UNHEARD));
    }

    @Override
    public boolean mayHaveHappened(ReleaseTask.Push step, ApplyContext applyContext, JournalNotes notes) {
        if (notes.get(OFFERED).isEmpty() || notes.get(REJECTED).equals(Optional.of("true"))) {
            return false;
        }
        GitRepository repo = new GitRepository(applyContext.context(), applyContext.root());
        // A rollback that has begun, and could not say so on a full disk, knew that git never started.
        if (mayYetLand(notes)
                && repo.isAncestor(notes.get(OFFERED).orElseThrow(), "refs/heads/" + step.branch())
                && TagRef.all(repo).keySet().containsAll(step.tags())) {
            return true;
        }
        try {
            RemoteRefs now = RemoteRefs.pushed(repo, step.remote());
            return step.tags().isEmpty()
                    ? !now.branch(step.branch())
                            .orElse("")
                            .equals(notes.get(BEFORE).orElse(""))
                    : step.tags().stream().allMatch(now::hasTag);
        } catch (VersionxException e) {
            return true;
        }
    }
}
