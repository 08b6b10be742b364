package dev.versionx.release.steps;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.git.GitRepository;
import dev.versionx.git.RemoteRefs;
import dev.versionx.git.RepositoryChecks;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.plan.Step;
import dev.versionx.state.JournalNotes;
import dev.versionx.step.ApplyContext;
import dev.versionx.step.GitProgress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * How a release's tasks are undone, which is decided for them all at once. What never left this machine is removed.
 * What others may have is reverted, and keeps its tags, so that no version is used twice.
 */
public final class ReleaseUndo {
    private ReleaseUndo() {}

    /** {@code done} holds the plan's tasks that happened. What stays is added to {@code notes}. */
    public static List<Step.Task> of(
            ApplyContext applyContext, List<Step.Task> done, JournalNotes journal, List<String> notes) {
        List<ReleaseTask.Tag> tags = only(done, ReleaseTask.Tag.class);
        Optional<ReleaseTask.Commit> commit =
                only(done, ReleaseTask.Commit.class).stream().findFirst();
        List<Step.Task> tasks = new ArrayList<>();

        List<ReleaseTask.Publish> published = applyContext.plan().steps(ReleaseTask.Publish.class).stream()
                .filter(step ->
                        done.contains(step) || new PublishHandler().mayHaveHappened(step, applyContext, journal))
                .toList();
        published.forEach(
                step -> notes.add(step.name() + " " + step.version() + " is published, and stays in its registry."));
        only(done, ReleaseTask.DropCommit.class)
                .forEach(step -> notes.add("The commit and its tags are not made again."));
        Optional<ReleaseTask.Push> push =
                only(done, ReleaseTask.Push.class).stream().findFirst();
        if (tags.isEmpty() && commit.isEmpty()) {
            push.ifPresent(step -> notes.add("What was pushed to " + step.remote() + " stays there."));
            return tasks;
        }
        GitRepository repo = new GitRepository(applyContext.context(), applyContext.root());
        String branch = RepositoryChecks.branch(repo).orElseThrow(RepositoryChecks::detached);
        Optional<String> made = journal.get(GitProgress.COMMIT);
        Optional<String> remote =
                push.map(ReleaseTask.Push::remote).or(() -> remoteThatHas(repo, branch, made, tags, notes));
        boolean isOut = remote.isPresent()
                || !published.isEmpty()
                || made.filter(id -> isOnRemoteBranch(repo, id)).isPresent();
        if (!isOut && PushHandler.mayYetLand(journal)) {
            throw new VersionxException(
                    ErrorCode.APPLY_PARTIAL,
                    "The release's push was cut off, and may yet land, so its commit and tags cannot just be dropped",
                    "Finish it with: versionx apply " + applyContext.plan().id().abbreviated()
                            + ". An undo then reverts it. If you are sure that it never landed, drop them with git.");
        } else if (!isOut) {
            ReleaseTags.find(repo, tags, journal).stream()
                    .filter(ReleaseTags.Found::own)
                    .forEach(tag -> tasks.add(ReleaseTask.DeleteTag.of(tag.name(), tag.object())));
        } else if (!tags.isEmpty()) {
            notes.add("These tags stay, since others may have these versions: "
                    + RepositoryChecks.some(
                            tags.stream().map(ReleaseTask.Tag::name).toList()) + ".");
        }
        if (commit.isPresent() && made.isPresent()) {
            String head = RepositoryChecks.head(repo);
            if (!isOut
                    && head.equals(made.get())
                    && new ReleaseCommit(repo, commit.get(), journal).own().equals(made)) {
                tasks.add(ReleaseTask.DropCommit.of(branch, head));
            } else {
                tasks.add(revert(repo, branch, head, commit.get(), made.get()));
                remote.ifPresent(name -> tasks.add(ReleaseTask.Push.of(name, branch, List.of())));
            }
        }
        return tasks;
    }

    private static ReleaseTask.Commit revert(
            GitRepository repo, String branch, String head, ReleaseTask.Commit step, String commit) {
        RepositoryChecks.requireClean(repo);
        String subject = step.message().lines().findFirst().orElse("");
        return ReleaseTask.Commit.of(
                branch, head, "Revert \"" + subject + "\"\n\nThis reverts commit " + commit + ".", step.files());
    }

    /** The user may have pushed it by hand. */
    private static Optional<String> remoteThatHas(
            GitRepository repo,
            String branch,
            Optional<String> commit,
            List<ReleaseTask.Tag> tags,
            List<String> notes) {
        return RemoteRefs.nameFor(repo, branch).filter(remote -> {
            Optional<RemoteRefs> refs = RemoteRefs.ifReachable(repo, remote);
            if (refs.isEmpty()) {
                notes.add("The remote " + remote
                        + " was not reached, so only this clone tells whether the release was pushed.");
                return false;
            }
            return tags.stream().anyMatch(tag -> refs.get().hasTag(tag.name()))
                    || commit.flatMap(id -> refs.get().branch(branch).filter(tip -> repo.isAncestor(id, tip)))
                            .isPresent();
        });
    }

    static boolean isOnRemoteBranch(GitRepository repo, String commit) {
        return GitRepository.ask(repo.command("for-each-ref", "--count=1", "--contains")
                        .operands(commit)
                        .with("refs/remotes"))
                .filter(ref -> !ref.isEmpty())
                .isPresent();
    }

    private static <T> List<T> only(List<Step.Task> tasks, Class<T> type) {
        return tasks.stream().filter(type::isInstance).map(type::cast).toList();
    }
}
