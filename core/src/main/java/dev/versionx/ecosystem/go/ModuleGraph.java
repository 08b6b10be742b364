package dev.versionx.ecosystem.go;

import dev.versionx.ecosystem.Conflict;
import dev.versionx.ecosystem.LockGraph;
import dev.versionx.ecosystem.Locked;
import dev.versionx.ecosystem.Scratch;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What {@code go mod graph} prints, without the project's own requirements.
 *
 * @param requirers for each version of a module, the versions of other modules that require just that one
 * @param selected for each module, the highest version that anything requires, which is the one that go builds
 */
record ModuleGraph(Map<Locked, List<Locked>> requirers, Map<String, ModuleVersion> selected) {
    static ModuleGraph parse(String output) {
        ModuleGraph graph = new ModuleGraph(new LinkedHashMap<>(), new HashMap<>());
        output.lines()
                .map(line -> line.split(" ", -1))
                .filter(ends -> ends.length == 2)
                .forEach(ends -> node(ends[1]).ifPresent(to -> {
                    graph.selected.merge(
                            to.name(), ModuleVersion.parse(to.version()).orElseThrow(), (a, b) -> b.isAfter(a) ? b : a);
                    node(ends[0])
                            .ifPresent(from -> graph.requirers
                                    .computeIfAbsent(to, unused -> new ArrayList<>())
                                    .add(from));
                }));
        return graph;
    }

    /** The project's own modules have no version, and those of go and its toolchain are no module versions. */
    private static Optional<Locked> node(String text) {
        String[] parts = text.split("@", 2);
        return parts.length == 2 && ModuleVersion.parse(parts[1]).isPresent()
                ? Optional.of(new Locked(parts[0], parts[1]))
                : Optional.empty();
    }

    /** Go needs only the go.mod files for this. It may add to go.sum, so it runs in a scratch copy. */
    static ModuleGraph read(Context context, Layout layout) {
        try (Scratch scratch = Scratch.create(context, layout.files().root())) {
            Stream.concat(layout.work().stream(), layout.reachable().values().stream())
                    .filter(file -> !file.path().startsWith("/"))
                    .forEach(file -> {
                        scratch.write(file.path(), file.file().text());
                        layout.files().read(file.sums()).ifPresent(sums -> scratch.write(file.sums(), sums.text()));
                    });
            Command go = new Go(context)
                    .command(context)
                    .in(scratch.path(layout.top().directory()));
            layout.work()
                    .ifPresent(
                            work -> go.env("GOWORK", scratch.path(work.path()).toString()));
            Command.Result result = go.with("mod", "graph").run();
            if (!result.succeeded()) {
                throw Go.failure("go mod graph for " + layout.top().path(), result, scratch);
            }
            return parse(result.stdout());
        }
    }

    /** The modules that require this version, directly or through others. */
    Set<String> leadingTo(Locked module) {
        Set<Locked> found = new HashSet<>();
        for (Deque<Locked> open = new ArrayDeque<>(List.of(module)); !open.isEmpty(); ) {
            requirers.getOrDefault(open.remove(), List.of()).stream()
                    .filter(found::add)
                    .forEach(open::add);
        }
        return found.stream().map(Locked::name).collect(Collectors.toCollection(TreeSet::new));
    }

    Optional<Locked> selected(String name) {
        return Optional.ofNullable(selected.get(name)).map(version -> new Locked(name, version.toString()));
    }

    Conflict whyAtLeast(Require result) {
        Set<String> suspects = leadingTo(result.locked());
        suspects.add(result.path().text());
        String who = requirers.getOrDefault(result.locked(), List.of()).stream()
                .map(module -> module.name() + " " + module.version())
                .findFirst()
                .orElse("another module");
        return new Conflict(who + " needs " + result.path() + " >=" + result.version(), suspects, result.minimum());
    }

    /** The edges between the selected versions of the modules that a go.mod or a go.sum of the project records. */
    LockGraph locked(Layout layout) {
        Set<String> recorded = new HashSet<>();
        for (ModFile member : layout.members()) {
            member.requires().forEach(require -> recorded.add(require.path().text()));
            layout.files()
                    .read(member.sums())
                    .map(Sums::modules)
                    .orElse(Set.of())
                    .forEach(sum -> recorded.add(sum.name()));
        }
        layout.members().forEach(member -> recorded.remove(member.name().text()));
        List<LockGraph.Edge> edges = new ArrayList<>();
        requirers.forEach((to, modules) -> modules.stream()
                .filter(from -> recorded.contains(from.name()) && recorded.contains(to.name()))
                .filter(from -> selected(from.name()).equals(Optional.of(from))
                        && !from.name().equals(to.name()))
                .forEach(from ->
                        edges.add(new LockGraph.Edge(from, selected(to.name()).orElseThrow(), ">=" + to.version()))));
        List<LockGraph.Direct> direct = new ArrayList<>();
        Map<String, List<String>> needs = edges.stream()
                .collect(Collectors.groupingBy(
                        edge -> edge.from().name(),
                        Collectors.mapping(edge -> edge.to().name(), Collectors.toList())));
        for (ModFile member : layout.members()) {
            Set<String> reached = new HashSet<>();
            // An indirect line that no other module accounts for is the member's own, as for one without a go.mod.
            member.required().values().stream()
                    .filter(require -> recorded.contains(require.path().text()))
                    .sorted(Comparator.comparing(require -> !Layout.isDirect(member, require)))
                    .forEach(require -> {
                        String name = require.path().text();
                        if (Layout.isDirect(member, require) || !reached.contains(name)) {
                            direct.add(new LockGraph.Direct(
                                    member.path(),
                                    selected(name).orElse(require.locked()),
                                    ">=" + require.text(),
                                    false));
                            reach(name, needs, reached);
                        }
                    });
        }
        return new LockGraph(direct, edges);
    }

    private static void reach(String name, Map<String, List<String>> needs, Set<String> reached) {
        for (Deque<String> open = new ArrayDeque<>(List.of(name)); !open.isEmpty(); ) {
            needs.getOrDefault(open.remove(), List.of()).stream()
                    .filter(reached::add)
                    .forEach(open::add);
        }
    }
}
