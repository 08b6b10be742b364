package dev.versionx.ecosystem.go;

import dev.versionx.ecosystem.LockGraph;
import dev.versionx.ecosystem.ResolutionConflict;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.registry.LockedPackage;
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
record ModuleGraph(Map<LockedPackage, List<LockedPackage>> requirers, Map<String, ModuleVersion> selected) {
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
    private static Optional<LockedPackage> node(String text) {
        String[] parts = text.split("@", 2);
        return parts.length == 2 && ModuleVersion.parse(parts[1]).isPresent()
                ? Optional.of(new LockedPackage(parts[0], parts[1]))
                : Optional.empty();
    }

    /** Go needs only the go.mod files for this. It may add to go.sum, so it runs in a scratch copy. */
    static ModuleGraph read(Context context, GoModuleLayout layout) {
        try (ScratchCopy scratch = ScratchCopy.create(context, layout.files().root())) {
            Stream.concat(layout.work().stream(), layout.reachable().values().stream())
                    .filter(file -> !file.path().startsWith("/"))
                    .forEach(file -> {
                        scratch.write(file.path(), file.file().text());
                        layout.files().read(file.sums()).ifPresent(sums -> scratch.write(file.sums(), sums.text()));
                    });
            Command go = new GoCommand(context)
                    .command(context)
                    .in(scratch.path(layout.top().directory()));
            layout.work()
                    .ifPresent(
                            work -> go.env("GOWORK", scratch.path(work.path()).toString()));
            Command.Result result = go.with("mod", "graph").run();
            if (!result.succeeded()) {
                throw GoCommand.failure("go mod graph for " + layout.top().path(), result, scratch);
            }
            return parse(result.stdout());
        }
    }

    /** The modules that require this version, directly or through others. */
    Set<String> leadingTo(LockedPackage module) {
        Set<LockedPackage> found = new HashSet<>();
        for (Deque<LockedPackage> open = new ArrayDeque<>(List.of(module)); !open.isEmpty(); ) {
            requirers.getOrDefault(open.remove(), List.of()).stream()
                    .filter(found::add)
                    .forEach(open::add);
        }
        return found.stream().map(LockedPackage::name).collect(Collectors.toCollection(TreeSet::new));
    }

    Optional<LockedPackage> selected(String name) {
        return Optional.ofNullable(selected.get(name)).map(version -> new LockedPackage(name, version.toString()));
    }

    ResolutionConflict whyAtLeast(RequireDirective result) {
        Set<String> suspects = leadingTo(result.locked());
        suspects.add(result.path().text());
        String who = requirers.getOrDefault(result.locked(), List.of()).stream()
                .map(module -> module.name() + " " + module.version())
                .findFirst()
                .orElse("another module");
        return new ResolutionConflict(
                who + " needs " + result.path() + " >=" + result.version(), suspects, result.minimum());
    }

    /** The edges between the selected versions of the modules that a go.mod or a go.sum of the project records. */
    LockGraph locked(GoModuleLayout layout) {
        Set<String> recorded = new HashSet<>();
        for (GoModFile member : layout.members()) {
            member.requires().forEach(require -> recorded.add(require.path().text()));
            layout.files()
                    .read(member.sums())
                    .map(GoSumFile::modules)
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
        for (GoModFile member : layout.members()) {
            Set<String> reached = new HashSet<>();
            // An indirect line that no other module accounts for is the member's own, as for one without a go.mod.
            member.required().values().stream()
                    .filter(require -> recorded.contains(require.path().text()))
                    .sorted(Comparator.comparing(require -> !GoModuleLayout.isDirect(member, require)))
                    .forEach(require -> {
                        String name = require.path().text();
                        if (GoModuleLayout.isDirect(member, require) || !reached.contains(name)) {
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
