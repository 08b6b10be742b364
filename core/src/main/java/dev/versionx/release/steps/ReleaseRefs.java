package dev.versionx.release.steps;

import dev.versionx.git.GitRepository;
import dev.versionx.git.RepositoryChecks;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.state.JournalNotes;
import dev.versionx.step.ApplyContext;
import dev.versionx.step.GitRollback;
import dev.versionx.step.PlannedBlobs;
import dev.versionx.text.UntrustedText;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Rolls back the commit and tags of a release. */
public final class ReleaseRefs implements GitRollback {
    private final ApplyContext applyContext;
    private final GitRepository repo;
    private final CommitReachability others;
    private final Optional<ReleaseCommit> commit;
    private final Optional<String> own;
    private final List<ReleaseTags.Found> tags;
    private final List<Move> moves = new ArrayList<>();

    /** How one ref is rolled back. A tag has nothing to go back to. */
    private record Move(String ref, String now, Optional<String> back) {
        String backwards() {
            return back.map(id -> "update " + ref + " " + id + " " + now).orElse("delete " + ref + " " + now);
        }

        String forwards() {
            return back.map(id -> "update " + ref + " " + now + " " + id).orElse("create " + ref + " " + now);
        }
    }

    /** It first ends the run's last git, if that still lives. */
    public ReleaseRefs(ApplyContext applyContext, JournalNotes notes) {
        OrphanedGitProcesses.end(applyContext.context(), notes);
        this.applyContext = applyContext;
        repo = new GitRepository(applyContext.context(), applyContext.root());
        others = new CommitReachability(repo);
        commit = applyContext.plan().steps(ReleaseTask.Commit.class).stream()
                .findFirst()
                .map(step -> new ReleaseCommit(repo, step, notes));
        own = commit.flatMap(ReleaseCommit::own);
        tags = ReleaseTags.find(repo, applyContext.plan().steps(ReleaseTask.Tag.class), notes);
        own.flatMap(id -> branchAt(id).map(ref -> new Move(ref, id, repo.resolve(id + "^"))))
                .filter(move -> move.back().isPresent())
                .ifPresent(moves::add);
        ownTags().forEach(tag -> moves.add(new Move(tag.ref(), tag.object(), Optional.empty())));
    }

    private List<ReleaseTags.Found> ownTags() {
        return tags.stream().filter(ReleaseTags.Found::own).toList();
    }

    /** The branch that the run moved, if its commit is still the last there. */
    private Optional<String> branchAt(String id) {
        ReleaseCommit made = commit.orElseThrow();
        return GitRepository.output(repo.command("for-each-ref", "--format=%(refname)", "--points-at")
                        .operands(id)
                        .with("refs/heads"))
                .lines()
                .filter(ref -> ref.equals("refs/heads/" + made.branch()) || made.landedOn(ref))
                .findFirst();
    }

    @Override
    public Optional<String> obstacle(boolean unattended) {
        return own.flatMap(this::obstacleTo).or(this::committedByAnother).or(() -> onRemotes(unattended));
    }

    private Optional<String> committedByAnother() {
        return commit.flatMap(made -> made.holdingTheRelease()
                .filter(id -> !own.equals(Optional.of(id)))
                .map(id -> "its changes have been committed to " + UntrustedText.line(made.branch(), 200) + ", as "
                        + BranchMover.abbreviated(id)));
    }

    private Optional<String> obstacleTo(String id) {
        String its = "its commit " + BranchMover.abbreviated(id);
        ReleaseCommit made = commit.orElseThrow();
        Set<String> ownRefs = moves.stream().map(Move::ref).collect(Collectors.toSet());
        boolean isLast = ownRefs.stream().anyMatch(ref -> ref.startsWith("refs/heads/"));
        if (!ownRefs.contains("refs/heads/" + made.branch()) && made.isOnBranch(id)) {
            return Optional.of(UntrustedText.line(made.branch(), 200) + " has later commits on top of " + its);
        } else if (isLast && others.isOperationUnderWay()) {
            return Optional.of("a merge or a rebase has begun since " + its);
        } else if (isLast && !isHead(id) && !made.unplannedIn(id).isEmpty()) {
            // No work tree has those changes any more.
            return Optional.of(its + " also holds changes that are not the plan's");
        }
        return others.here(id, ownRefs);
    }

    private Optional<String> onRemotes(boolean mustAnswer) {
        return own.isEmpty() && ownTags().isEmpty()
                ? Optional.empty()
                : others.onRemotes(own, commit.map(ReleaseCommit::branch), ownTags(), mustAnswer);
    }

    private boolean isHead(String id) {
        return repo.resolve("HEAD").equals(Optional.of(id));
    }

    @Override
    public String headWithoutTheRun() {
        return own.filter(this::isHead)
                .map(id -> id + "^")
                .or(() -> applyContext.plan().steps(ReleaseTask.DropCommit.class).stream()
                        .map(ReleaseTask.DropCommit::commit)
                        .filter(dropped ->
                                repo.resolve(dropped + "^").filter(this::isHead).isPresent())
                        .findFirst())
                .orElse("HEAD");
    }

    @Override
    public boolean hasStaged() {
        return commit.filter(ReleaseCommit::hasBegun).isPresent()
                || !applyContext.plan().steps(ReleaseTask.DropCommit.class).isEmpty();
    }

    @Override
    public Optional<String> rollBack() {
        if (moves.isEmpty()) {
            return Optional.empty();
        }
        update(Move::backwards);
        Optional<String> holder = own.flatMap(id -> others.here(id, Set.of())).or(() -> onRemotes(false));
        if (holder.isPresent()) {
            update(Move::forwards);
        }
        return holder;
    }

    private void update(Function<Move, String> direction) {
        GitRepository.output(repo.command("update-ref", "-m", "versionx", "--stdin")
                .input(moves.stream().map(direction).collect(Collectors.joining("\n", "", "\n"))));
    }

    @Override
    public void unstage() {
        commit.filter(ReleaseCommit::hasBegun).map(ReleaseCommit::blobs).ifPresent(blobs -> {
            Set<String> staged = blobs.heldBy(PlannedBlobs.INDEX);
            staged.removeAll(blobs.heldBy("HEAD"));
            blobs.top().onPaths(staged, "reset", "--quiet");
        });
    }

    @Override
    public Stream<String> remarks() {
        List<String> foreign = tags.stream()
                .filter(tag -> !tag.own())
                .map(ReleaseTags.Found::name)
                .toList();
        return foreign.isEmpty()
                ? Stream.empty()
                : Stream.of("These tags were not made by it, and stay: " + RepositoryChecks.some(foreign) + ".");
    }
}
