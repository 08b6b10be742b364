package dev.versionx.ecosystem.go;

import dev.versionx.ecosystem.DependencyEditor;
import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.ecosystem.Project;
import dev.versionx.ecosystem.ReleaseSupport;
import dev.versionx.files.FileSnapshot;
import dev.versionx.plan.Step;
import dev.versionx.registry.LockedPackage;
import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import dev.versionx.version.Version;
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
    public List<String> otherNames() {
        return List.of("golang", "gomod");
    }

    @Override
    public boolean isManifest(String path) {
        return List.of(GoModFile.MODULE, GoModFile.WORK).contains(FileSnapshot.fileName(path));
    }

    @Override
    public boolean isLockfile(String path) {
        return List.of(GoModFile.MODULE, GoSumFile.MODULE, GoSumFile.WORK).contains(FileSnapshot.fileName(path));
    }

    @Override
    public Optional<Project> open(FileSnapshot files, String manifest) {
        Optional<String> work = FileSnapshot.fileName(manifest).equals(GoModFile.WORK)
                ? Optional.of(manifest)
                : GoModuleLayout.workOf(files, manifest);
        // A go.mod without a directive or a go.sum only keeps its directory out of the module around it.
        if (work.isEmpty()
                && GoModFile.parse(files.require(manifest)).statements().isEmpty()
                && !files.exists(FileSnapshot.join(FileSnapshot.parent(manifest), GoSumFile.MODULE))) {
            return Optional.empty();
        }
        return Optional.of(new GoProject(work.map(path -> GoModuleLayout.ofWork(files, path))
                .orElseGet(() -> GoModuleLayout.ofModule(files, manifest))));
    }

    @Override
    public Optional<String> edit(TextFile manifest, Step.SetDependency step) {
        Map<String, List<RequireDirective>> byVersion = GoModFile.parse(manifest).requires().stream()
                .filter(require -> require.path().text().equals(step.name()))
                .collect(Collectors.groupingBy(RequireDirective::text));
        List<RequireDirective> found = byVersion.remove(step.from());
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
    public Set<LockedPackage> locked(TextFile lockfile) {
        return isManifest(lockfile.name()) ? GoModFile.parse(lockfile).entries() : GoSumFile.modules(lockfile);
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
    public Optional<ReleaseSupport> releasing() {
        return Optional.of(new GoReleaseSupport());
    }
}
