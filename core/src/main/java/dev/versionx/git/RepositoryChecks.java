package dev.versionx.git;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.text.UntrustedText;
import java.nio.file.Files;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The preconditions of a release on its repository. Each failure names the command that fixes it. */
public final class RepositoryChecks {
    private RepositoryChecks() {}

    public static String head(GitRepository repo) {
        return Git.commit(repo.context(), repo.root())
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.GIT,
                        repo.root()
                                + (Git.top(repo.root()).isEmpty()
                                        ? " is not in a git repository"
                                        : " has no commit yet"),
                        "Run: git init && git add -A && git commit. Or only change files, with --no-commit."));
    }

    public static void requireWholeHistory(GitRepository repo) {
        if (repo.output("rev-parse", "--is-shallow-repository").strip().equals("true")) {
            throw new VersionxException(
                    ErrorCode.GIT,
                    "This is a shallow clone, so earlier releases and commits may be missing",
                    "Run: git fetch --unshallow --tags");
        }
    }

    public static void requireClean(GitRepository repo) {
        List<String> changed = GitRepository.fields(repo.output(
                        "--no-optional-locks",
                        "status",
                        "--porcelain",
                        "-z",
                        "--no-renames",
                        "--untracked-files=no",
                        "--ignore-submodules=untracked"))
                .stream()
                .map(line -> line.substring(3))
                .toList();
        if (!changed.isEmpty()) {
            throw new VersionxException(
                    ErrorCode.GIT,
                    "The work tree has uncommitted changes: " + some(changed),
                    "Commit them in " + repo.root() + ", or run there: git stash");
        } else if (Git.directory(repo.root())
                .filter(git -> Files.exists(git.resolve("MERGE_HEAD")))
                .isPresent()) {
            throw new VersionxException(
                    ErrorCode.GIT, "A merge is under way", "Finish it with git commit, or run: git merge --abort");
        }
    }

    public static Optional<String> branch(GitRepository repo) {
        // The short form is ambiguous beside a tag of the same name.
        return repo.ask("symbolic-ref", "--quiet", "HEAD").map(ref -> ref.replaceFirst("^refs/heads/", ""));
    }

    public static VersionxException detached() {
        return new VersionxException(
                ErrorCode.GIT, "HEAD is detached, so a release would be on no branch", "Run: git switch BRANCH");
    }

    public static void requireBranch(GitRepository repo, String planned) {
        String current = branch(repo).orElseThrow(RepositoryChecks::detached);
        if (!current.equals(planned)) {
            throw new VersionxException(
                    ErrorCode.PREREQUISITES_CHANGED,
                    "The plan is for the branch " + UntrustedText.quote(planned) + ", and this is "
                            + UntrustedText.quote(current),
                    "Run git switch " + UntrustedText.word(planned) + ", or make a new plan.");
        }
    }

    /** A plan can come from anyone, so it may name only a remote that the repository has. */
    public static void requireRemote(GitRepository repo, String remote) {
        if (!repo.remotes().contains(remote)) {
            throw new VersionxException(
                    ErrorCode.GIT,
                    "There is no remote " + UntrustedText.quote(remote),
                    "See the remotes with: git remote -v");
        }
    }

    /** An address that git would guess from the host's name is none. */
    public static void requireIdentity(GitRepository repo) {
        String guessing =
                "user.useConfigOnly=" + repo.context().variable("EMAIL").isEmpty();
        if (Stream.of("GIT_AUTHOR_IDENT", "GIT_COMMITTER_IDENT")
                .anyMatch(role -> GitRepository.ask(repo.command("-c")
                                .operands(guessing)
                                .with("var")
                                .operands(role))
                        .isEmpty())) {
            throw new VersionxException(
                    ErrorCode.GIT,
                    "git has no identity to commit and tag with",
                    "Run: git config user.name \"Your Name\" && git config user.email you@example.com");
        }
    }

    public static VersionxException tagExists(String tag) {
        return new VersionxException(
                ErrorCode.GIT,
                "The tag " + UntrustedText.line(tag, 200) + " already exists",
                "If it is a mistake, run: git tag -d " + UntrustedText.word(tag)
                        + ". Else pass it with --bump NAME=VERSION.");
    }

    /** The first few names, for a message. */
    public static String some(Collection<String> names) {
        return names.stream()
                        .limit(5)
                        .map(name -> UntrustedText.line(name, 200))
                        .collect(Collectors.joining(", "))
                + (names.size() > 5 ? " and " + (names.size() - 5) + " more" : "");
    }
}
