package dev.versionx.ecosystem;

import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Context;
import dev.versionx.http.Http;
import dev.versionx.registry.Dependency;
import dev.versionx.registry.Registry;
import dev.versionx.version.VersionConstraint;
import java.util.List;
import java.util.Optional;

/** The packages that one run of a package manager resolves together. */
public interface Project {
    /** The program that people know it by: npm, pnpm, cargo, uv. */
    String manager();

    /** Where the manager runs, relative to the workspace. */
    String directory();

    List<WorkspacePackage> members();

    /** The lockfiles that exist. */
    List<String> lockfiles();

    /**
     * Whether it counts although it lies inside another project of its ecosystem. Without a lockfile of its own, such a
     * manifest is mostly a template or an example.
     */
    default boolean standsAlone() {
        return !lockfiles().isEmpty();
    }

    /** The repository's settings that need trust. Nothing below is called until those that it needs are trusted. */
    List<SensitiveSetting> sensitiveSettings(Context context);

    Registry registry(Context context, Http http);

    /**
     * Has the real package manager bring the lockfiles in line with the manifests, without running code from packages.
     * The scratch copy holds every file that {@link Ecosystem#open} read, with the plan's edits made.
     */
    Resolution resolve(Context context, ScratchCopy scratch, Resolution.Request request);

    /** How its dependencies are installed. It is empty where the manager has nothing to install. */
    Optional<DependencyInstaller> installer();

    /** The edges between its locked packages. It is empty where nothing is locked. */
    default Optional<LockGraph> graph(Context context) {
        return Optional.empty();
    }

    /** Whether the constraints of one dependency apply to another, because the two are installed together. */
    default boolean binds(Dependency demanding, Dependency other) {
        return true;
    }

    /** The {@link dev.versionx.registry.ReleaseListing#constraints} of a dependency's locked version, where the lockfile spares a look-up. */
    default Optional<List<VersionConstraint>> lockedConstraints(Dependency dependency) {
        return Optional.empty();
    }

    /** The file that patches this dependency at its version in use, and that another version would lose or break. */
    default Optional<String> patchOn(Dependency dependency) {
        return Optional.empty();
    }
}
