package dev.versionx.ecosystem;

import dev.versionx.registry.LockedPackage;
import dev.versionx.text.TextFile;
import dev.versionx.version.Version;
import dev.versionx.version.VersionScheme;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * One kind of dependency: an extractor that finds it, a scheme that orders its versions, and the {@link
 * Project#registry} that lists them. All else is optional. An implementation holds no state. Where there is no package
 * manager, {@code PinEcosystem} makes one from those three parts.
 */
public interface Ecosystem extends Extractor, VersionScheme {
    /** The value of {@code --ecosystem}. */
    String id();

    /** What people also call it. */
    default List<String> otherNames() {
        return List.of();
    }

    /** Whether its manifests define packages, as a package.json does and a Dockerfile does not. */
    default boolean definesPackages() {
        return true;
    }

    /** Whether a package manager writes to a file at this path when it resolves. Only such a file can be patched. */
    default boolean isLockfile(String path) {
        return false;
    }

    /** Every package in a lockfile that is not the project's own. */
    default Set<LockedPackage> locked(TextFile lockfile) {
        return Set.of();
    }

    /** Empty where dependencies cannot be added or removed. */
    default Optional<DependencyEditor> dependencyEditor() {
        return Optional.empty();
    }

    /** Empty where its packages cannot be released. */
    default Optional<ReleaseSupport> releasing() {
        return Optional.empty();
    }

    /** A version of this package, for the few whose publishers give the numbers a meaning of their own. */
    default Optional<Version> versionOf(String name, String text) {
        return version(text);
    }

    /** The one spelling of a package's name, where the registry takes several for the same package. */
    default String canonicalName(String name) {
        return name;
    }
}
