package dev.versionx.ecosystem.maven;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * A POM and its parents, nearest first. An inherited expression takes its value from the nearest.
 *
 * @param overrides the properties set on Maven's command line, which come before any POM's
 */
record PomParentChain(List<Pom> poms, Map<String, String> overrides) {
    private static final Pattern MODEL_PREFIX = Pattern.compile("^(?:project|pom)\\.");

    Pom pom() {
        return poms.get(0);
    }

    /** Every element that may give a property its value, whichever profiles are active besides {@code profile}. */
    List<XmlElement> definitions(String name, String profile) {
        if (name.equals("project.parent.version")) {
            return poms.size() == 1 ? pom().root().all("parent", "version") : List.of();
        }
        List<XmlElement> found = new ArrayList<>();
        for (Pom pom : poms) {
            List<Pom.Property> here = pom.definitions(name);
            for (Pom.Property property : here) {
                if (!profile.isEmpty() && property.profile().equals(profile)) {
                    found.add(property.element());
                    return found;
                }
            }
            here.forEach(property -> found.add(property.element()));
            if (here.stream().anyMatch(property -> property.profile().isEmpty())) {
                break;
            }
        }
        return found;
    }

    /** Every definition that an element's text or attributes may draw on, directly or through others. */
    Set<XmlElement> sources(XmlElement element) {
        Set<XmlElement> sources = new LinkedHashSet<>();
        Deque<String> names = new ArrayDeque<>(PropertyInterpolator.namesIn(element.text() + element.attributes()));
        while (!names.isEmpty()) {
            for (XmlElement definition : definitions(names.remove(), "")) {
                if (sources.add(definition)) {
                    names.addAll(PropertyInterpolator.namesIn(definition.text()));
                }
            }
        }
        return sources;
    }

    /** The project's own version is not expanded: what follows it is never ours to look up. */
    String expand(String text, String profile) {
        return PropertyInterpolator.expand(text, name -> value(name, profile));
    }

    /** What a version's text comes to in a published POM, whose own version is fixed and so can be expanded too. */
    Optional<MavenVersion> publishedVersion(String text) {
        return MavenVersion.parse(PropertyInterpolator.expand(text, name -> switch (modelPath(name)) {
            case "version" -> pom().version().map(XmlElement::text);
            case "parent.version" -> pom().root().at("parent", "version").map(XmlElement::text);
            default -> value(name, "");
        }));
    }

    /** The versions that these published POMs manage themselves, without those of the BOMs that they import. */
    Map<String, MavenVersion> managed() {
        Map<String, MavenVersion> managed = new HashMap<>();
        poms.stream()
                .flatMap(each -> each.declarations().stream())
                .filter(declared -> declared.role() == Pom.Role.MANAGED
                        && declared.profile().isEmpty())
                .forEach(declared -> declared.version()
                        .flatMap(version -> publishedVersion(version.text()))
                        .ifPresent(version -> managed.putIfAbsent(expand(declared.name(), ""), version)));
        return managed;
    }

    Optional<String> value(String name, String profile) {
        List<XmlElement> definitions = definitions(name, profile);
        return Optional.ofNullable(overrides.get(name))
                .or(() -> definitions.stream()
                        .reduce((nearer, farther) -> farther)
                        .map(XmlElement::text))
                .or(() -> switch (modelPath(name)) {
                    case "groupId" -> Optional.of(pom().groupId());
                    case "artifactId" -> Optional.of(pom().root().value("artifactId"));
                    case "parent.groupId" ->
                        pom().root().at("parent", "groupId").map(XmlElement::text);
                    default -> Optional.empty();
                });
    }

    private static String modelPath(String name) {
        return MODEL_PREFIX.matcher(name).replaceFirst("");
    }
}
