package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.DependencyEditor;
import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.ecosystem.Project;
import dev.versionx.ecosystem.ReleaseSupport;
import dev.versionx.files.FileSnapshot;
import dev.versionx.plan.Step;
import dev.versionx.registry.LockedPackage;
import dev.versionx.text.TextFile;
import dev.versionx.version.SemVer;
import dev.versionx.version.Version;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** JavaScript packages from npm registries. */
public final class NpmEcosystem implements Ecosystem {
    @Override
    public String id() {
        return "npm";
    }

    @Override
    public List<String> otherNames() {
        return List.of("javascript", "js", "node", "pnpm", "yarn", "bun");
    }

    @Override
    public boolean isManifest(String path) {
        return RequirementEditor.isManifest(path);
    }

    @Override
    public boolean isLockfile(String path) {
        return PackageManagerDetector.isLockfile(path);
    }

    @Override
    public Optional<Project> open(FileSnapshot files, String manifest) {
        return PackageManagerDetector.at(files, manifest).map(NpmProject::new);
    }

    @Override
    public Optional<String> edit(TextFile manifest, Step.SetDependency step) {
        return RequirementEditor.apply(manifest, step);
    }

    @Override
    public Set<LockedPackage> locked(TextFile lockfile) {
        return PackageManagerDetector.read(lockfile).packages();
    }

    @Override
    public Optional<Version> version(String text) {
        return SemVer.parseLoose(text).map(Version.class::cast);
    }

    @Override
    public Optional<DependencyEditor> dependencyEditor() {
        return Optional.of(new NpmDependencyEditor());
    }

    @Override
    public Optional<ReleaseSupport> releasing() {
        return Optional.of(new NpmReleaseSupport());
    }
}
