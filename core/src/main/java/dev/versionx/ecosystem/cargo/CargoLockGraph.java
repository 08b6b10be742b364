package dev.versionx.ecosystem.cargo;

import dev.versionx.ecosystem.LockGraph;
import dev.versionx.version.SemVer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads the edges of a Cargo.lock. It records no ranges, so only the members' own dependencies have one. */
final class CargoLockGraph {
    private CargoLockGraph() {}

    static LockGraph of(CargoLock lock, CargoManifest root, List<CargoManifest> members) {
        Set<String> names = members.stream()
                .flatMap(member -> member.field("name", root).stream())
                .collect(Collectors.toSet());
        List<LockGraph.Direct> direct = new ArrayList<>();
        for (CargoManifest member : members) {
            for (CargoDependencyEntry entry : member.dependencies()) {
                CargoDependencyEntry definition = root.definitionOf(entry);
                Optional<CargoRequirement> range = Optional.of(definition)
                        .filter(CargoDependencyEntry::isFromRegistry)
                        .map(CargoDependencyEntry::requirement);
                List<CargoLock.Entry> used =
                        lock.usedBy(member.field("name", root).orElse(""), definition.packageName());
                used.stream()
                        .filter(locked -> !isMember(locked, names))
                        .filter(locked -> used.size() == 1 || meets(locked, range))
                        .forEach(locked -> direct.add(new LockGraph.Direct(
                                member.path(),
                                locked.locked(),
                                range.map(CargoRequirement::text).orElse(null),
                                entry.section().matches("(.*\\.)?dev[-_]dependencies"))));
            }
        }
        return new LockGraph(
                direct.stream().distinct().toList(),
                lock.entries()
                        .filter(entry -> !isMember(entry, names))
                        .flatMap(entry -> lock.dependenciesOf(entry)
                                .map(needed -> new LockGraph.Edge(entry.locked(), needed.locked(), null)))
                        .toList());
    }

    private static boolean isMember(CargoLock.Entry entry, Set<String> members) {
        return entry.source().isEmpty() && members.contains(entry.name());
    }

    private static boolean meets(CargoLock.Entry locked, Optional<CargoRequirement> range) {
        return range.map(requirement -> SemVer.parse(locked.version())
                        .filter(requirement::allows)
                        .isPresent())
                .orElse(!locked.isFromRegistry());
    }
}
