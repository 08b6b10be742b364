package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.WorkspacePackage;
import dev.versionx.files.FileSnapshot;
import dev.versionx.registry.Dependency;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The pyproject.toml files that one resolution reads: a project's members, and what they reach by path. */
final class LocalPackages {
    private final FileSnapshot files;
    private final Pyproject top;
    private final Map<String, Pyproject> members = new LinkedHashMap<>();
    private final Map<String, Pyproject> reached = new LinkedHashMap<>();
    private final Set<String> paths = new TreeSet<>();

    /** A package below the top that is used by path, and has no lockfile of its own, is a member too. */
    LocalPackages(FileSnapshot files, Pyproject top, List<String> memberDirectories) {
        this.files = files;
        this.top = top;
        members.put(top.directory(), top);
        memberDirectories.forEach(
                directory -> read(directory).ifPresent(member -> members.putIfAbsent(directory, member)));
        reached.putAll(members);
        List.copyOf(members.values()).forEach(this::follow);
    }

    private Optional<Pyproject> read(String directory) {
        return files.attempt(() ->
                        files.read(FileSnapshot.join(directory, Pyproject.NAME)).map(Pyproject::new))
                .flatMap(found -> found);
    }

    private void follow(Pyproject user) {
        for (Pyproject.Source source : user.sources().values()) {
            String path = source.value();
            if (source.kind() == Pyproject.Source.Kind.PATH && !reached.containsKey(path) && paths.add(path)) {
                read(path).ifPresent(used -> {
                    reached.put(path, used);
                    boolean below = top.directory().equals(".")
                            ? FileSnapshot.isInside(path)
                            : path.startsWith(top.directory() + "/");
                    if (below
                            && Stream.of(PythonLockfile.UV, PythonLockfile.POETRY)
                                    .noneMatch(lock -> files.exists(FileSnapshot.join(path, lock)))) {
                        members.put(path, used);
                    }
                    follow(used);
                });
            }
        }
    }

    Pyproject top() {
        return top;
    }

    Collection<Pyproject> all() {
        return reached.values();
    }

    /** The archives and directories that are used by path. */
    Set<String> paths() {
        return paths;
    }

    /** Those directories that have no pyproject.toml. */
    List<String> undescribed() {
        return paths.stream()
                .filter(path -> !reached.containsKey(path)
                        && Files.isDirectory(files.root().resolve(path)))
                .toList();
    }

    /** A member without a promise of its own has the top's. */
    RequiresPython promise(Dependency dependency, boolean whole) {
        Pyproject member = members.getOrDefault(FileSnapshot.parent(dependency.member()), top);
        return new RequiresPython((member.pythons().isEmpty() ? top : member).pythons(), whole)
                .within(member.pythonOf(dependency.site().section()));
    }

    /** The Pythons that a locked package is there for. */
    RequiresPython promise(PythonLockfile.Entry entry, boolean whole) {
        String marker = entry.markers().stream().map(one -> "(" + one + ")").collect(Collectors.joining(" or "));
        return new RequiresPython(top.pythons(), whole).within(RequiresPython.inMarker(marker));
    }

    List<WorkspacePackage> members(Function<DeclaredRequirement, Optional<PythonVersion>> locked) {
        List<DeclaredRequirement> declared = members.values().stream()
                .flatMap(member -> member.declarations().stream())
                .toList();
        return members.values().stream()
                .flatMap(member -> files.attempt(() -> member(member, declared, locked)).stream())
                .toList();
    }

    private WorkspacePackage member(
            Pyproject member,
            List<DeclaredRequirement> declared,
            Function<DeclaredRequirement, Optional<PythonVersion>> locked) {
        Map<String, String> directories = new HashMap<>();
        members.values()
                .forEach(other -> other.name()
                        .ifPresent(name -> directories.put(Pep508Requirement.normalize(name), other.directory())));
        Map<String, Pyproject.Source> sources = new TreeMap<>(top.sources());
        sources.keySet()
                .retainAll(member.declarations().stream()
                        .map(DeclaredRequirement::name)
                        .toList());
        sources.putAll(member.sources());
        Set<String> local = new TreeSet<>(member.crates());
        List<String> leftAlone = new ArrayList<>();
        sources.forEach((name, source) -> {
            switch (source.kind()) {
                case WORKSPACE -> Optional.ofNullable(directories.get(name)).ifPresent(local::add);
                case PATH -> local.add(source.value());
                case ADDRESS -> leftAlone.add(name);
                case INDEX, VARYING -> {}
            }
        });
        List<DeclaredRequirement> constraints = top.uvList("constraint-dependencies");
        List<Dependency> dependencies = new ArrayList<>();
        for (DeclaredRequirement declaration : member.declarations()) {
            Pyproject.Source source = sources.get(declaration.name());
            // An extra may name its own package, to take in other extras.
            if (source == null ? !directories.containsKey(declaration.name()) : source.isIndex()) {
                PythonVersion version = locked.apply(declaration).orElse(null);
                dependencies.add(declaration
                        .from(declaration.index() != null || source == null ? declaration.index() : source.value())
                        .boundBy(declared, constraints, version)
                        .dependency(version, frozen(declaration, source)));
            }
        }
        return new WorkspacePackage(
                member.name().orElse(member.path()),
                member.version().orElse(null),
                member.path(),
                dependencies,
                List.copyOf(local),
                leftAlone);
    }

    private @Nullable String frozen(DeclaredRequirement declaration, Pyproject.@Nullable Source source) {
        if (source != null && source.kind() == Pyproject.Source.Kind.VARYING) {
            return "its index differs by platform or extra";
        } else if (top.uvList("override-dependencies").stream()
                .anyMatch(other -> other.name().equals(declaration.name()))) {
            return "pinned by override-dependencies";
        }
        return Stream.of("pdm.lock", "pixi.lock", "requirements.lock")
                .filter(lock -> files.exists(FileSnapshot.join(top.directory(), lock)))
                .map(lock -> "locked in " + lock + ", which Versionx cannot update")
                .findFirst()
                .orElse(null);
    }
}
