package dev.versionx.release;

import dev.versionx.git.GitRepository;
import dev.versionx.plan.Step;
import java.util.List;
import java.util.function.Function;

/**
 * What a release needs from other repositories: the versions that a failed saga used up, and the ranges to raise.
 *
 * @param spentBy for {@code NAME@VERSION}, the commits with which a saga that failed had pushed it
 * @param ranges those on packages that other repositories release along with this one
 */
public record FleetReleaseContext(Function<String, List<String>> spentBy, List<Range> ranges) {
    /**
     * One requirement to raise.
     *
     * @param user the manifest of the package that has the dependency
     * @param published whether it is part of that package, and so a reason to release it
     */
    public record Range(String user, boolean published, String version, Step.SetDependency step) {}

    boolean isSpent(GitRepository repo, String release) {
        return spentBy.apply(release).stream().anyMatch(commit -> repo.isAncestor(commit, "HEAD"));
    }
}
