package dev.versionx.release;

import dev.versionx.git.Git;
import dev.versionx.release.history.Readiness;
import dev.versionx.release.history.RemoteRefs;
import dev.versionx.release.history.Repo;
import dev.versionx.release.history.TagRef;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * What git says of a workspace whatever its packages are, and so can be asked while they are read.
 *
 * @param work absent where the release makes no commit
 */
record GitFacts(boolean inGit, NavigableMap<String, TagRef> tags, Optional<Work> work) {
    /** A clean work tree, with the remote that its branch is pushed to and the workspace's files that git has. */
    record Work(String head, Optional<String> branch, Optional<String> remote, Set<String> tracked) {}

    static GitFacts read(Repo repo, boolean commits) {
        Optional<String> head = commits ? Optional.of(Readiness.head(repo)) : Git.commit(repo.context(), repo.root());
        if (head.isEmpty()) {
            return new GitFacts(false, new TreeMap<>(), Optional.empty());
        }
        Readiness.requireWholeHistory(repo);
        return new GitFacts(true, TagRef.all(repo), commits ? Optional.of(work(repo, head.get())) : Optional.empty());
    }

    private static Work work(Repo repo, String head) {
        Readiness.requireClean(repo);
        Optional<String> branch = Readiness.branch(repo);
        return new Work(
                head,
                branch,
                branch.flatMap(current -> RemoteRefs.nameFor(repo, current)),
                Set.copyOf(Repo.fields(repo.output("ls-files", "-z"))));
    }
}
