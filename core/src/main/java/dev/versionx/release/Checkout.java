package dev.versionx.release;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.release.history.Readiness;
import dev.versionx.release.history.RemoteRefs;
import dev.versionx.release.history.Repo;
import dev.versionx.text.Untrusted;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A clone that is fit to release from.
 *
 * @param branch absent where HEAD is detached
 * @param remote absent where there is none, or it was not reached
 * @param tracked the workspace's files that git has
 */
record Checkout(
        String head, @Nullable String branch, @Nullable RemoteRefs remote, Set<String> tracked, List<String> notes) {
    static Checkout read(Repo repo, GitFacts.Work work, Tagging tagging, ReleaseRequest.Stages stages) {
        Optional<String> branch = work.branch();
        if (branch.isEmpty() && (!stages.publish() || stages.push())) {
            throw Readiness.detached();
        }
        Optional<String> name = work.remote();
        if (stages.push() && name.isEmpty()) {
            throw new VersionxException(
                    ErrorCode.GIT, "There is no remote to push to", "Run: git remote add origin ADDRESS");
        }
        Optional<RemoteRefs> remote =
                name.flatMap(found -> stages.push() && !repo.context().offline()
                        ? Optional.of(RemoteRefs.fetched(repo, found))
                        : RemoteRefs.ifReachable(repo, found));
        List<String> notes = new ArrayList<>();
        if (name.isPresent()) {
            requireUpToDate(repo, name.get(), branch.orElseThrow(), remote);
            remote.ifPresentOrElse(
                    refs -> requireTags(refs, tagging),
                    () -> notes.add(
                            "The remote " + name.get() + " was not reached, so it may have newer commits or tags."));
        }
        return new Checkout(
                work.head(),
                branch.orElse(null),
                remote.or(() -> name.map(found -> new RemoteRefs(found, Map.of())))
                        .orElse(null),
                work.tracked(),
                notes);
    }

    private static void requireUpToDate(Repo repo, String remote, String branch, Optional<RemoteRefs> refs) {
        Optional<String> tip =
                refs.isPresent() ? refs.get().branch(branch) : repo.resolve("refs/remotes/" + remote + "/" + branch);
        if (tip.isPresent() && !repo.isAncestor(tip.get(), "HEAD")) {
            throw new VersionxException(
                    ErrorCode.GIT,
                    "The branch " + branch + " is behind " + remote + "/" + branch,
                    "Run: git pull --rebase " + Untrusted.word(remote) + " " + Untrusted.word(branch));
        }
    }

    private static void requireTags(RemoteRefs refs, Tagging tagging) {
        List<String> missing = refs.tags()
                .filter(tag -> !tagging.exists(tag) && tagging.isOurs(tag))
                .sorted()
                .toList();
        if (!missing.isEmpty()) {
            throw new VersionxException(
                    ErrorCode.GIT,
                    refs.remote() + " has release tags that this clone lacks: " + Readiness.some(missing),
                    "Run: git fetch --tags " + Untrusted.word(refs.remote()));
        }
    }

    /** Not where it has no remote, or could not ask. */
    boolean remoteLacks(String tag) {
        return remote != null && !remote.refs().isEmpty() && !remote.hasTag(tag);
    }

    String requireBranch() {
        return Optional.ofNullable(branch).orElseThrow(Readiness::detached);
    }
}
