package dev.versionx.ecosystem;

import dev.versionx.host.Context;
import dev.versionx.http.Http;
import dev.versionx.registry.Dependency;
import dev.versionx.registry.Registry;
import dev.versionx.version.VersionConstraint;
import java.util.List;
import java.util.Optional;

/** The packages that are read together, and that one run of a package manager resolves if it is a {@link ResolvableProject}. */
public interface Project {
    /** The program that people know it by: npm, pnpm, cargo, uv. */
    String manager();

    /** Where the manager runs, relative to the workspace. */
    String directory();

    List<WorkspacePackage> members();

    /** The lockfiles that exist. */
    default List<String> lockfiles() {
        return List.of();
    }

    /**
     * Whether it counts although it lies inside another project of its ecosystem. Without a lockfile of its own, such a
     * manifest is mostly a template or an example.
     */
    default boolean standsAlone() {
        return !lockfiles().isEmpty();
    }

    /** The repository's settings that need trust. Nothing below is called until those that it needs are trusted. */
    default List<SensitiveSetting> sensitiveSettings(Context context) {
        return List.of();
    }

    Registry registry(Context context, Http http);

    /** How its dependencies are installed. It is empty where the manager has nothing to install. */
    default Optional<DependencyInstaller> installer() {
        return Optional.empty();
    }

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
