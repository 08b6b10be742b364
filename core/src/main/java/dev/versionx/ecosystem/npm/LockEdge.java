package dev.versionx.ecosystem.npm;

import dev.versionx.json.JsonDocument;
import dev.versionx.registry.LockedPackage;
import dev.versionx.version.SemVer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What one locked package asks of another.
 *
 * @param name as the asking package writes it, which may be an alias
 * @param range absent where the lockfile records none
 * @param to the copy that it gets, if it gets one
 */
record LockEdge(
        LockedPackage from,
        Kind kind,
        String name,
        @Nullable String range,
        @Nullable LockedPackage to) {
    enum Kind {
        REQUIRED,
        OPTIONAL,
        PEER,
        OPTIONAL_PEER
    }

    boolean isPeer() {
        return kind == Kind.PEER || kind == Kind.OPTIONAL_PEER;
    }

    /** Whether it lacks a copy that it must have, or gets one that its range rules out. */
    boolean isUnmet() {
        if (to == null) {
            return kind == Kind.REQUIRED || kind == Kind.PEER;
        }
        return SemVer.parseLoose(to.version())
                .flatMap(version -> Optional.ofNullable(range)
                        .flatMap(text -> NpmRequirement.parse(name, text))
                        .map(spec -> !spec.allows(version)))
                .orElse(false);
    }

    /** The edges that a package.json, or a lockfile's copy of one, declares. {@code copy} finds what a name leads to. */
    static List<LockEdge> declaredIn(
            JsonDocument manifest, LockedPackage from, Function<String, Optional<LockedPackage>> copy) {
        List<LockEdge> edges = new ArrayList<>();
        JsonDocument optional = manifest.at("optionalDependencies");
        // Format 1 of npm's lockfile keeps nested packages under "dependencies".
        for (String section : List.of("dependencies", "requires", "optionalDependencies", PackageJson.PEERS)) {
            manifest.at(section).children().forEach((name, range) -> {
                Kind kind = section.equals(PackageJson.PEERS)
                        ? peerKind(manifest, name)
                        : optional.at(name).exists() ? Kind.OPTIONAL : Kind.REQUIRED;
                range.text()
                        .ifPresent(text -> edges.add(new LockEdge(
                                from, kind, name, text, copy.apply(name).orElse(null))));
            });
        }
        return edges;
    }

    /** Bun lists the optional peers, and the others mark each. */
    static Kind peerKind(JsonDocument manifest, String name) {
        boolean optional =
                manifest.at("peerDependenciesMeta", name, "optional").scalar().equals("true")
                        || manifest.at("optionalPeers").children().values().stream()
                                .anyMatch(listed -> listed.scalar().equals(name));
        return optional ? Kind.OPTIONAL_PEER : Kind.PEER;
    }
}
