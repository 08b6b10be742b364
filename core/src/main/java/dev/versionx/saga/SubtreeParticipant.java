package dev.versionx.saga;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.fleet.Seat;
import dev.versionx.git.GitRepository;
import dev.versionx.plan.FleetStep;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;

/** A subtree's upstream repository. It receives the subtree's released files as a single commit. */
record SubtreeParticipant(FleetStep.PushSubtree step, RemoteBranch branch) implements SagaParticipant {
    @Override
    public String name() {
        return step.member();
    }

    @Override
    public List<String> tags() {
        return step.tags();
    }

    @Override
    public String check() {
        branch.look();
        requireMerged(branch.repo(), step.member(), step.parent());
        return step.parent();
    }

    /** Upstream's files must once have been the subtree's, or its tip be merged. Else the commit would undo work done there. */
    static void requireMerged(GitRepository outer, String member, String tip) {
        String trees = GitRepository.output(
                        outer.command("--literal-pathspecs", "rev-list", "--full-history", "HEAD", "--")
                                .operands(member))
                .lines()
                .map(commit -> commit + ":" + outer.prefix() + member + "\n")
                .collect(Collectors.joining());
        String wanted = outer.resolve(tip + "^{tree}").orElse("absent");
        if (!outer.isAncestor(tip, "HEAD")
                && GitRepository.output(
                                outer.command("cat-file", "--batch-check=%(objectname)")
                                        .input(trees),
                                "git cat-file failed")
                        .lines()
                        .noneMatch(wanted::equals)
                && !outer.logMentions("HEAD", "git-subtree-split: " + tip)) {
            throw new VersionxException(
                    ErrorCode.GIT,
                    "Its upstream has commits that the subtree lacks",
                    "Bring them in with git subtree pull, and plan again.");
        }
    }

    @Override
    public Progression.Offer build(SagaJournal journal) {
        GitRepository repo = branch.repo();
        branch.look();
        String release = Objects.requireNonNull(journal.of(Seat.TOP).offer()).commit();
        String commit = new DetachedCommitWriter(repo)
                .commit(release + ":" + repo.prefix() + step.member(), step.parent(), step.message());
        return new Progression.Offer(
                commit,
                true,
                step.tags().stream()
                        .collect(Collectors.toMap(Function.identity(), unused -> commit, (first, unused) -> first)));
    }
}
