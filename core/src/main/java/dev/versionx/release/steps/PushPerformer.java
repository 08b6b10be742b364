package dev.versionx.release.steps;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.release.history.Readiness;
import dev.versionx.release.history.RemoteRefs;
import dev.versionx.release.history.Repo;
import dev.versionx.release.history.Submodules;
import dev.versionx.release.history.TagRef;
import dev.versionx.runtime.pin.Toolset;
import dev.versionx.state.Notes;
import dev.versionx.task.Performer;
import dev.versionx.task.Scene;
import dev.versionx.task.Work;
import dev.versionx.text.TextFile;
import dev.versionx.text.Untrusted;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One atomic push of named refs, so that no tag lands without its commit. */
public final class PushPerformer implements Performer<ReleaseTask.Push> {
    /** The journal's keys: the commit that was offered, what the remote's branch was before, and whether it said no. */
    private static final String OFFERED = "push.commit";

    private static final String BEFORE = "push.before";
    private static final String REJECTED = "push.rejected";

    /** git was stopped, or lives on without us. The remote may be running its hooks, and take the push after we ask it. */
    private static final String UNHEARD = "unheard";

    @Override
    public Work prepare(ReleaseTask.Push step, Scene scene, Map<String, TextFile> planned) {
        // Hooks run with the runtimes that the workspace pins.
        Repo repo = new Repo(Toolset.pinned(scene.context(), scene.root()), scene.root());
        step.tags().forEach(Branches::requireRefName);
        Readiness.requireBranch(repo, step.branch());
        if (repo.output("remote").lines().noneMatch(step.remote()::equals)) {
            throw new VersionxException(
                    ErrorCode.GIT,
                    "There is no remote " + Untrusted.quote(step.remote()),
                    "See the remotes with: git remote -v");
        } else if (scene.context().offline()) {
            throw new VersionxException(
                    ErrorCode.NETWORK, "The plan pushes, which cannot be done offline", "Apply it without --offline.");
        }
        RemoteRefs.requireOneAddress(repo, step.remote());
        Submodules.requirePushed(repo, step.remote(), step.branch(), List.of());
        String head = Readiness.head(repo);
        return notes -> push(scene, repo, step, head, notes);
    }

    private static void push(Scene scene, Repo repo, ReleaseTask.Push step, String head, Notes notes) {
        repo.context().progress().report("Pushing to " + step.remote());
        // A remote that cannot even be listed has got nothing, which a failed push would leave in doubt.
        RemoteRefs before = RemoteRefs.pushed(repo, step.remote());
        String commit = CommitPerformer.target(scene, repo, notes)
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
            throw Repo.failure(
                    "The push to " + step.remote() + " failed",
                    result,
                    "If the branch has moved, run git pull --rebase and make a new plan. Else mend what git reports.");
        }
    }

    static boolean mayYetLand(Notes notes) {
        return notes.get(REJECTED).equals(Optional.of(UNHEARD));
    }

    @Override
    public boolean mayHaveHappened(ReleaseTask.Push step, Scene scene, Notes notes) {
        if (notes.get(OFFERED).isEmpty() || notes.get(REJECTED).equals(Optional.of("true"))) {
            return false;
        }
        Repo repo = new Repo(scene.context(), scene.root());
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
