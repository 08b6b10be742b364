package dev.versionx.ecosystem.maven;

import dev.versionx.files.FileSnapshot;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The POMs that one run of Maven reads: the top one, its modules in every profile, and their local parents. */
final class Reactor {
    private final FileSnapshot files;
    private final Map<String, Optional<Pom>> loaded = new HashMap<>();
    private final List<Pom> poms = new ArrayList<>();
    private final Map<Pom, Pom> parents = new HashMap<>();
    private final Map<String, String> overrides;
    private final Set<Pom> modules;

    Reactor(FileSnapshot files, String top, Map<String, String> overrides) {
        this.files = files;
        this.overrides = overrides;
        poms.add(parse(files.require(top)));
        loaded.put(top, Optional.of(poms.get(0)));
        for (int i = 0; i < poms.size(); i++) {
            addModules(poms.get(i));
        }
        modules = Set.copyOf(poms);
        for (int i = 0; i < poms.size(); i++) {
            addParent(poms.get(i));
        }
    }

    /** One for each POM, the top one's first. */
    List<PomParentChain> lineages() {
        return poms.stream().map(this::lineage).toList();
    }

    /** Whether it is built here: a parent need not be, and a module may lie outside the workspace. */
    boolean isMember(Pom pom) {
        return modules.contains(pom) && FileSnapshot.isInside(pom.path());
    }

    private static Pom parse(TextFile file) {
        Pom pom = new Pom(file);
        if (pom.root().value("artifactId").isEmpty()) {
            throw pom.root().error("the project has no <artifactId>");
        }
        return pom;
    }

    private void addModules(Pom pom) {
        PomParentChain alone = new PomParentChain(List.of(pom), overrides);
        List<XmlElement> bases = new ArrayList<>(List.of(pom.root()));
        bases.addAll(pom.root().all("profiles", "profile"));
        for (XmlElement base : bases) {
            for (XmlElement module : Stream.concat(
                            base.all("modules", "module").stream(), base.all("subprojects", "subproject").stream())
                    .toList()) {
                String path = pomAt(pom, alone.expand(module.text(), ""));
                if (files.exists(path)) {
                    load(path);
                } else if (base.equals(pom.root())) {
                    // Maven misses a profile's module only when the profile is active.
                    files.attempt(() -> {
                        throw module.error("the module " + UntrustedText.quote(module.text()) + " has no POM");
                    });
                }
            }
        }
    }

    private void addParent(Pom pom) {
        pom.root()
                .at("parent")
                .ifPresent(parent -> beside(pom, parent)
                        .or(() -> poms.stream()
                                .filter(other -> isParent(other, parent))
                                .findFirst())
                        .ifPresent(found -> parents.put(pom, found)));
    }

    /** The parent at its relative path. An unrelated POM there is not read, so that it can be a project of its own. */
    private Optional<Pom> beside(Pom pom, XmlElement parent) {
        String relative = parent.at("relativePath").map(XmlElement::text).orElse("..");
        String path = pomAt(pom, relative);
        if (relative.isEmpty() || path.equals(pom.path())) {
            return Optional.empty();
        }
        Optional<Pom> candidate = loaded.containsKey(path)
                ? loaded.get(path)
                : files.attempt(() -> files.peek(path).map(Pom::new)).flatMap(found -> found);
        return candidate.filter(found -> isParent(found, parent)).flatMap(found -> load(path));
    }

    private static boolean isParent(Pom candidate, XmlElement parent) {
        // Maven 4 takes the coordinates that are left out from the POM at the path.
        if (parent.value("artifactId").isEmpty()) {
            return !candidate.root().all("parent").contains(parent);
        }
        String wanted = parent.value("version");
        String version = candidate.version().map(XmlElement::text).orElse("");
        return candidate.name().equals(parent.value("groupId") + ":" + parent.value("artifactId"))
                && (wanted.equals(version)
                        || MavenVersion.parse(wanted).isEmpty()
                        || MavenVersion.parse(version).isEmpty());
    }

    private String pomAt(Pom from, String relative) {
        String path = FileSnapshot.join(FileSnapshot.parent(from.path()), relative.replace('\\', '/'));
        return Files.isRegularFile(files.root().resolve(path)) ? path : FileSnapshot.join(path, "pom.xml");
    }

    private Optional<Pom> load(String path) {
        return loaded.computeIfAbsent(path, unused -> {
            Optional<Pom> pom = files.attempt(() -> parse(files.require(path)));
            pom.ifPresent(poms::add);
            return pom;
        });
    }

    private PomParentChain lineage(Pom pom) {
        List<Pom> line = new ArrayList<>();
        for (Pom next = pom; next != null; next = parents.get(next)) {
            if (line.contains(next)) {
                throw next.root().at("parent").orElseThrow().error("the parents form a cycle");
            }
            line.add(next);
        }
        return new PomParentChain(line, overrides);
    }
}
