package dev.versionx.ecosystem.maven;

import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.ResolutionConflict;
import dev.versionx.host.Context;
import dev.versionx.host.Parallel;
import dev.versionx.registry.Dependency;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.Version;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A moved parent moves each plugin and dependency that has no version of its own, and the repository may lack one of those. */
final class InheritedVersions {
    private static final int LOOKUPS = 8;

    /** An artifact's version under the parent in use, and under the new one. */
    private record Change(String name, Version from, Version to) {}

    private final ReactorDependencyReader modules;
    private final Supplier<MavenRegistry> registries;

    InheritedVersions(ReactorDependencyReader modules, Supplier<MavenRegistry> registries) {
        this.modules = modules;
        this.registries = registries;
    }

    List<ResolutionConflict> conflicts(Context context, List<Resolution.Move> moves) {
        return moves.stream().flatMap(move -> missing(context, move)).toList();
    }

    /** An artifact whose present version is not beside the parent either comes from elsewhere, and is not judged. */
    private Stream<ResolutionConflict> missing(Context context, Resolution.Move move) {
        Dependency parent = move.dependency();
        ReactorDependencyReader.Use use = Objects.requireNonNull(modules.uses().get(parent));
        if (use.declaration().role() != Pom.Role.PARENT) {
            return Stream.empty();
        }
        MavenRegistry registry = registries.get();
        Optional<PomParentChain> before =
                parent.current().flatMap(version -> registry.lineage(context, parent, version));
        Optional<PomParentChain> after = registry.lineage(context, parent, move.to());
        if (before.isEmpty() || after.isEmpty()) {
            return Stream.empty();
        }
        List<Change> changes = modules.lineages().stream()
                .filter(heir ->
                        heir.poms().stream().anyMatch(pom -> pom.declarations().contains(use.declaration())))
                .flatMap(heir -> changes(heir, before.get(), after.get()))
                .distinct()
                .toList();
        return Parallel.map(
                        context,
                        LOOKUPS,
                        changes,
                        (shared, change) -> Optional.of(change)
                                .filter(each -> !registry.hasBeside(shared, parent, each.name(), each.to())
                                        && registry.hasBeside(shared, parent, each.name(), each.from())))
                .stream()
                .flatMap(Optional::stream)
                .map(change -> new ResolutionConflict(
                        UntrustedText.line(
                                use.name() + " " + move.to() + " sets " + change.name() + " to " + change.to()
                                        + ", which is in none of the repositories",
                                400),
                        Set.of(parent.packageName())));
    }

    private static Stream<Change> changes(PomParentChain heir, PomParentChain before, PomParentChain after) {
        return heir.pom().declarations().stream()
                .filter(declared -> declared.profile().isEmpty()
                        && (declared.role() == Pom.Role.PLUGIN || declared.role() == Pom.Role.DEPENDENCY))
                .map(declared -> heir.expand(declared.name(), ""))
                .filter(name -> RemoteRepository.isArtifact(name)
                        && versionIn(heir, name).isEmpty())
                .flatMap(name -> inherited(heir, before, name).stream()
                        .flatMap(from -> inherited(heir, after, name).stream().map(to -> new Change(name, from, to))))
                .filter(change -> !change.from().equals(change.to()));
    }

    /** It is empty where the project overrides the property that gives the version. */
    private static Optional<MavenVersion> inherited(PomParentChain heir, PomParentChain published, String name) {
        return versionIn(published, name)
                .filter(version -> PropertyInterpolator.namesIn(version.text()).stream()
                        .allMatch(property -> heir.value(property, "").isEmpty()))
                .flatMap(version -> published.publishedVersion(version.text()));
    }

    private static Optional<XmlElement> versionIn(PomParentChain lineage, String name) {
        return lineage.poms().stream()
                .flatMap(pom -> pom.declarations().stream())
                .filter(declared -> declared.profile().isEmpty()
                        && declared.role() != Pom.Role.TOOL
                        && lineage.expand(declared.name(), "").equals(name))
                .flatMap(declared -> declared.version().stream())
                .findFirst();
    }
}
