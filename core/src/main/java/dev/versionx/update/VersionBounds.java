package dev.versionx.update;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;

/** What the package managers' refusals have taught an update. It is immutable. */
record VersionBounds(
        Map<UpdateCandidate, Bound> ceilings, Map<UpdateCandidate, Bound> floors, Map<Transitive, String> keptLocked) {
    record Bound(int position, String cause) {}

    /** A package in the lockfile of the project with this {@link dev.versionx.workspace.OpenProject#key}. */
    record Transitive(String project, String name) {}

    VersionBounds() {
        this(Map.of(), Map.of(), Map.of());
    }

    VersionBounds withCeiling(UpdateCandidate candidate, int position, String cause) {
        Bound known = ceilings.get(candidate);
        return known != null && known.position() <= position
                ? this
                : new VersionBounds(with(ceilings, candidate, new Bound(position, cause)), floors, keptLocked);
    }

    VersionBounds withFloor(UpdateCandidate candidate, int position, String cause) {
        return new VersionBounds(ceilings, with(floors, candidate, new Bound(position, cause)), keptLocked);
    }

    VersionBounds withoutFloors() {
        return new VersionBounds(ceilings, Map.of(), keptLocked);
    }

    VersionBounds keeping(Collection<Transitive> packages, String cause) {
        Map<Transitive, String> kept = new LinkedHashMap<>(keptLocked);
        packages.forEach(each -> kept.putIfAbsent(each, cause));
        return new VersionBounds(ceilings, floors, kept);
    }

    /** The furthest position that it may take. */
    int ceiling(UpdateCandidate candidate, int otherwise) {
        Bound bound = ceilings.get(candidate);
        return bound == null ? otherwise : Math.min(bound.position(), otherwise);
    }

    private static <K, V> Map<K, V> with(Map<K, V> map, K key, V value) {
        Map<K, V> copy = new LinkedHashMap<>(map);
        copy.put(key, value);
        return copy;
    }
}
