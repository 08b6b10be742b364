package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.ResolutionConflict;
import dev.versionx.host.Command;
import dev.versionx.text.TextFile;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Runs of Yarn 1 in one scratch copy. It cannot write a lockfile without installing, so it installs there. */
final class YarnClassicLockRunner implements PackageManager.Locker {
    /** Each run may bring in one more level of packages that are too young. */
    private static final int MOST_RUNS = 6;

    private final ResolutionJob job;
    private final Supplier<Command> install;
    private final Optional<YarnClassicMinimumAge> age;

    YarnClassicLockRunner(ResolutionJob job, Supplier<Command> install) {
        this.job = job;
        this.install = install;
        this.age = job.cutOff().map(date -> new YarnClassicMinimumAge(job, date));
    }

    /** Some lockfiles fail only when their programs are linked. */
    @Override
    public void lock() {
        for (int run = 1; run <= MOST_RUNS; run++) {
            run(install.get());
            if (!replaceYoung()) {
                return;
            }
        }
        run(install.get());
        job.noteNoCutOff("Yarn 1");
    }

    @Override
    public void lockPinned() {
        run(install.get().with("--no-bin-links"));
        replaceYoung();
    }

    private boolean replaceYoung() {
        return age.map(YarnClassicMinimumAge::replaceYoung).orElse(false);
    }

    /** Yarn does nothing where it thinks that all is in place. */
    private void run(Command yarn) {
        job.delete("node_modules/.yarn-integrity");
        job.check(
                "yarn install",
                yarn.with("--ignore-scripts", "--ignore-engines", "--ignore-platform", "--production=false")
                        .run());
    }

    @Override
    public List<ResolutionConflict> conflicts(NpmProject result) {
        List<ResolutionConflict> young =
                age.map(check -> check.conflicts(result.tree())).orElse(List.of());
        if (job.changesVersions() && job.root().lockfile().isPresent()) {
            return young;
        }
        young.forEach(conflict -> job.note(conflict.cause() + "."));
        return List.of();
    }

    @Override
    public void unlock(List<String> names) {
        resolveAfresh(Set.copyOf(names)::contains);
    }

    @Override
    public void refresh() {
        resolveAfresh(name -> true);
    }

    private void resolveAfresh(Predicate<String> names) {
        job.write(job.root().lockfileName(), new YarnLockfile(job.lockfile()).without(names));
        lockPinned();
    }

    @Override
    public String unpinned(TextFile lockfile) {
        return YarnLocator.unpinned(job, lockfile);
    }

    /** The lockfile has neither peers nor engines, and the installed packages have both. */
    @Override
    public LockedTree installed(NpmProject result) {
        NodeModulesTree modules = NodeModulesTree.read(
                job.directory(),
                job.manifests().stream()
                        .map(manifest -> job.root().placeOf(manifest.path()))
                        .toList());
        return new LockedTree(
                result.tree().direct(),
                Stream.concat(
                                result.tree().edges().stream(),
                                modules.edges().stream().filter(LockEdge::isPeer))
                        .toList(),
                modules.engines());
    }
}
