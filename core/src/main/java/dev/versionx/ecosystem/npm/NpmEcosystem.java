package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.DependencyEditor;
import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.ecosystem.Locked;
import dev.versionx.ecosystem.Project;
import dev.versionx.ecosystem.Releasing;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.ecosystem.Version;
import dev.versionx.plan.Step;
import dev.versionx.text.TextFile;
import java.util.Optional;
import java.util.Set;

/** JavaScript packages from npm registries. */
public final class NpmEcosystem implements Ecosystem {
    @Override
    public String id() {
        return "npm";
    }

    @Override
    public boolean isManifest(String path) {
        return Edits.isManifest(path);
    }

    @Override
    public boolean isLockfile(String path) {
        return Clients.isLockfile(path);
    }

    @Override
    public Optional<Project> open(Snapshot files, String manifest) {
        return Clients.at(files, manifest).map(NpmProject::new);
    }

    @Override
    public Optional<String> edit(TextFile manifest, Step.SetDependency step) {
        return Edits.apply(manifest, step);
    }

    @Override
    public Set<Locked> locked(TextFile lockfile) {
        return Clients.read(lockfile).packages();
    }

    @Override
    public Optional<Version> version(String text) {
        return NpmVersion.parse(text).map(Version.class::cast);
    }

    @Override
    public Optional<DependencyEditor> dependencyEditor() {
        return Optional.of(new NpmDependencyEditor());
    }

    @Override
    public Optional<Releasing> releasing() {
        return Optional.of(new NpmReleasing());
    }
}
