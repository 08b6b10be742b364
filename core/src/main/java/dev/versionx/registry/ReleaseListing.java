package dev.versionx.registry;

import dev.versionx.version.PackageRelease;
import dev.versionx.version.Version;
import dev.versionx.version.VersionConstraint;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** The releases that a registry lists for one dependency. */
public interface ReleaseListing {
    /** For a registry that tells all that it knows in one answer. */
    static ReleaseListing of(List<PackageRelease> releases) {
        Map<Version, PackageRelease> byVersion = new HashMap<>();
        releases.forEach(release -> byVersion.putIfAbsent(release.version(), release));
        return new ReleaseListing() {
            @Override
            public List<Version> versions() {
                return List.copyOf(byVersion.keySet());
            }

            @Override
            public PackageRelease release(Version version) {
                return Objects.requireNonNull(byVersion.get(version));
            }
        };
    }

    /** In any order, with prereleases. It leaves out what can never be an update, such as versions above npm's latest. */
    List<Version> versions();

    /** May ask the registry. It is called from the newest version down, only until one will do. */
    PackageRelease release(Version version);

    /** What it has of this version, if that is listed. */
    default Optional<PackageRelease> find(Version version) {
        return versions().stream()
                .filter(listed -> listed.compareTo(version) == 0)
                .findFirst()
                .map(this::release);
    }

    /** The source or changelog. May ask the registry, and is called only for a version that a plan takes. */
    default Optional<String> link(Version version) {
        return Optional.empty();
    }

    /** Why no update can take a version that is published under another name, as a Go module's next major is. */
    default Optional<String> renamed(Version version) {
        return Optional.empty();
    }

    /** What a user should know whichever version is chosen, such as that the whole package is deprecated. */
    default List<String> notes() {
        return List.of();
    }

    /** Why the versions may not be all that there are. Dependencies with the same caveat are named in one note. */
    default Optional<String> caveat() {
        return Optional.empty();
    }

    /**
     * What this version demands of packages of which the project has the only copy that it can use: an npm package's
     * peers, or all of a Python package's requirements. May ask the registry.
     */
    default List<VersionConstraint> constraints(Version version) {
        return List.of();
    }

    /** What this version asks of one of its dependencies, of whatever kind. May ask the registry. */
    default Optional<VersionConstraint> constraintOn(Version version, String packageName) {
        return constraints(version).stream()
                .filter(constraint -> constraint.packageName().equals(packageName))
                .findFirst();
    }

    /** Where its source is kept, in any form that is the same for all packages of one repository. May ask the registry. */
    default Optional<String> repository(Version version) {
        return Optional.empty();
    }

    /** The runtime that this version needs. It is called only for a version that a plan takes. */
    default Optional<RuntimeConstraint> runtime(Version version) {
        return Optional.empty();
    }
}
