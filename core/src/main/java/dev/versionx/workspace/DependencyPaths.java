package dev.versionx.workspace;

import dev.versionx.ecosystem.LockGraph;
import dev.versionx.ecosystem.LockGraph.Direct;
import dev.versionx.ecosystem.LockGraph.Edge;
import dev.versionx.registry.LockedPackage;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds how members come to depend on a locked package. A graph can have exponentially many paths, so beyond a limit it
 * gives those that tell the most: one from each member, through each parent, and from each direct dependency.
 */
public final class DependencyPaths {
    private static final int MOST_PATHS = 50;
    private static final int MOST_STEPS = 20_000;

    private final List<Direct> direct;
    private final Map<LockedPackage, List<Edge>> children;
    private final Map<LockedPackage, List<Edge>> parents;

    /** A member's own dependency, and the edges from that to the package. No package stands in it twice. */
    public record Chain(Direct start, List<Edge> edges) {}

    /** {@code truncated} where there may be other paths. A package that members reach only for development has only such paths. */
    public record Found(List<Chain> chains, boolean truncated) {}

    /** The end of a path that is being extended. */
    private record Tip(
            Direct start, @Nullable Tip previous, @Nullable Edge last, int length) {
        static Tip of(Direct start) {
            return new Tip(start, null, null, 0);
        }

        LockedPackage at() {
            return last == null ? start.to() : last.to();
        }

        Tip along(Edge edge) {
            return new Tip(start, this, edge, length + 1);
        }

        boolean passes(LockedPackage locked) {
            for (Tip tip = this; tip != null; tip = tip.previous) {
                if (tip.at().equals(locked)) {
                    return true;
                }
            }
            return false;
        }

        Chain chain() {
            List<Edge> edges = new ArrayList<>();
            for (Tip tip = this; tip != null && tip.last != null; tip = tip.previous) {
                edges.add(tip.last);
            }
            Collections.reverse(edges);
            return new Chain(start, edges);
        }
    }

    public DependencyPaths(LockGraph graph) {
        List<Edge> edges = graph.edges().stream().distinct().toList();
        this.direct = graph.direct().stream().distinct().toList();
        this.children = edges.stream().collect(Collectors.groupingBy(Edge::from));
        this.parents = edges.stream().collect(Collectors.groupingBy(Edge::to));
    }

    /** By member, and in each the paths for production first, shortest first. */
    public Found to(LockedPackage target) {
        Map<LockedPackage, Integer> distances = distancesTo(target);
        List<Direct> starts = direct.stream()
                .filter(start -> distances.containsKey(start.to()))
                .sorted(Comparator.comparing(Direct::development)
                        .thenComparing(start -> distances.getOrDefault(start.to(), 0)))
                .toList();
        Set<Chain> chains = new LinkedHashSet<>();
        Set<String> members = new HashSet<>();
        starts.stream()
                .filter(start -> members.add(start.member()))
                .forEach(start -> chains.add(shortest(start, distances)));
        int limit = Math.max(MOST_PATHS, chains.size());
        throughEachParent(starts, target, distances).stream()
                .takeWhile(unused -> chains.size() <= limit)
                .forEach(tip -> chains.add(tip.chain()));
        starts.stream()
                .takeWhile(unused -> chains.size() <= limit)
                .forEach(start -> chains.add(shortest(start, distances)));
        boolean complete = addOthers(chains, limit, starts, target, distances);
        return new Found(
                chains.stream()
                        .limit(limit)
                        .sorted(Comparator.comparing(
                                        (Chain chain) -> chain.start().member())
                                .thenComparing(chain -> chain.start().development())
                                .thenComparing(chain -> chain.edges().size()))
                        .toList(),
                !complete);
    }

    private Map<LockedPackage, Integer> distancesTo(LockedPackage target) {
        Map<LockedPackage, Integer> distances = new HashMap<>(Map.of(target, 0));
        for (Deque<LockedPackage> queue = new ArrayDeque<>(List.of(target)); !queue.isEmpty(); ) {
            LockedPackage next = queue.remove();
            for (Edge edge : parents.getOrDefault(next, List.of())) {
                if (distances.putIfAbsent(edge.from(), distances.getOrDefault(next, 0) + 1) == null) {
                    queue.add(edge.from());
                }
            }
        }
        return distances;
    }

    private Chain shortest(Direct start, Map<LockedPackage, Integer> distances) {
        Tip tip = Tip.of(start);
        for (int left = distances.getOrDefault(start.to(), 0); left > 0; left--) {
            Integer nearer = left - 1;
            tip = tip.along(children.getOrDefault(tip.at(), List.of()).stream()
                    .filter(edge -> nearer.equals(distances.get(edge.to())))
                    .findFirst()
                    .orElseThrow());
        }
        return tip.chain();
    }

    private List<Tip> throughEachParent(
            List<Direct> starts, LockedPackage target, Map<LockedPackage, Integer> distances) {
        List<Tip> arrived = new ArrayList<>();
        Set<LockedPackage> seen = new HashSet<>();
        for (Deque<Tip> queue = new ArrayDeque<>(starts.stream().map(Tip::of).toList()); !queue.isEmpty(); ) {
            Tip tip = queue.remove();
            if (tip.at().equals(target)) {
                arrived.add(tip);
            } else if (seen.add(tip.at())) {
                onwards(tip, distances).forEach(edge -> queue.add(tip.along(edge)));
            }
        }
        return arrived;
    }

    /** Adds paths, shortest first, and says whether that was all of them. */
    private boolean addOthers(
            Set<Chain> chains,
            int limit,
            List<Direct> starts,
            LockedPackage target,
            Map<LockedPackage, Integer> distances) {
        Queue<Tip> open = new PriorityQueue<>(
                Comparator.<Tip>comparingInt(tip -> tip.length() + Objects.requireNonNull(distances.get(tip.at())))
                        .thenComparingInt(tip -> -tip.length()));
        starts.forEach(start -> open.add(Tip.of(start)));
        for (int steps = 0; !open.isEmpty() && chains.size() <= limit && steps < MOST_STEPS; ) {
            Tip tip = open.remove();
            if (tip.at().equals(target)) {
                chains.add(tip.chain());
                continue;
            }
            for (Edge edge : onwards(tip, distances)) {
                steps++;
                if (!tip.passes(edge.to())) {
                    open.add(tip.along(edge));
                }
            }
        }
        return open.isEmpty() && chains.size() <= limit;
    }

    private List<Edge> onwards(Tip tip, Map<LockedPackage, Integer> distances) {
        return children.getOrDefault(tip.at(), List.of()).stream()
                .filter(edge -> distances.containsKey(edge.to()))
                .toList();
    }
}
