package dev.versionx.ecosystem.maven;

import dev.versionx.ecosystem.WorkspacePackage;
import dev.versionx.files.FileSnapshot;
import dev.versionx.registry.Dependency;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.Requirement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out which text sets each dependency's version in a reactor, and whether anything else hangs on that text. */
final class ReactorDependencyReader {
    /** A declaration as one module sees it, with the element that holds its version. */
    record Use(
            PomParentChain lineage,
            Pom.Declaration declaration,
            String name,
            XmlElement value,
            Requirement requirement) {}

    private record Seen(XmlElement declaration, String name, XmlElement value) {}

    private static final String OWN_VERSION = "it also sets the project's own version";

    /** It holds settings for Eclipse, and no repository has it. */
    private static final String M2E_MARKER = "org.eclipse.m2e:lifecycle-mapping";

    private final List<PomParentChain> lineages;
    private final Map<String, Pom> local = new HashMap<>();
    private final Map<XmlElement, MavenVersionSpan> slots = new HashMap<>();
    private final Set<Seen> seen = new HashSet<>();
    /** The elements whose expression leads only to a version that is looked up. */
    private final Set<XmlElement> followed = new HashSet<>();

    private final Map<XmlElement, String> frozen = new HashMap<>();
    private final Map<Dependency, Use> uses = new LinkedHashMap<>();
    private final List<WorkspacePackage> members = new ArrayList<>();

    /** {@code extensions} are Maven's own, and count as the top module's. */
    ReactorDependencyReader(Reactor reactor, Optional<Pom> extensions) {
        lineages = reactor.lineages();
        for (PomParentChain lineage : lineages) {
            local.put(name(lineage), lineage.pom());
            slots.putAll(lineage.pom().slots());
        }
        extensions.ifPresent(file -> slots.putAll(file.slots()));
        Map<Pom, Module> modules = new HashMap<>();
        // Parents first, so that a child lists an inherited declaration only where it gives it another version.
        lineages.stream()
                .sorted(Comparator.comparingInt(lineage -> lineage.poms().size()))
                .forEach(lineage -> modules.put(lineage.pom(), new Module(lineage)));
        extensions.ifPresent(file ->
                Objects.requireNonNull(modules.get(lineages.get(0).pom())).read(file, true));
        freezeSharedValues(lineages);
        for (PomParentChain lineage : lineages) {
            if (reactor.isMember(lineage.pom())) {
                Module module = Objects.requireNonNull(modules.get(lineage.pom()));
                // What a parent declares that is no member itself is listed with its first heir.
                lineage.poms().stream()
                        .filter(parent -> !reactor.isMember(parent) && FileSnapshot.isInside(parent.path()))
                        .flatMap(parent -> Stream.ofNullable(modules.remove(parent)))
                        .forEach(parent -> module.found.addAll(parent.found));
                members.add(module.member());
            }
        }
    }

    List<PomParentChain> lineages() {
        return lineages;
    }

    List<WorkspacePackage> members() {
        return members;
    }

    Map<Dependency, Use> uses() {
        return uses;
    }

    private static String name(PomParentChain lineage) {
        return lineage.expand(lineage.pom().name(), "");
    }

    private void freezeSharedValues(List<PomParentChain> reactor) {
        Map<Pom, List<XmlElement>> otherUses = new HashMap<>();
        for (PomParentChain lineage : reactor) {
            lineage.pom().version().ifPresent(version -> {
                frozen.put(version, OWN_VERSION);
                lineage.sources(version).forEach(source -> frozen.put(source, OWN_VERSION));
            });
            for (Pom pom : lineage.poms()) {
                for (XmlElement element : otherUses.computeIfAbsent(pom, this::otherUses)) {
                    for (XmlElement source : lineage.sources(element)) {
                        frozen.computeIfAbsent(
                                source,
                                unused -> "its property also sets " + element + " at " + element.place()
                                        + ", which is not looked up");
                    }
                }
            }
        }
    }

    private List<XmlElement> otherUses(Pom pom) {
        return pom.root().tree().stream()
                .filter(element -> !followed.contains(element)
                        && (element.text().contains("${")
                                || element.attributes().contains("${")))
                .toList();
    }

