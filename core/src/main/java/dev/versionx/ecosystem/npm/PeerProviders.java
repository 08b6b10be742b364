package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.LockGraph;
import dev.versionx.registry.LockedPackage;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Finds what each package gets for its peers under Yarn Berry: whatever each of its parents has under that name. */
final class PeerProviders {
    private final List<LockEdge> peers;
    private final Map<LockedPackage, Set<LockedPackage>> parents = new HashMap<>();
    private final Map<Use, LockedPackage> dependencies = new HashMap<>();
    private final Set<Use> passedOn = new HashSet<>();
    private final Map<LockedPackage, Set<String>> members = new HashMap<>();
    private final Map<List<String>, LockedPackage> ofMembers = new HashMap<>();

    private record Use(LockedPackage by, String name) {}

    /** {@code peers} lead nowhere yet. */
    PeerProviders(List<LockGraph.Direct> direct, List<LockEdge> edges, List<LockEdge> peers) {
        this.peers = peers;
        for (LockGraph.Direct use : direct) {
            members.computeIfAbsent(use.to(), unused -> new LinkedHashSet<>()).add(use.member());
            ofMembers.put(List.of(use.member(), use.to().name()), use.to());
        }
        for (LockEdge edge : edges) {
            if (edge.to() != null) {
                parents.computeIfAbsent(edge.to(), unused -> new LinkedHashSet<>())
                        .add(edge.from());
                dependencies.put(new Use(edge.from(), edge.name()), edge.to());
            }
        }
        peers.forEach(peer -> passedOn.add(new Use(peer.from(), peer.name())));
    }

    /** One edge for each copy that a peer gets, or one that leads nowhere. */
    List<LockEdge> resolved() {
        return peers.stream()
                .flatMap(peer -> {
                    Set<LockedPackage> copies = copies(peer.from(), peer.name());
                    return copies.isEmpty()
                            ? Stream.of(peer)
                            : copies.stream()
                                    .map(to -> new LockEdge(peer.from(), peer.kind(), peer.name(), peer.range(), to));
                })
                .toList();
    }

    /** A parent that has the same peer passes on what it gets. */
    private Set<LockedPackage> copies(LockedPackage asking, String name) {
        Set<LockedPackage> copies = new LinkedHashSet<>();
        Set<LockedPackage> seen = new HashSet<>(Set.of(asking));
        Deque<LockedPackage> pending = new ArrayDeque<>(seen);
        while (!pending.isEmpty()) {
            LockedPackage child = pending.remove();
            members.getOrDefault(child, Set.of()).stream()
                    .flatMap(member -> Stream.ofNullable(ofMembers.get(List.of(member, name))))
                    .forEach(copies::add);
            for (LockedPackage parent : parents.getOrDefault(child, Set.of())) {
                LockedPackage own = parent.name().equals(name) ? parent : dependencies.get(new Use(parent, name));
                if (passedOn.contains(new Use(parent, name))) {
                    if (seen.add(parent)) {
                        pending.add(parent);
                    }
                } else if (own != null) {
                    copies.add(own);
                }
            }
        }
        return copies;
    }
}
