package dev.versionx.release;

import dev.versionx.git.Git;
import dev.versionx.git.GitRepository;
import dev.versionx.git.RemoteRefs;
import dev.versionx.git.RepositoryChecks;
import dev.versionx.git.TagRef;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * The git facts that a release needs and that do not depend on its packages, so they can be read in parallel with the
 * manifests.
 *
 * @param work absent where the release makes no commit
 */
record RepositoryState(boolean inGit, NavigableMap<String, TagRef> tags, Optional<Work> work) {
    /** A clean work tree, with the remote that its branch is pushed to and the workspace's files that git has. */
    record Work(String head, Optional<String> branch, Optional<String> remote, Set<String> tracked) {}

    static RepositoryState read(GitRepository repo, boolean commits) {
        Optional<String> head =
                commits ? Optional.of(RepositoryChecks.head(repo)) : Git.commit(repo.context(), repo.root());
        if (head.isEmpty()) {
            return new RepositoryState(false, new TreeMap<>(), Optional.empty());
        }
        RepositoryChecks.requireWholeHistory(repo);
        return new RepositoryState(
                true, TagRef.all(repo), commits ? Optional.of(work(repo, head.get())) : Optional.empty());
    }

    private static Work work(GitRepository repo, String head) {
        RepositoryChecks.requireClean(repo);
        Optional<String> branch = RepositoryChecks.branch(repo);
        return new Work(
                head,
                branch,
                branch.flatMap(current -> RemoteRefs.nameFor(repo, current)),
                Set.copyOf(GitRepository.fields(repo.output("ls-files", "-z"))));
    }
}
