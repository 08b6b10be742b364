package dev.versionx.ecosystem.python;

import dev.versionx.text.UntrustedText;
import dev.versionx.version.VersionConstraint;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Where a package is installed and with which extras, which decides which of its own requirements count. */
record InstallConditions(RequiresPython pythons, EnvironmentMarker marker, Set<String> extras) {
    static final InstallConditions ANYWHERE =
            new InstallConditions(RequiresPython.NONE, EnvironmentMarker.always(), Set.of());

    private record Need(Pep508Requirement requirement, EnvironmentMarker marker) {}

    static InstallConditions of(DeclaredRequirement declaration, RequiresPython project) {
        return new InstallConditions(
                project.forMarker(declaration.python()),
                EnvironmentMarker.of(declaration.marker()),
                Pep508Requirement.extrasIn(declaration.extras()));
    }

    /**
     * What a release of {@code name} with these requirements demands. Environments may get different versions, and an
     * update chooses the one for the oldest Python. So a constraint exists only where that Python has one, and it allows
     * what any environment allows. The resolver judges the rest.
     */
    List<VersionConstraint> constraints(String name, List<Pep508Requirement> requirements) {
        List<Need> needs = requirements.stream()
                .filter(need -> need.address() == null)
                .map(need -> new Need(need, EnvironmentMarker.of(need.marker())))
                .toList();
        List<PythonVersion> samples =
                pythons.samples(needs.stream().map(need -> need.marker().pythons()));
        Map<String, Set<List<VersionSpecifier>>> alternatives = new TreeMap<>();
        for (PythonVersion python : samples) {
            for (EnvironmentMarker.Platform platform : EnvironmentMarker.Platform.COMMON) {
                if (marker.mayHold(platform, python, extras)) {
                    neededOn(platform, python, name, needs).forEach((needed, ranges) -> {
                        if (python.equals(samples.get(0)) || alternatives.containsKey(needed)) {
                            alternatives
                                    .computeIfAbsent(needed, unused -> new LinkedHashSet<>())
                                    .add(ranges);
                        }
                    });
                }
            }
        }
        return alternatives.entrySet().stream()
                .map(entry -> constraint(entry.getKey(), entry.getValue()))
                .toList();
    }

    /** An extra may name its own package, to take in other extras. */
    private Map<String, List<VersionSpecifier>> neededOn(
            EnvironmentMarker.Platform platform, PythonVersion python, String name, List<Need> needs) {
        Set<String> taken = new HashSet<>(extras);
        List<Pep508Requirement> active;
        do {
            active = needs.stream()
                    .filter(need -> need.marker().mayHold(platform, python, taken))
                    .map(Need::requirement)
                    .toList();
        } while (taken.addAll(active.stream()
                .filter(need -> need.packageName().equals(name))
                .flatMap(need -> Pep508Requirement.extrasIn(need.extras()).stream())
                .toList()));
        return active.stream()
                .filter(need -> !need.packageName().equals(name))
                .collect(Collectors.groupingBy(
                        Pep508Requirement::packageName,
                        Collectors.mapping(Pep508Requirement::specifier, Collectors.toList())));
    }

    /** It allows what all the ranges of any one alternative allow. */
    static VersionConstraint constraint(String name, Collection<List<VersionSpecifier>> alternatives) {
        String range = alternatives.stream()
                .map(all -> all.stream()
                        .filter(one -> one.clauses().findAny().isPresent())
                        .map(VersionSpecifier::readable)
                        .distinct()
                        .collect(Collectors.joining(",")))
                .map(text -> text.isEmpty() ? "*" : text)
                .distinct()
                .collect(Collectors.joining(" or "));
        return new VersionConstraint(
                name,
                UntrustedText.line(range, 200),
                version -> alternatives.stream()
                        .anyMatch(all -> all.stream().allMatch(one -> one.allows((PythonVersion) version))));
    }
}
