package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.Constraint;
import dev.versionx.text.Untrusted;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Where a package is installed and with which extras, which decides which of its own requirements count. */
record Usage(PythonPromise pythons, Marker marker, Set<String> extras) {
    static final Usage ANYWHERE = new Usage(PythonPromise.NONE, Marker.always(), Set.of());

    private record Need(Pep508 requirement, Marker marker) {}

    static Usage of(Declaration declaration, PythonPromise project) {
        return new Usage(
                project.forMarker(declaration.python()),
                Marker.of(declaration.marker()),
                Pep508.extrasIn(declaration.extras()));
    }

    /**
     * What a release of {@code name} with these requirements demands. Environments may get different versions, and an
     * update chooses the one for the oldest Python. So a constraint exists only where that Python has one, and it allows
     * what any environment allows. The resolver judges the rest.
     */
    List<Constraint> constraints(String name, List<Pep508> requirements) {
        List<Need> needs = requirements.stream()
                .filter(need -> need.address() == null)
                .map(need -> new Need(need, Marker.of(need.marker())))
                .toList();
        List<PythonVersion> samples =
                pythons.samples(needs.stream().map(need -> need.marker().pythons()));
        Map<String, Set<List<Specifier>>> alternatives = new TreeMap<>();
        for (PythonVersion python : samples) {
            for (Marker.Platform platform : Marker.Platform.COMMON) {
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
    private Map<String, List<Specifier>> neededOn(
            Marker.Platform platform, PythonVersion python, String name, List<Need> needs) {
        Set<String> taken = new HashSet<>(extras);
        List<Pep508> active;
        do {
            active = needs.stream()
                    .filter(need -> need.marker().mayHold(platform, python, taken))
                    .map(Need::requirement)
                    .toList();
        } while (taken.addAll(active.stream()
                .filter(need -> need.packageName().equals(name))
                .flatMap(need -> Pep508.extrasIn(need.extras()).stream())
                .toList()));
        return active.stream()
                .filter(need -> !need.packageName().equals(name))
                .collect(Collectors.groupingBy(
                        Pep508::packageName, Collectors.mapping(Pep508::specifier, Collectors.toList())));
    }

    /** It allows what all the ranges of any one alternative allow. */
    static Constraint constraint(String name, Collection<List<Specifier>> alternatives) {
        String range = alternatives.stream()
                .map(all -> all.stream()
                        .filter(one -> one.clauses().findAny().isPresent())
                        .map(Specifier::readable)
                        .distinct()
                        .collect(Collectors.joining(",")))
                .map(text -> text.isEmpty() ? "*" : text)
                .distinct()
                .collect(Collectors.joining(" or "));
        return new Constraint(
                name,
                Untrusted.line(range, 200),
                version -> alternatives.stream()
                        .anyMatch(all -> all.stream().allMatch(one -> one.allows((PythonVersion) version))));
    }
}
