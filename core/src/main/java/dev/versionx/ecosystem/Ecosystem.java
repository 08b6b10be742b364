package dev.versionx.ecosystem;

import dev.versionx.files.FileSnapshot;
import dev.versionx.plan.Step;
import dev.versionx.registry.LockedPackage;
import dev.versionx.text.TextFile;
import dev.versionx.version.Version;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** One family of manifests, with its package managers. An implementation holds no state. */
public interface Ecosystem {
    /** The value of {@code --ecosystem}. */
    String id();

    /** Whether a file at this path may hold requirements. Only such a file can be the target of {@link #edit}. */
    boolean isManifest(String path);

    /** Whether a package manager writes to a file at this path when it resolves. Only such a file can be patched. */
    boolean isLockfile(String path);

    /**
     * The project whose top is this manifest, with all its members. Manifests are offered from the workspace's top
     * down, and never one whose members or requirements an earlier project holds, or that it has read beside its own top. Uses no network, and starts no process.
     */
    Optional<Project> open(FileSnapshot files, String manifest);

    /**
     * The manifest's text with the step's {@code to} in place of its {@code from}, and nothing else changed. It is empty
     * where the manifest has no such requirement, or where {@code to} is anything but a requirement on a registry
     * version of the same package. The step may come from anyone, and its reverse must give the old text back.
     */
    Optional<String> edit(TextFile manifest, Step.SetDependency step);

    /** Every package in a lockfile that is not the project's own. */
    Set<LockedPackage> locked(TextFile lockfile);

    Optional<Version> version(String text);

    /** A version of this package, for the few whose publishers give the numbers a meaning of their own. */
    default Optional<Version> versionOf(String name, String text) {
        return version(text);
    }

    /** Empty where dependencies cannot be added or removed. */
    default Optional<DependencyEditor> dependencyEditor() {
        return Optional.empty();
    }

    /** Empty where its packages cannot be released. */
    default Optional<ReleaseSupport> releasing() {
        return Optional.empty();
    }

    /** A version as a setting writes it for all ecosystems, some of which want three numbers or a {@code v}. */
    default Optional<Version> bound(String digits) {
        return Stream.of(digits, digits + ".0", digits + ".0.0")
                .flatMap(padded -> Stream.of(padded, "v" + padded))
                .flatMap(text -> version(text).stream())
                .findFirst();
    }

    /** The one spelling of a package's name, where the registry takes several for the same package. */
    default String canonicalName(String name) {
        return name;
    }
}
