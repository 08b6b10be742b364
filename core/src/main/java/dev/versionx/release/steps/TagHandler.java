package dev.versionx.release.steps;

import dev.versionx.error.PrerequisitesChangedException;
import dev.versionx.git.GitRepository;
import dev.versionx.git.RepositoryChecks;
import dev.versionx.git.TagRef;
import dev.versionx.host.Command;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.state.JournalNotes;
import dev.versionx.step.ApplyContext;
import dev.versionx.step.GitProgress;
import dev.versionx.step.PreparedTask;
import dev.versionx.step.TaskHandler;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Makes an annotated tag, which git signs if the user has it do so. {@link ReleaseRefs} takes it back. */
public final class TagHandler implements TaskHandler<ReleaseTask.Tag> {
    @Override
    public PreparedTask prepare(ReleaseTask.Tag step, ApplyContext applyContext, Map<String, TextFile> planned) {
        GitRepository repo = new GitRepository(applyContext.context(), applyContext.root());
        List<ReleaseTask.Tag> all = applyContext.plan().steps(ReleaseTask.Tag.class);
        if (all.get(0).equals(step)) {
            checkAll(repo, all);
        }
        return tag(step, applyContext, repo, all.get(0).equals(step));
    }

    @Override
    public PreparedTask resume(
            ReleaseTask.Tag step, ApplyContext applyContext, Map<String, TextFile> planned, JournalNotes notes) {
        return tag(step, applyContext, new GitRepository(applyContext.context(), applyContext.root()), false);
    }

    private static PreparedTask tag(
            ReleaseTask.Tag step, ApplyContext applyContext, GitRepository repo, boolean first) {
        // A commit that the user makes during the apply is not what the plan tags.
        Optional<String> head = step.commit() == null
                        && applyContext.plan().steps(ReleaseTask.Commit.class).isEmpty()
                ? Optional.of(RepositoryChecks.head(repo))
                : Optional.empty();
        return notes -> {
            String commit = Optional.ofNullable(step.commit())
                    .or(() -> first ? CommitHandler.target(applyContext, repo, notes) : notes.get(GitProgress.COMMIT))
                    .or(() -> notes.get(key(step)))
                    .or(() -> head)
                    .orElseThrow();
            notes.put(key(step), commit);
            // A message makes it annotated, and -a would turn tag.forceSignAnnotated off.
            Command.Result result = OrphanedGitProcesses.journalled(
                            repo.command("tag", "--cleanup=verbatim", "--file=-", "--"), notes)
                    .operands(step.name(), commit)
                    .input(step.message() + "\n")
                    .run();
            // Someone else may have been quicker to tag that very commit.
            if (!result.succeeded()
                    && ReleaseTags.find(repo, List.of(step), notes).stream()
                            .noneMatch(tag -> !tag.own() && tag.commit().equals(commit))) {
                throw GitRepository.failure(
                        "git did not make the tag " + UntrustedText.line(step.name(), 200),
                        result,
                        "Fix what git reports, and try again.");
            }
        };
    }

    /** Once for the plan, which may have a thousand tags. */
    private static void checkAll(GitRepository repo, List<ReleaseTask.Tag> steps) {
        RepositoryChecks.head(repo);
        RepositoryChecks.requireIdentity(repo);
        Set<String> taken = new HashSet<>(TagRef.all(repo).keySet());
        for (ReleaseTask.Tag step : steps) {
            BranchMover.requireRefName(step.name());
            if (!taken.add(step.name())) {
                throw RepositoryChecks.tagExists(step.name());
            }
        }
        steps.stream()
                .flatMap(step -> Stream.ofNullable(step.commit()))
                .distinct()
                .forEach(commit -> {
                    BranchMover.requireObjectId(commit);
                    if (!repo.isAncestor(commit, "HEAD")) {
                        throw PrerequisitesChangedException.of(List.of("HEAD"));
                    }
                });
    }

    /** The journal's key for the commit that was tagged. */
    static String key(ReleaseTask.Tag step) {
        return "tag " + step.name();
    }
}
