package dev.versionx.release.decide;

import dev.versionx.ecosystem.InternalDependency;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Sorts packages topologically, dependencies first. A cycle is broken at the edge that closes it. */
public final class DependencyOrder {
    private DependencyOrder() {}

    private record Visit(String id, Iterator<PackageNode.Edge> edges) {}

    public static List<String> of(List<PackageNode> graph) {
        Map<String, PackageNode> waiting = new HashMap<>();
        graph.forEach(node -> waiting.put(node.id(), node));
        List<String> order = new ArrayList<>();
        Deque<Visit> path = new ArrayDeque<>();
        Consumer<String> enter = id -> Optional.ofNullable(waiting.remove(id))
                .ifPresent(node -> path.push(new Visit(id, node.edges().iterator())));
        for (PackageNode start : graph) {
            enter.accept(start.id());
            while (!path.isEmpty()) {
                if (!path.element().edges().hasNext()) {
                    order.add(path.pop().id());
                    continue;
                }
                PackageNode.Edge edge = path.element().edges().next();
                if (edge.link().use() != InternalDependency.Use.DEVELOPMENT) {
                    enter.accept(edge.target());
                }
            }
        }
        return order;
    }
}
