package dev.versionx.release.steps;

import dev.versionx.error.PrerequisitesChangedException;
import dev.versionx.host.Command;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.release.history.Readiness;
import dev.versionx.release.history.Repo;
import dev.versionx.release.history.TagRef;
import dev.versionx.state.Notes;
import dev.versionx.task.Performer;
import dev.versionx.task.Scene;
import dev.versionx.task.Work;
import dev.versionx.text.TextFile;
import dev.versionx.text.Untrusted;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Makes an annotated tag, which git signs if the user has it do so. {@link ReleaseRefs} takes it back. */
public final class TagPerformer implements Performer<ReleaseTask.Tag> {
    @Override
    public Work prepare(ReleaseTask.Tag step, Scene scene, Map<String, TextFile> planned) {
        Repo repo = new Repo(scene.context(), scene.root());
        List<ReleaseTask.Tag> all = scene.plan().steps(ReleaseTask.Tag.class);
        if (all.get(0).equals(step)) {
            checkAll(repo, all);
        }
        return tag(step, scene, repo, all.get(0).equals(step));
    }

    @Override
    public Work resume(ReleaseTask.Tag step, Scene scene, Map<String, TextFile> planned, Notes notes) {
        return tag(step, scene, new Repo(scene.context(), scene.root()), false);
    }

    private static Work tag(ReleaseTask.Tag step, Scene scene, Repo repo, boolean first) {
        // A commit that the user makes during the apply is not what the plan tags.
        Optional<String> head = step.commit() == null
                        && scene.plan().steps(ReleaseTask.Commit.class).isEmpty()
                ? Optional.of(Readiness.head(repo))
                : Optional.empty();
        return notes -> {
            String commit = Optional.ofNullable(step.commit())
                    .or(() -> first ? CommitPerformer.target(scene, repo, notes) : notes.get(CommitPerformer.COMMIT))
                    .or(() -> notes.get(key(step)))
                    .or(() -> head)
                    .orElseThrow();
            notes.put(key(step), commit);
            // A message makes it annotated, and -a would turn tag.forceSignAnnotated off.
            Command.Result result = Orphans.journalled(
                            repo.command("tag", "--cleanup=verbatim", "--file=-", "--"), notes)
                    .operands(step.name(), commit)
                    .input(step.message() + "\n")
                    .run();
            // Someone else may have been quicker to tag that very commit.
            if (!result.succeeded()
                    && ReleaseTags.find(repo, List.of(step), notes).stream()
                            .noneMatch(tag -> !tag.own() && tag.commit().equals(commit))) {
                throw Repo.failure(
                        "git did not make the tag " + Untrusted.line(step.name(), 200),
                        result,
                        "Mend what git reports, and try again.");
            }
        };
    }

    /** Once for the plan, which may have a thousand tags. */
    private static void checkAll(Repo repo, List<ReleaseTask.Tag> steps) {
        Readiness.head(repo);
        Readiness.requireIdentity(repo);
        Set<String> taken = new HashSet<>(TagRef.all(repo).keySet());
        for (ReleaseTask.Tag step : steps) {
            Branches.requireRefName(step.name());
            if (!taken.add(step.name())) {
                throw Readiness.tagExists(step.name());
            }
        }
        steps.stream()
                .flatMap(step -> Stream.ofNullable(step.commit()))
                .distinct()
                .forEach(commit -> {
                    Branches.requireObjectId(commit);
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
