package dev.versionx.release.steps;

import dev.versionx.error.PrerequisitesChangedException;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.plan.Bind;
import dev.versionx.plan.Plan;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.plan.Step;
import dev.versionx.release.history.Readiness;
import dev.versionx.release.history.Repo;
import dev.versionx.runtime.pin.Toolset;
import dev.versionx.state.Notes;
import dev.versionx.task.Performer;
import dev.versionx.task.Scene;
import dev.versionx.task.Work;
import dev.versionx.text.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Commits with the user's git, so that their identity, hooks and signing hold, and checks that the hooks changed nothing. */
public final class CommitPerformer implements Performer<ReleaseTask.Commit> {
    /** The journal's keys. */
    public static final String COMMIT = "commit";

    static final String PARENT = "commit.parent";
    private static final String TREE = "commit.tree";

    @Override
    public Work prepare(ReleaseTask.Commit step, Scene scene, Map<String, TextFile> planned) {
        // Hooks run with the runtimes that the workspace pins.
        Repo repo = new Repo(Toolset.pinned(scene.context(), scene.root()), scene.root());
        String head = Readiness.head(repo);
        Set<String> edited = scene.plan().steps(Step.Edit.class).stream()
                .map(Step.Edit::path)
                .collect(Collectors.toSet());
        if (scene.plan().steps(ReleaseTask.Commit.class).size() > 1
                || step.files().isEmpty()
                || !edited.containsAll(step.files())) {
            throw Plan.invalid("it must have one commit, of files that it edits", "Make a new plan in this workspace.");
        } else if (scene.plan().prereqs().bind() != Bind.TREE && !head.equals(step.parent())) {
            throw PrerequisitesChangedException.of(List.of("HEAD"));
        }
        Readiness.requireBranch(repo, step.branch());
        Readiness.requireClean(repo);
        Readiness.requireIdentity(repo);
        return notes -> commit(repo, step, head, notes);
    }

    private static void commit(Repo repo, ReleaseTask.Commit step, String parent, Notes notes) {
        repo.context().progress().report("Committing to " + step.branch());
        notes.put(PARENT, parent);
        List<String> paths = realPaths(repo, step);
        WrittenFiles written = WrittenFiles.of(repo.root(), paths);
        repo.onPaths(paths, "add", "--force");
        String tree = repo.output("write-tree").strip();
        notes.put(TREE, tree);
        Command.Result result = Orphans.journalled(
                        repo.command("commit", "--quiet", "--cleanup=whitespace", "--file=-"), notes)
                .input(step.message())
                .run();
        Optional<String> made = childOf(repo, step, parent);
        made.ifPresent(commit -> notes.put(COMMIT, commit));
        boolean altered = !written.areIntact()
                || (made.isPresent() && !repo.resolve(made.get() + "^{tree}").equals(Optional.of(tree)));
        if (result.succeeded() && made.isPresent() && !altered) {
            return;
        }
        // What a hook wrote is kept as an object, since the rollback takes back only the plan's own bytes.
        Optional<String> kept = altered
                ? repo.ask("stash", "create").filter(id -> !id.isEmpty()).or(() -> made)
                : Optional.empty();
        written.restore();
        throw Repo.failure(
                altered ? "A git hook changed the content of the commit" : "git did not make the commit",
                result,
                kept.map(id -> "See what the hook wrote with: git diff " + tree + " " + id
                                + ". Have it leave these files alone.")
                        .orElse("Mend what git or its hook reports, and apply the plan again."));
    }

    @Override
    public void rollBack(ReleaseTask.Commit step, Scene scene, Notes notes) {
        Repo repo = new Repo(scene.context(), scene.root());
        Orphans.end(scene.context(), notes);
        notes.get(PARENT).ifPresent(parent -> {
            // After a crash only its parent and tree tell our commit from one that the user has made since.
            Optional<String> ours = childOf(repo, step, parent)
                    .filter(commit -> notes.get(COMMIT).equals(Optional.of(commit))
                            || repo.resolve(commit + "^{tree}").equals(notes.get(TREE)));
            ours.ifPresent(commit -> Branches.move(repo, step.branch(), commit, parent));
            if (repo.resolve("HEAD").equals(Optional.of(parent))) {
                repo.onPaths(realPaths(repo, step), "reset", "--quiet");
            }
        });
    }

    /** The commit that later steps refer to: the plan's own, or with none HEAD. */
    static String target(Repo repo, Notes notes) {
        return notes.get(COMMIT).orElseGet(() -> Readiness.head(repo));
    }

    private static Optional<String> childOf(Repo repo, ReleaseTask.Commit step, String parent) {
        return repo.resolve("refs/heads/" + step.branch())
                .filter(tip -> repo.resolve(tip + "^").equals(Optional.of(parent)));
    }

    /** An edit goes through a symbolic link, so what changed is the file behind it. */
    private static List<String> realPaths(Repo repo, ReleaseTask.Commit step) {
        List<String> paths = new ArrayList<>();
        for (String path : step.files()) {
            Path file = repo.root().resolve(path);
            try {
                paths.add(
                        Files.exists(file)
                                ? repo.root().relativize(file.toRealPath()).toString()
                                : path);
            } catch (IOException e) {
                throw VersionxException.io("follow " + path, e);
            }
        }
        return paths;
    }
}
