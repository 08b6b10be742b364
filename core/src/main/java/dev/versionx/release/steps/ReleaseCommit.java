package dev.versionx.release.steps;

import dev.versionx.git.GitRepository;
import dev.versionx.host.Command;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.state.JournalNotes;
import dev.versionx.step.GitProgress;
import dev.versionx.step.PlannedBlobs;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds the commit of a run. The one that the run made itself is the only one that it may take back. The one that holds
 * the release is usually the same, but a person or a hook may have amended it, or committed the files first.
 */
final class ReleaseCommit {
    /** The journal's keys: HEAD when the run began to stage, what git is to write in the reflog, and the id that it gave. */
    private static final String PARENT = "commit.parent";

    private static final String REFLOG_ACTION = "commit.reflog";
    private static final String MADE = "commit.made";

    /** A journal with no reflog action has the tree that was staged instead. */
    private static final String TREE = "commit.tree";

    /** git's summary starts with {@code [BRANCH ID] SUBJECT}. What hooks print goes to its standard error. */
    private static final Pattern SUMMARY = Pattern.compile("(?m)^\\[.*? ([0-9a-f]{4,64})\\] ");

    private final GitRepository repo;
    private final ReleaseTask.Commit step;
    private final JournalNotes notes;
    private @Nullable PlannedBlobs blobs;

    ReleaseCommit(GitRepository repo, ReleaseTask.Commit step, JournalNotes notes) {
        this.repo = repo;
        this.step = step;
        this.notes = notes;
    }

    String branch() {
        return step.branch();
    }

    PlannedBlobs blobs() {
        if (blobs == null) {
            Set<String> files = Set.copyOf(step.files());
            blobs = new PlannedBlobs(
                    repo,
                    notes.journal().stream()
                            .filter(change -> files.contains(change.path()))
                            .toList());
        }
        return blobs;
    }

    /** Journals that the run is about to stage and commit, and gives the value for GIT_REFLOG_ACTION. */
    String begin(String parent) {
        String action = "commit (versionx " + UUID.randomUUID().toString().substring(0, 8) + ")";
        notes.putAll(() -> {
            notes.put(PARENT, notes.get(PARENT).orElse(parent));
            notes.put(REFLOG_ACTION, action);
            notes.put(MADE, "");
        });
        return action;
    }

    boolean hasBegun() {
        return notes.get(PARENT).isPresent();
    }

    /** Journals the commit that git says it made. */
    Optional<String> madeBy(Command.Result commit) {
        Optional<String> made = SUMMARY.matcher(commit.stdout())
                .results()
                .findFirst()
                .map((MatchResult summary) -> summary.group(1))
                .flatMap(id -> repo.resolve(id + "^{commit}"));
        made.ifPresent(id -> notes.put(MADE, id));
        return made.or(this::own);
    }

    /** The commit that the run made, wherever it is now. One that cannot be shown to be ours is the user's. */
    Optional<String> own() {
        Optional<String> action = notes.get(REFLOG_ACTION);
        if (action.isEmpty()) {
            return notes.get(PARENT).flatMap(this::ownByContent);
        }
        return notes.get(MADE)
                .filter(id -> !id.isEmpty())
                .or(() -> inReflog(action.get()))
                .flatMap(id -> repo.resolve(id + "^{commit}"));
    }

    /** Hooks inherit the action, so it is the oldest entry that also has our subject. */
    private Optional<String> inReflog(String action) {
        return reflog("HEAD", 10_000).stream()
                .filter(entry -> entry.contains(" " + action + ": ") && entry.contains(subject()))
                .reduce((newer, older) -> older)
                .map(entry -> entry.substring(0, entry.indexOf(' ')));
    }

    /** Whether our commit is what last moved this branch, as it is where someone switched to it while a hook ran. */
    boolean landedOn(String ref) {
        return notes.get(REFLOG_ACTION)
                .filter(action -> reflog(ref, 1).stream().anyMatch(entry -> entry.contains(" " + action + ": ")))
                .isPresent();
    }

    private List<String> reflog(String ref, int limit) {
        return GitRepository.ask(repo.command("log", "--walk-reflogs", "--no-show-signature", "--format=%H %gs")
                        .option("--max-count=", limit)
                        .operands(ref)
                        .with("--"))
                .orElse("")
                .lines()
                .toList();
    }

    private Optional<String> ownByContent(String parent) {
        return notes.get(GitProgress.COMMIT)
                .or(() -> repo.resolve("refs/heads/" + step.branch())
                        .filter(tip -> repo.resolve(tip + "^").equals(Optional.of(parent))
                                && repo.resolve(tip + "^{tree}").equals(notes.get(TREE))))
                .filter(id -> GitRepository.ask(
                                repo.command("cat-file", "commit").operands(id))
                        .filter(text -> text.contains(subject()))
                        .isPresent());
    }

    private String subject() {
        return step.message().strip().lines().findFirst().orElse("").strip();
    }

    boolean isOnBranch(String commit) {
        return repo.isAncestor(commit, "refs/heads/" + step.branch());
    }

    /** The first commit on the plan's branch that has the new content of all its files. */
    Optional<String> holdingTheRelease() {
        Optional<String> known = notes.get(GitProgress.COMMIT).filter(this::isOnBranch);
        if (known.isPresent() && blobs().areAllIn(known.get())) {
            return known;
        }
        return GitRepository.ask(
                        repo.command("rev-list", "--ignore-missing", "--topo-order", "--reverse", "--max-count=200")
                                .operands(
                                        "refs/heads/" + step.branch(),
                                        "^" + notes.get(PARENT).orElse(step.parent()),
                                        "^" + step.parent())
                                .with("--"))
                .orElse("")
                .lines()
                .filter(blobs()::areAllIn)
                .findFirst();
    }

    /** The files in which a commit differs from its parent other than as the plan shows. */
    List<String> unplannedIn(String commit) {
        Set<String> planned = blobs().heldBy(commit);
        Set<String> unplanned = blobs().paths();
        unplanned.addAll(blobs().top().changedPaths(commit));
        unplanned.removeAll(planned);
        return List.copyOf(unplanned);
    }
}
