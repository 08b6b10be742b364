package dev.versionx.release.steps;

import dev.versionx.git.Git;
import dev.versionx.git.GitRepository;
import dev.versionx.git.RepositoryChecks;
import dev.versionx.git.TagRef;
import dev.versionx.plan.Plan;
import dev.versionx.text.UntrustedText;
import java.util.Optional;
import java.util.regex.Pattern;

/** Moves a branch without touching the work tree. */
final class BranchMover {
    private static final Pattern OBJECT_ID = Pattern.compile("[0-9a-f]{40}|[0-9a-f]{64}");

    private BranchMover() {}

    /** By compare-and-swap. If it is checked out, the index follows in the files that differ. */
    static void move(GitRepository repo, String branch, String from, String to) {
        GitRepository.output(repo.command("update-ref", "-m", "versionx").operands("refs/heads/" + branch, to, from));
        if (RepositoryChecks.branch(repo).equals(Optional.of(branch))) {
            GitRepository top =
                    new GitRepository(repo.context(), Git.top(repo.root()).orElseThrow());
            top.onPaths(top.changedPaths(from, to), "reset", "--quiet");
        }
    }

    static String abbreviated(String id) {
        return id.substring(0, 12);
    }

    /** A step may come from anyone, and git would take other text as a revision or a flag. */
    static void requireObjectId(String text) {
        if (!OBJECT_ID.matcher(text).matches()) {
            throw Plan.invalid(
                    UntrustedText.quote(text) + " is not the id of a git object", "Make a new plan in this workspace.");
        }
    }

    static void requireRefName(String text) {
        if (!TagRef.isLegal(text)) {
            throw Plan.invalid(
                    UntrustedText.quote(text) + " cannot be a name in git", "Make a new plan in this workspace.");
        }
    }
}
