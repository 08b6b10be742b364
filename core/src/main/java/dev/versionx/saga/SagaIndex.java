package dev.versionx.saga;

import dev.versionx.apply.MemberPlan;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.fleet.Seat;
import dev.versionx.git.Git;
import dev.versionx.git.GitRepository;
import dev.versionx.git.RepositoryChecks;
import dev.versionx.host.Context;
import dev.versionx.state.StateStore;
import dev.versionx.step.ApplyContext;
import dev.versionx.text.UntrustedText;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/**
 * Finds the sagas that concern a repository. One that is not settled holds all its members, those that it has taken back
 * too: a release of one could depend on a version that is withdrawn from another later.
 *
 * @param root the workspace that asks
 */
public record SagaIndex(Context context, StateStore state, Path root) {
    private static final int MOST_SEARCHED = 1000;

    /** Those that were planned or run in this workspace or have it as a member: the unsettled, and then the newest. */
    public List<Progression> history(int limit) {
        List<Progression> all = state.sagas().find("", MOST_SEARCHED).stream()
                .map(Progression::read)
                .toList();
        List<String> targets = all.isEmpty() ? List.of() : targetsOf(root);
        return all.stream()
                .filter(saga -> pushesTo(saga, targets)
                        || state.plans().workspacesOf(saga.id()).contains(root))
                .limit(limit)
                .toList();
    }

    /** Throws where an unsettled saga has the branch that is checked out there. */
    public void requireSettledIn(Path checkout) {
        if (!state.sagas().open().isEmpty()) {
            requireSettled(targetsOf(checkout));
        }
    }

    /** The same for each member of a new saga's plan. */
    public void requireSettledForMembers(ApplyContext saga) {
        MemberPlan.of(saga).stream()
                .map(MemberPlan::seat)
                .filter(Seat::isPresent)
                .forEach(seat -> requireSettledIn(seat.root()));
    }

    void requireSettled(Collection<String> targets) {
        state.sagas().open().stream()
                .map(Progression::read)
                .filter(saga -> pushesTo(saga, targets))
                .findFirst()
                .ifPresent(saga -> {
                    throw unsettled(saga);
                });
    }

    VersionxException unsettled(Progression saga) {
        return new VersionxException(
                ErrorCode.SAGA_FAILED,
                "The saga " + saga.id().abbreviated() + " is not settled, and blocks all its members until it is. "
                        + (saga.status() == Progression.Standing.COMPENSATION_FAILED
                                ? "Its compensation failed:"
                                : "It is under way, or was interrupted:")
                        + Progression.describe(saga.members()),
                "Settle it with: " + settlingCommands(saga));
    }

    /** They name the saga's own workspace where this is another, since only there are its members known. */
    public String settlingCommands(Progression saga) {
        List<Path> homes = state.plans().workspacesOf(saga.id());
        Optional<Path> elsewhere = homes.contains(root)
                ? Optional.empty()
                : homes.stream().filter(Files::isDirectory).findFirst();
        String operands = saga.id().abbreviated()
                + elsewhere
                        .map(home -> " --cwd " + UntrustedText.word(home.toString()))
                        .orElse("");
        return (saga.status() == Progression.Standing.RUNNING ? "versionx saga resume " + operands + ", or: " : "")
                + "versionx saga compensate " + operands;
    }

    private static boolean pushesTo(Progression saga, Collection<String> targets) {
        return saga.members().stream().anyMatch(member -> targets.contains(member.target()));
    }

    private List<String> targetsOf(Path checkout) {
        GitRepository repo = new GitRepository(context, checkout);
        return (Git.top(checkout).isPresent() ? RepositoryChecks.branch(repo) : Optional.<String>empty())
                .stream()
                        .flatMap(branch -> repo.output("remote")
                                .lines()
                                .map(remote -> new RemoteBranch(repo, remote, branch).target()))
                        .toList();
    }
}
