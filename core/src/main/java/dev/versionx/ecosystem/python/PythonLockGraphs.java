package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.LockGraph;
import dev.versionx.files.FileSnapshot;
import dev.versionx.registry.LockedPackage;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads who depends on whom from each kind of lockfile. */
final class PythonLockGraphs {
    private PythonLockGraphs() {}

    static LockGraph of(PythonLockfile lock, LocalPackages packages) {
        Map<String, List<PythonLockfile.Entry>> byName = lock.entries().stream()
                .filter(entry -> entry.origin() != PythonLockfile.Origin.LOCAL)
                .collect(Collectors.groupingBy(PythonLockfile.Entry::name));
        Set<LockGraph.Direct> direct = new LinkedHashSet<>();
        Set<LockGraph.Edge> edges = new LinkedHashSet<>();
        Set<List<String>> declared = new HashSet<>();
        for (Pyproject local : packages.all()) {
            for (DeclaredRequirement declaration : local.declarations()) {
                declared.add(List.of(local.path(), declaration.name()));
                fitting(byName.getOrDefault(declaration.name(), List.of()), declaration.specifier())
                        .forEach(to -> direct.add(new LockGraph.Direct(
                                local.path(), to, range(declaration.specifier()), declaration.isForDevelopment())));
            }
        }
        for (PythonLockfile.Entry from : lock.entries()) {
            for (PythonLockfile.Need need : from.needs()) {
                String name = need.requirement().packageName();
                List<PythonLockfile.Entry> named = byName.getOrDefault(name, List.of()).stream()
                        .filter(entry ->
                                need.version() == null || entry.version().equals(need.version()))
                        .toList();
                for (LockedPackage to : fitting(named, need.requirement().specifier())) {
                    if (from.origin() != PythonLockfile.Origin.LOCAL) {
                        edges.add(new LockGraph.Edge(
                                from.locked(), to, range(need.requirement().specifier())));
                    } else if (from.place() != null) {
                        // Dynamic dependencies and those from an address have no declaration.
                        String member = FileSnapshot.join(
                                FileSnapshot.join(packages.top().directory(), from.place()), Pyproject.NAME);
                        if (!declared.contains(List.of(member, name))) {
                            direct.add(new LockGraph.Direct(member, to, null, need.development()));
                        }
                    }
                }
            }
        }
        // Poetry has no entry for the project itself.
        for (Pyproject local : packages.all()) {
            local.sources().keySet().stream()
                    .filter(name -> direct.stream()
                            .noneMatch(known -> known.member().equals(local.path())
                                    && known.to().name().equals(name)))
                    .filter(name -> local.poetry().exists())
                    .flatMap(name -> byName.getOrDefault(name, List.of()).stream())
                    .toList()
                    .forEach(entry -> direct.add(new LockGraph.Direct(local.path(), entry.locked(), null, false)));
        }
        return new LockGraph(List.copyOf(direct), List.copyOf(edges));
    }

    /** From the "via" comments. A pin without one counts as direct. */
    static LockGraph of(RequirementsFileSet set) {
        Set<LockGraph.Direct> direct = new LinkedHashSet<>();
        Set<LockGraph.Edge> edges = new LinkedHashSet<>();
        for (RequirementsFile file : set.locks()) {
            Map<String, List<RequirementsFile.Entry>> byName = Stream.concat(
                            Stream.of(file), set.includedBy(file).stream())
                    .flatMap(one -> one.entries().stream())
                    .collect(Collectors.groupingBy(RequirementsFile.Entry::name));
            Map<String, List<DeclaredRequirement>> asked =
                    set.askedOf(file.path()).stream().collect(Collectors.groupingBy(DeclaredRequirement::name));
            boolean development = RequirementsFileSet.isForDevelopment(file.path());
            for (RequirementsFile.Entry entry : file.entries()) {
                entry.locked().ifPresent(to -> {
                    if (!entry.isTransitive()) {
                        asked.getOrDefault(entry.name(), List.of(entry.declaration()))
                                .forEach(declaration -> direct.add(new LockGraph.Direct(
                                        declaration.site().manifest(),
                                        to,
                                        range(declaration.specifier()),
                                        development || declaration.isForDevelopment())));
                    }
                    entry.parents().stream()
                            .flatMap(parent -> byName.getOrDefault(parent, List.of()).stream())
                            .flatMap(parent -> parent.locked().stream())
                            .forEach(from -> edges.add(new LockGraph.Edge(from, to, null)));
                });
            }
        }
        return new LockGraph(List.copyOf(direct), List.copyOf(edges));
    }

    /** Those that the range allows, or else all, since an override or a stale lockfile may put one outside it. */
    private static List<LockedPackage> fitting(List<PythonLockfile.Entry> named, VersionSpecifier range) {
        List<PythonLockfile.Entry> allowed = named.stream()
                .filter(entry -> PythonVersion.parse(entry.version())
                        .filter(range::allows)
                        .isPresent())
                .toList();
        return (allowed.isEmpty() ? named : allowed)
                .stream().map(PythonLockfile.Entry::locked).toList();
    }

    private static @Nullable String range(VersionSpecifier specifier) {
        return specifier.text().isEmpty() ? null : specifier.text();
    }
}