    private @Nullable String whyFrozen(Use use, Dependency.Site site) {
        if (use.requirement() instanceof MavenVersionRange) {
            return MavenVersionRange.LEFT_AS_WRITTEN;
        } else if (!FileSnapshot.isInside(site.manifest())) {
            return "its version is set outside the workspace";
        } else if (!MavenEcosystem.isPom(site.manifest())) {
            return "its version is set in a file that is not named like a POM";
        } else if (use.value().text().contains("${")) {
            return "its version is put together as "
                    + UntrustedText.quote(use.value().text());
        } else if (!use.value().isVerbatim()) {
            return "a comment or a character reference breaks up its version at "
                    + use.value().place();
        } else if (use.lineage().overrides().containsKey(site.name())) {
            return "its property is set in .mvn/maven.config";
        }
        return frozen.get(use.value());
    }

    private final class Module {
        private final PomParentChain lineage;
        private final List<Use> found = new ArrayList<>();
        private final Set<String> localPaths = new LinkedHashSet<>();
        private final Set<String> leftAlone = new LinkedHashSet<>();

        Module(PomParentChain lineage) {
            this.lineage = lineage;
            lineage.poms().forEach(pom -> read(pom, pom.equals(lineage.pom())));
        }

        void read(Pom pom, boolean own) {
            for (Pom.Declaration declaration : pom.declarations()) {
                if (declaration.role() == Pom.Role.PARENT && !own) {
                    continue;
                }
                String name = lineage.expand(declaration.name(), declaration.profile());
                if (name.equals(M2E_MARKER)) {
                    continue;
                }
                Pom neighbour = declaration.role() == Pom.Role.PARENT
                        ? lineage.poms().stream().skip(1).findFirst().orElse(null)
                        : local.get(name);
                if (neighbour != null) {
                    if (own
                            && isEdge(declaration)
                            && !neighbour.equals(pom)
                            && FileSnapshot.isInside(neighbour.path())) {
                        localPaths.add(FileSnapshot.parent(neighbour.path()));
                    }
                } else if (declaration.version().isPresent() && !lookUp(declaration, name) && own) {
                    leftAlone.add(name);
                }
            }
        }

        /** Managing a module's version is not using it. */
        private boolean isEdge(Pom.Declaration declaration) {
            return declaration.role() == Pom.Role.MANAGED
                    ? declaration.element().value("scope").equals("import")
                    : declaration.role() == Pom.Role.PARENT
                            || declaration.role() == Pom.Role.DEPENDENCY
                            || declaration.version().isEmpty()
                            || !lineage.pom().root().value("packaging").equals("pom");
        }

        private boolean lookUp(Pom.Declaration declaration, String name) {
            return RemoteRepository.isArtifact(name)
                    && !declaration.element().value("scope").equals("system")
                    && follow(declaration, name, declaration.version().orElseThrow(), new HashSet<>());
        }

        /** Follows properties that only name another, and says whether any of them ends in a requirement. */
        private boolean follow(Pom.Declaration declaration, String name, XmlElement value, Set<XmlElement> visited) {
            if (!visited.add(value)) {
                return false;
            }
            Optional<String> property = PropertyInterpolator.soleName(value.text());
            if (property.isEmpty()) {
                Optional<Requirement> requirement =
                        MavenExactRequirement.orRange(lineage.expand(value.text(), declaration.profile()));
                if (requirement.isPresent() && seen.add(new Seen(declaration.element(), name, value))) {
                    found.add(new Use(lineage, declaration, name, value, requirement.get()));
                }
                return requirement.isPresent();
            }
            boolean any = false;
            for (XmlElement definition : lineage.definitions(property.get(), declaration.profile())) {
                any |= follow(declaration, name, definition, visited);
            }
            if (any && FileSnapshot.isInside(lineage.pom().path())) {
                followed.add(value);
            }
            return any;
        }

        WorkspacePackage member() {
            Pom pom = lineage.pom();
            Set<Dependency> dependencies = new LinkedHashSet<>();
            for (Use use : found) {
                Dependency.Site site =
                        Objects.requireNonNull(slots.get(use.value())).site();
                Dependency dependency =
                        new Dependency(pom.path(), use.name(), site, use.requirement(), null, whyFrozen(use, site));
                dependencies.add(dependency);
                uses.putIfAbsent(dependency, use);
            }
            return new WorkspacePackage(
                    name(lineage),
                    pom.version()
                            .map(version -> lineage.expand(version.text(), ""))
                            .orElse(null),
                    pom.path(),
                    List.copyOf(dependencies),
                    List.copyOf(localPaths),
                    List.copyOf(leftAlone));
        }
    }
}
