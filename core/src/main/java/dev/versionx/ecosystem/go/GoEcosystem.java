package dev.versionx.ecosystem.go;

import dev.versionx.ecosystem.DependencyEditor;
import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.ecosystem.Locked;
import dev.versionx.ecosystem.Project;
import dev.versionx.ecosystem.Releasing;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.ecosystem.Version;
import dev.versionx.plan.Step;
import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Go modules. A go.mod is a lockfile as well as a manifest, since go records the indirect requirements there. */
public final class GoEcosystem implements Ecosystem {
    @Override
    public String id() {
        return "go";
    }

    @Override
    public boolean isManifest(String path) {
        return List.of(ModFile.MODULE, ModFile.WORK).contains(Snapshot.fileName(path));
    }

    @Override
    public boolean isLockfile(String path) {
        return List.of(ModFile.MODULE, Sums.MODULE, Sums.WORK).contains(Snapshot.fileName(path));
    }

    @Override
    public Optional<Project> open(Snapshot files, String manifest) {
        Optional<String> work = Snapshot.fileName(manifest).equals(ModFile.WORK)
                ? Optional.of(manifest)
                : Layout.workOf(files, manifest);
        // A go.mod without a directive or a go.sum only keeps its directory out of the module around it.
        if (work.isEmpty()
                && ModFile.parse(files.require(manifest)).statements().isEmpty()
                && !files.exists(Snapshot.join(Snapshot.parent(manifest), Sums.MODULE))) {
            return Optional.empty();
        }
        return Optional.of(new GoProject(
                work.map(path -> Layout.ofWork(files, path)).orElseGet(() -> Layout.ofModule(files, manifest))));
    }

    @Override
    public Optional<String> edit(TextFile manifest, Step.SetDependency step) {
        Map<String, List<Require>> byVersion = ModFile.parse(manifest).requires().stream()
                .filter(require -> require.path().text().equals(step.name()))
                .collect(Collectors.groupingBy(Require::text));
        List<Require> found = byVersion.remove(step.from());
        // Where another line already says the same, the reverse step would change that one too.
        if (found == null
                || byVersion.containsKey(step.to())
                || (step.section() != null && !step.section().equals("require"))
                || ModuleVersion.parse(step.to())
                        .filter(new ModulePath(step.name())::allows)
                        .isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(Splice.applyAll(
                manifest.text(),
                found.stream()
                        .map(require -> require.word().replacedBy(step.to()))
                        .toList()));
    }

    @Override
    public Set<Locked> locked(TextFile lockfile) {
        return isManifest(lockfile.name()) ? ModFile.parse(lockfile).entries() : Sums.modules(lockfile);
    }

    @Override
    public Optional<Version> version(String text) {
        return ModuleVersion.parse(text).map(Version.class::cast);
    }

    @Override
    public Optional<Version> versionOf(String name, String text) {
        return ModuleVersion.parse(text).map(version -> version.of(new ModulePath(name)));
    }

    @Override
    public Optional<DependencyEditor> dependencyEditor() {
        return Optional.of(new GoDependencyEditor());
    }

    @Override
    public Optional<Releasing> releasing() {
        return Optional.of(new GoReleasing());
    }
}
