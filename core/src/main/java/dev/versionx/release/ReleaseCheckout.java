package dev.versionx.release;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.git.GitRepository;
import dev.versionx.git.RemoteRefs;
import dev.versionx.git.RepositoryChecks;
import dev.versionx.text.UntrustedText;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The state of a clone that has passed the checks for a release: its HEAD, branch, remote refs and tracked files.
 *
 * @param branch absent where HEAD is detached
 * @param remote absent where there is none, or it was not reached
 * @param tracked the workspace's files that git has
 */
record ReleaseCheckout(
        String head, @Nullable String branch, @Nullable RemoteRefs remote, Set<String> tracked, List<String> notes) {
    static ReleaseCheckout read(
            GitRepository repo, RepositoryState.Work work, TagNaming tagging, ReleaseRequest.Stages stages) {
        Optional<String> branch = work.branch();
        if (branch.isEmpty() && (!stages.publish() || stages.push())) {
            throw RepositoryChecks.detached();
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
        return new ReleaseCheckout(
                work.head(),
                branch.orElse(null),
                remote.or(() -> name.map(found -> new RemoteRefs(found, Map.of())))
                        .orElse(null),
                work.tracked(),
                notes);
    }

    private static void requireUpToDate(GitRepository repo, String remote, String branch, Optional<RemoteRefs> refs) {
        Optional<String> tip =
                refs.isPresent() ? refs.get().branch(branch) : repo.resolve("refs/remotes/" + remote + "/" + branch);
        if (tip.isPresent() && !repo.isAncestor(tip.get(), "HEAD")) {
            throw new VersionxException(
                    ErrorCode.GIT,
                    "The branch " + branch + " is behind " + remote + "/" + branch,
                    "Run: git pull --rebase " + UntrustedText.word(remote) + " " + UntrustedText.word(branch));
        }
    }

    private static void requireTags(RemoteRefs refs, TagNaming tagging) {
        List<String> missing = refs.tags()
                .filter(tag -> !tagging.exists(tag) && tagging.isOurs(tag))
                .sorted()
                .toList();
        if (!missing.isEmpty()) {
            throw new VersionxException(
                    ErrorCode.GIT,
                    refs.remote() + " has release tags that this clone lacks: " + RepositoryChecks.some(missing),
                    "Run: git fetch --tags " + UntrustedText.word(refs.remote()));
        }
    }

    /** Not where it has no remote, or could not ask. */
    boolean remoteLacks(String tag) {
        return remote != null && !remote.refs().isEmpty() && !remote.hasTag(tag);
    }

    String requireBranch() {
        return Optional.ofNullable(branch).orElseThrow(RepositoryChecks::detached);
    }
}
