package dev.versionx.release.steps;

import dev.versionx.error.VersionxException;
import dev.versionx.git.Git;
import dev.versionx.git.GitRepository;
import dev.versionx.git.RemoteRefs;
import dev.versionx.text.UntrustedText;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds who else has a run's commit or tags, and says so in a clause. What someone else has is not taken back. */
record CommitReachability(GitRepository repo) {
    private static final List<String> OPERATIONS =
            List.of("MERGE_HEAD", "CHERRY_PICK_HEAD", "REVERT_HEAD", "rebase-merge", "rebase-apply");

    /** Whether a merge, a rebase or their like waits for the user. */
    boolean isOperationUnderWay() {
        return Git.directory(repo.root())
                .filter(git -> OPERATIONS.stream().map(git::resolve).anyMatch(Files::exists))
                .isPresent();
    }

    /** In this clone, apart from the refs that are to be taken back with it. */
    Optional<String> here(String commit, Set<String> ownRefs) {
        String its = "its commit " + BranchMover.abbreviated(commit);
        return repo.refsContaining(commit).stream()
                .filter(ref -> !ownRefs.contains(ref))
                .findFirst()
                .map(ref -> describe(ref) + " has " + its)
                .or(() -> inWorkTree(commit, ownRefs).map(place -> place + " has " + its));
    }

    private static String describe(String ref) {
        return UntrustedText.line(
                ref.replaceFirst("^refs/heads/", "the branch ")
                        .replaceFirst("^refs/tags/", "the tag ")
                        .replaceFirst("^refs/stash$", "the stash")
                        .replaceFirst("^refs/remotes/", ""),
                200);
    }

    private Optional<String> inWorkTree(String commit, Set<String> ownRefs) {
        String current = repo.ask("symbolic-ref", "--quiet", "HEAD").orElse("");
        String head = "";
        for (String line :
                repo.output("worktree", "list", "--porcelain").lines().toList()) {
            String value = line.substring(line.indexOf(' ') + 1);
            if (line.startsWith("HEAD ")) {
                head = value;
            } else if (line.equals("detached") && repo.isAncestor(commit, head)) {
                return Optional.of("a detached HEAD");
            } else if (line.startsWith("branch ") && ownRefs.contains(value) && !value.equals(current)) {
                return Optional.of("another work tree");
            }
        }
        return Optional.empty();
    }

    /**
     * Asks each remote, since a push of a tag, or to an address, leaves no sign in the clone.
     *
     * @param mustAnswer whether a remote that cannot be asked counts as having them
     */
    Optional<String> onRemotes(
            Optional<String> commit, Optional<String> branch, List<ReleaseTags.Found> tags, boolean mustAnswer) {
        for (String remote : repo.remotes()) {
            String name = "the remote " + UntrustedText.line(remote, 200);
            Optional<RemoteRefs> refs = ask(remote);
            Optional<String> holding = refs.flatMap(found -> tags.stream()
                    .filter(tag -> tag.object().equals(found.refs().get(tag.ref())))
                    .findFirst()
                    .map(tag -> name + " has its tag " + UntrustedText.line(tag.name(), 200))
                    .or(() -> commit.filter(id -> has(found, id, branch))
                            .map(id -> name + " has its commit " + BranchMover.abbreviated(id))));
            if (holding.isPresent()) {
                return holding;
            } else if (refs.isEmpty() && mustAnswer) {
                return Optional.of(name + " cannot be asked whether the release has been pushed");
            }
        }
        return Optional.empty();
    }

    private Optional<RemoteRefs> ask(String remote) {
        try {
            return repo.context().offline() ? Optional.empty() : Optional.of(RemoteRefs.pushed(repo, remote));
        } catch (VersionxException unreachable) {
            return Optional.empty();
        }
    }

    private boolean has(RemoteRefs refs, String commit, Optional<String> branch) {
        // Someone may have built on it there. This fetch moves no ref.
        branch.filter(name -> refs.branch(name)
                        .filter(tip -> repo.resolve(tip + "^{commit}").isEmpty())
                        .isPresent())
                .ifPresent(name -> GitRepository.ask(repo.command(
                                "fetch",
                                "--quiet",
                                "--no-tags",
                                "--no-write-fetch-head",
                                "--recurse-submodules=no",
                                "--refmap=",
                                "--")
                        .operands(refs.remote(), "refs/heads/" + name)
                        .timeout(Duration.ofMinutes(2))));
        return GitRepository.output(repo.command("rev-list", "--ignore-missing", "--max-count=1", "--stdin")
                        .input(Stream.concat(
                                        Stream.of(commit),
                                        refs.refs().values().stream().map(tip -> "^" + tip))
                                .collect(Collectors.joining("\n", "", "\n"))))
                .isBlank();
    }
}
