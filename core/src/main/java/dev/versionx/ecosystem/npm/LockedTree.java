package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.LockGraph;
import dev.versionx.registry.LockedPackage;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * All that a project installs, and what each package asks of the others and of Node.
 *
 * @param engines the {@code engines.node} of each package, where that is recorded
 */
record LockedTree(List<LockGraph.Direct> direct, List<LockEdge> edges, Map<LockedPackage, String> engines) {
    static final LockedTree EMPTY = new LockedTree(List.of(), List.of(), Map.of());

    LockGraph graph() {
        return new LockGraph(
                direct,
                edges.stream()
                        .flatMap(edge -> Stream.ofNullable(edge.to())
                                .map(to -> new LockGraph.Edge(edge.from(), to, edge.range())))
                        .distinct()
                        .toList());
    }

    Set<LockedPackage> packages() {
        return Stream.concat(
                        direct.stream().map(LockGraph.Direct::to),
                        edges.stream()
                                .flatMap(edge -> Stream.of(edge.from(), edge.to()))
                                .filter(Objects::nonNull))
                .collect(Collectors.toSet());
    }

    boolean isDirect(LockedPackage locked) {
        return direct.stream().anyMatch(use -> use.to().equals(locked));
    }

    /** The names of the nearest direct dependencies above the packages that match. A peer brings in only what nothing else does. */
    Set<String> bringing(Predicate<LockedPackage> wanted) {
        Map<LockedPackage, List<LockEdge>> incoming = new HashMap<>();
        edges.stream()
                .filter(edge -> edge.to() != null)
                .forEach(edge -> incoming.computeIfAbsent(edge.to(), unused -> new ArrayList<>())
                        .add(edge));
        Set<LockedPackage> own = direct.stream().map(LockGraph.Direct::to).collect(Collectors.toSet());
        Set<LockedPackage> seen = packages().stream().filter(wanted).collect(Collectors.toCollection(HashSet::new));
        Deque<LockedPackage> pending = new ArrayDeque<>(seen);
        Set<String> names = new TreeSet<>();
        while (!pending.isEmpty()) {
            LockedPackage next = pending.remove();
            if (own.contains(next)) {
                names.add(next.name());
                continue;
            }
            List<LockEdge> parents = incoming.getOrDefault(next, List.of());
            boolean onlyPeers = parents.stream().allMatch(LockEdge::isPeer);
            parents.stream()
                    .filter(edge -> onlyPeers || !edge.isPeer())
                    .map(LockEdge::from)
                    .filter(seen::add)
                    .forEach(pending::add);
        }
        return names;
    }

    /** The packages that an install cannot leave out. {@code optional} names the direct dependencies that it can. */
    Set<LockedPackage> required(Set<String> optional) {
        Map<LockedPackage, List<LockEdge>> outgoing = edges.stream()
                .filter(edge -> edge.kind() == LockEdge.Kind.REQUIRED || edge.kind() == LockEdge.Kind.PEER)
                .collect(Collectors.groupingBy(LockEdge::from));
        Set<LockedPackage> seen = direct.stream()
                .map(LockGraph.Direct::to)
                .filter(locked -> !optional.contains(locked.name()))
                .collect(Collectors.toCollection(HashSet::new));
        Deque<LockedPackage> pending = new ArrayDeque<>(seen);
        while (!pending.isEmpty()) {
            outgoing.getOrDefault(pending.remove(), List.of()).stream()
                    .flatMap(edge -> Stream.ofNullable(edge.to()))
                    .filter(seen::add)
                    .forEach(pending::add);
        }
        return seen;
    }
}
