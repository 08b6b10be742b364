package dev.versionx.release.steps;

import dev.versionx.git.Git;
import dev.versionx.plan.Plan;
import dev.versionx.release.history.Readiness;
import dev.versionx.release.history.Repo;
import dev.versionx.release.history.TagRef;
import dev.versionx.text.Untrusted;
import java.util.Optional;
import java.util.regex.Pattern;

/** Moves a branch without touching the work tree. */
final class Branches {
    private static final Pattern OBJECT_ID = Pattern.compile("[0-9a-f]{40}|[0-9a-f]{64}");

    private Branches() {}

    /** By compare-and-swap. If it is checked out, the index follows in the files that differ. */
    static void move(Repo repo, String branch, String from, String to) {
        Repo.output(repo.command("update-ref", "-m", "versionx").operands("refs/heads/" + branch, to, from));
        if (Readiness.branch(repo).equals(Optional.of(branch))) {
            Repo top = new Repo(repo.context(), Git.top(repo.root()).orElseThrow());
            top.onPaths(
                    Repo.fields(Repo.output(top.command("diff-tree", "-r", "-z", "--name-only", "--no-renames")
                            .operands(from, to))),
                    "reset",
                    "--quiet");
        }
    }

    static String abbreviated(String id) {
        return id.substring(0, 12);
    }

    /** A step may come from anyone, and git would take other text as a revision or a flag. */
    static void requireObjectId(String text) {
        if (!OBJECT_ID.matcher(text).matches()) {
            throw Plan.invalid(
                    Untrusted.quote(text) + " is not the id of a git object", "Make a new plan in this workspace.");
        }
    }

    static void requireRefName(String text) {
        if (!TagRef.isLegal(text)) {
            throw Plan.invalid(
                    Untrusted.quote(text) + " cannot be a name in git", "Make a new plan in this workspace.");
        }
    }
}
