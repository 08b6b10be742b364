package dev.versionx.ecosystem.maven;

import dev.versionx.ecosystem.Resolution;
import dev.versionx.host.Context;
import dev.versionx.registry.Dependency;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.Version;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A version that was set to get ahead of a parent or a BOM holds the project back once that has moved past it. This
 * finds the properties and dependencies that a plan leaves in that state.
 */
final class ManagedVersionOverrides {
    private final ReactorDependencyReader modules;
    private final List<Resolution.Move> moves;
    private final Map<Dependency.Site, Version> moved = new HashMap<>();

    ManagedVersionOverrides(ReactorDependencyReader modules, List<Resolution.Move> moves) {
        this.modules = modules;
        this.moves = moves;
        moves.forEach(move -> moved.put(move.dependency().site(), move.to()));
    }

    List<String> notes(Context context, Supplier<MavenRegistry> registries) {
        return Stream.concat(leftBehind(context, registries).stream(), added(context, registries))
                .toList();
    }

    /** One for each new dependency that a parent or a BOM has at another version. The project is read with it in place. */
    private Stream<String> added(Context context, Supplier<MavenRegistry> registries) {
        return moves.stream()
                .filter(move ->
                        move.dependency().requirement().text().equals(move.to().toString()))
                .flatMap(move -> modules.uses().entrySet().stream()
                        .filter(manager -> manages(manager.getValue())
                                && manager.getValue().lineage().equals(use(move).lineage()))
                        .flatMap(manager -> manager.getKey().current().stream()
                                .flatMap(version ->
                                        registries.get().lineage(context, manager.getKey(), version).stream())
                                .flatMap(published -> Stream.ofNullable(
                                        published.managed().get(use(move).name())))
                                .filter(managed -> managed.compareTo(move.to()) != 0)
                                .map(managed ->
                                        use(move).name() + " " + move.to() + " overrides " + managed + ", which "
                                                + manager.getValue().name()
                                                + " manages. To follow that, delete the new <version>.")));
    }

    /** One for each moved parent or BOM that something overrides with an older version. */
    private List<String> leftBehind(Context context, Supplier<MavenRegistry> registries) {
        List<Resolution.Move> managers =
                moves.stream().filter(move -> manages(use(move))).toList();
        if (managers.isEmpty()) {
            return List.of();
        }
        MavenRegistry registry = registries.get();
        List<String> notes = new ArrayList<>();
        for (Resolution.Move move : managers) {
            ReactorDependencyReader.Use use = use(move);
            registry.lineage(context, move.dependency(), move.to())
                    .map(published -> behind(use, published))
                    .filter(behind -> !behind.isEmpty())
                    .ifPresent(behind -> notes.add("These override " + use.name() + " " + move.to()
                            + " with an older version, so raise or remove them: "
                            + UntrustedText.line(String.join(", ", behind.values()), 1000)));
        }
        return notes;
    }

    private ReactorDependencyReader.Use use(Resolution.Move move) {
        return Objects.requireNonNull(modules.uses().get(move.dependency()));
    }

    private static boolean manages(ReactorDependencyReader.Use use) {
        return use.declaration().role() == Pom.Role.PARENT
                || use.declaration().element().value("scope").equals("import");
    }

    private Map<Dependency.Site, String> behind(ReactorDependencyReader.Use manager, PomParentChain published) {
        Map<Dependency.Site, String> behind =
                new TreeMap<>(Comparator.comparing(Dependency.Site::manifest).thenComparing(Dependency.Site::offset));
        Pom declaring = manager.lineage().poms().stream()
                .filter(pom -> pom.declarations().contains(manager.declaration()))
                .findFirst()
                .orElseThrow();
        List<PomParentChain> heirs = modules.lineages().stream()
                .filter(lineage -> lineage.poms().contains(declaring))
                .toList();
        // An imported BOM keeps its own properties, so only a parent's can be overridden.
        if (manager.declaration().role() == Pom.Role.PARENT) {
            Set<XmlElement> versions = versionProperties(published);
            heirs.stream()
                    .flatMap(heir -> heir.pom().slots().values().stream())
                    .filter(slot -> slot.site().section().endsWith("properties"))
                    .filter(slot -> published.definitions(slot.site().name(), "").stream()
                            .anyMatch(versions::contains))
                    .forEach(slot -> compare(
                            behind,
                            slot.site(),
                            slot.text(),
                            published.publishedVersion("${" + slot.site().name() + "}")));
        }
        Map<String, MavenVersion> managed = published.managed();
        modules.uses().forEach((dependency, use) -> {
            Pom.Role role = use.declaration().role();
            if ((role == Pom.Role.DEPENDENCY || role == Pom.Role.MANAGED) && heirs.contains(use.lineage())) {
                compare(
                        behind,
                        dependency.site(),
                        use.requirement().text(),
                        Optional.ofNullable(managed.get(use.name())));
            }
        });
        return behind;
    }

    /** Those that give an artifact its version, unlike {@code java.version}. */
    private static Set<XmlElement> versionProperties(PomParentChain published) {
        return published.poms().stream()
                .flatMap(pom -> pom.declarations().stream())
                .flatMap(declaration -> declaration.version().stream())
                .flatMap(version -> published.sources(version).stream())
                .collect(Collectors.toSet());
    }

    private void compare(
            Map<Dependency.Site, String> behind, Dependency.Site site, String text, Optional<MavenVersion> theirs) {
        Optional.ofNullable(moved.get(site))
                .or(() -> MavenExactRequirement.parse(text).map(MavenExactRequirement::version))
                .ifPresent(ours -> theirs.filter(version -> version.isAfter(ours))
                        .ifPresent(version -> behind.put(
                                site,
                                site.name() + " " + ours + " in " + site.manifest() + " (it has " + version + ")")));
    }
}
