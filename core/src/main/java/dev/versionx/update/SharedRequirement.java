package dev.versionx.update;

import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.registry.Dependency;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wildcard;
import dev.versionx.version.Version;
import dev.versionx.workspace.OpenProject;
import dev.versionx.workspace.Workspace;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One requirement's text, with every dependency that it governs. They move together or not at all. */
record SharedRequirement(List<Use> uses) {
    record Use(OpenProject open, Dependency dependency) {}

    Dependency first() {
        return uses.get(0).dependency();
    }

    Ecosystem ecosystem() {
        return uses.get(0).open().ecosystem();
    }

    Dependency.Site site() {
        return first().site();
    }

    /** For messages. */
    String name() {
        return UntrustedText.line(site().name(), 214);
    }

    List<OpenProject> projects() {
        return uses.stream().map(Use::open).toList();
    }

    List<Use> usesIn(OpenProject open) {
        return uses.stream().filter(use -> use.open().key().equals(open.key())).toList();
    }

    boolean isIn(OpenProject open) {
        return !usesIn(open).isEmpty();
    }

    boolean isLocked() {
        return uses.stream().anyMatch(use -> use.dependency().locked() != null);
    }

    /** The canonical names of its packages. */
    Set<String> canonicalNames() {
        return packages().stream().map(ecosystem()::canonicalName).collect(Collectors.toSet());
    }

    List<Dependency> dependencies() {
        return uses.stream().map(Use::dependency).toList();
    }

    List<String> packages() {
        return uses.stream()
                .map(use -> use.dependency().packageName())
                .distinct()
                .toList();
    }

    /** The packages, unless the site's name says it all. */
    List<String> otherPackages() {
        return packages().equals(List.of(site().name())) ? List.of() : packages();
    }

    /** The highest in use, so that nothing is moved down. */
    Optional<Version> current() {
        return uses.stream().flatMap(use -> use.dependency().current().stream()).max(Comparator.naturalOrder());
    }

    /** Whether a package's name or its alias matches. In a pattern, {@code *} is any text, and a {@link VersionSelector} counts as its name. */
    boolean matches(String pattern) {
        String names = ecosystem().canonicalName(VersionSelector.nameIn(pattern).strip());
        return dependencies().stream()
                .flatMap(dependency ->
                        Stream.of(dependency.packageName(), dependency.site().name()))
                .anyMatch(name -> Wildcard.matches(names, ecosystem().canonicalName(name)));
    }

    static List<SharedRequirement> of(Workspace workspace) {
        Map<String, List<Use>> bySite = new LinkedHashMap<>();
        for (OpenProject open : workspace.allProjects()) {
            open.project().members().stream()
                    .flatMap(member -> member.dependencies().stream())
                    .forEach(dependency -> bySite.computeIfAbsent(
                                    dependency.site().offset() + " "
                                            + dependency.site().manifest(),
                                    unused -> new ArrayList<>())
                            .add(new Use(open, dependency)));
        }
        return bySite.values().stream()
                .map(SharedRequirement::new)
                .filter(requirement -> workspace.counts(requirement.site().manifest()))
                .toList();
    }
}
