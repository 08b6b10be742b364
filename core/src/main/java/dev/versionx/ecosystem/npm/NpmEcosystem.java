package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.ecosystem.Locked;
import dev.versionx.ecosystem.Project;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.ecosystem.Version;
import dev.versionx.plan.Step;
import dev.versionx.text.TextFile;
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
    public boolean isManifest(String path) {
        return Edits.isManifest(path);
    }

    @Override
    public boolean isLockfile(String path) {
        return List.of(Npm.SHRINKWRAP, Npm.LOCKFILE).contains(Snapshot.fileName(path));
    }

    @Override
    public Optional<Project> open(Snapshot files, String manifest) {
        Manifest top = Manifest.parse(files.require(manifest));
        boolean shrinkwrapped =
                files.read(Snapshot.join(top.directory(), Npm.SHRINKWRAP)).isPresent();
        return Optional.of(
                new NpmProject(new Npm(new Root(files, top, shrinkwrapped ? Npm.SHRINKWRAP : Npm.LOCKFILE))));
    }

    @Override
    public Optional<String> edit(TextFile manifest, Step.SetDependency step) {
        return Edits.apply(manifest, step);
    }

    @Override
    public Set<Locked> locked(TextFile lockfile) {
        return new NpmLockfile(lockfile).packages();
    }

    @Override
    public Optional<Version> version(String text) {
        return NpmVersion.parse(text).map(Version.class::cast);
    }
}
