package dev.versionx.ecosystem.python;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** What pip would install. */
record PipReport(Map<String, Item> items, String python, String system) {
    /** {@code needs} is all that its metadata names, whatever the marker. */
    record Item(String name, PythonVersion version, boolean fromIndex, String address, List<Pep508Requirement> needs) {}

    static PipReport parse(JsonNode report) {
        Map<String, Item> items = new TreeMap<>();
        for (JsonNode item : report.path("install")) {
            JsonNode metadata = item.path("metadata");
            String name = Pep508Requirement.normalize(metadata.path("name").stringValue(""));
            List<Pep508Requirement> needs = metadata.path("requires_dist")
                    .valueStream()
                    .flatMap(need -> Pep508Requirement.parse(need.stringValue("")).stream())
                    .toList();
            PythonVersion.parse(metadata.path("version").stringValue(""))
                    .ifPresent(version -> items.put(
                            name,
                            new Item(
                                    name,
                                    version,
                                    !item.path("is_direct").booleanValue(false),
                                    item.at("/download_info/url").stringValue(""),
                                    needs)));
        }
        JsonNode environment = report.path("environment");
        return new PipReport(
                items,
                environment.path("python_full_version").stringValue(""),
                environment.path("sys_platform").stringValue(""));
    }

    /** Whether the requirement is for the Python that pip ran on. */
    boolean appliesTo(DeclaredRequirement declaration) {
        return PythonVersion.parse(python).filter(declaration.python()::allows).isPresent();
    }

    /** Whether a marker holds where pip ran, with no extra. */
    boolean holds(String marker) {
        EnvironmentMarker parsed = EnvironmentMarker.of(marker);
        return PythonVersion.parse(python)
                .filter(version -> EnvironmentMarker.Platform.COMMON.stream()
                        .filter(platform -> EnvironmentMarker.of("sys_platform == '" + system + "'")
                                .mayHold(platform, version, Set.of()))
                        .anyMatch(platform -> parsed.mayHold(platform, version, Set.of())))
                .isPresent();
    }

    /** Whether one package names another, under whatever marker. */
    boolean mayNeed(String parent, String name) {
        return Stream.ofNullable(items.get(Pep508Requirement.normalize(parent)))
                .flatMap(item -> item.needs().stream())
                .anyMatch(need -> need.packageName().equals(name));
    }

    /** Who needs this package, here or in another environment, and under which marker. */
    Map<String, String> parents(String name) {
        Map<String, String> parents = new TreeMap<>();
        items.values()
                .forEach(item -> item.needs().stream()
                        .filter(need -> Pep508Requirement.normalize(need.name()).equals(name))
                        .forEach(need -> parents.merge(
                                item.name(),
                                need.marker(),
                                (one, other) -> one.contains("extra") ? other : other.contains("extra") ? one : "")));
        if (parents.values().stream().anyMatch(marker -> !marker.contains("extra"))) {
            parents.values().removeIf(marker -> marker.contains("extra"));
        }
        return parents;
    }
}
