package dev.versionx.ecosystem.maven;

import dev.versionx.registry.Dependency;
import dev.versionx.text.TextFile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What one POM, or one {@code .mvn/extensions.xml}, says by itself: nothing is inherited or interpolated. */
final class Pom {
    enum Role {
        PARENT,
        DEPENDENCY,
        MANAGED,
        PROCESSOR,
        PLUGIN,
        /** An extension or a plugin's dependency. */
        TOOL
    }

    /** An element that names an artifact. {@code profile} is empty outside profiles. */
    record Declaration(XmlElement element, Role role, String profile) {
        String name() {
            return element.valueOr("groupId", role == Role.PLUGIN ? "org.apache.maven.plugins" : "") + ":"
                    + element.value("artifactId");
        }

        Optional<XmlElement> version() {
            return element.at("version").filter(version -> !version.text().isEmpty());
        }
    }

    /** A definition of a property. */
    record Property(XmlElement element, String profile) {}

    private final XmlElement root;
    private final List<Declaration> declarations = new ArrayList<>();
    private final Map<String, List<Property>> properties = new HashMap<>();
    private final Map<XmlElement, MavenVersionSpan> slots = new LinkedHashMap<>();
    private final Map<String, Integer> occurrences = new HashMap<>();

    Pom(TextFile file) {
        root = XmlElement.parse(file, file.name().endsWith("extensions.xml") ? "extensions" : "project");
        declare(root.all("extension"), Role.TOOL, "", "extensions");
        declare(root.all("parent"), Role.PARENT, "", "parent");
        for (XmlElement profile : root.all("profiles", "profile")) {
            String id = profileId(profile);
            read(profile, id, "profiles." + id + ".");
        }
        read(root, "", "");
    }

    static String profileId(XmlElement profile) {
        return profile.valueOr("id", "default");
    }

    private void read(XmlElement base, String profile, String prefix) {
        for (XmlElement property : base.all("properties", "*")) {
            List<Property> definitions = properties.computeIfAbsent(property.name(), unused -> new ArrayList<>());
            definitions.removeIf(earlier -> earlier.profile().equals(profile));
            definitions.add(new Property(property, profile));
            addSlot(property, prefix + "properties", property.name());
        }
        declare(
                base.all("dependencyManagement", "dependencies", "dependency"),
                Role.MANAGED,
                profile,
                prefix + "dependencyManagement");
        declare(base.all("dependencies", "dependency"), Role.DEPENDENCY, profile, prefix + "dependencies");
        declare(base.all("build", "extensions", "extension"), Role.TOOL, profile, prefix + "extensions");
        plugins(base.all("build", "pluginManagement", "plugins", "plugin"), profile, prefix + "pluginManagement");
        plugins(base.all("build", "plugins", "plugin"), profile, prefix + "plugins");
        plugins(base.all("reporting", "plugins", "plugin"), profile, prefix + "reporting");
    }

    private void plugins(List<XmlElement> plugins, String profile, String section) {
        declare(plugins, Role.PLUGIN, profile, section);
        for (XmlElement plugin : plugins) {
            String inside = section + "." + plugin.value("artifactId") + ".";
            declare(plugin.all("dependencies", "dependency"), Role.TOOL, profile, inside + "dependencies");
            for (XmlElement element : plugin.tree()) {
                if (element.name().equals("annotationProcessorPaths")) {
                    declare(element.all("*"), Role.PROCESSOR, profile, inside + element.name());
                }
            }
        }
    }

    private void declare(List<XmlElement> elements, Role role, String profile, String section) {
        for (XmlElement element : elements) {
            Declaration declaration = new Declaration(element, role, profile);
            declarations.add(declaration);
            declaration.version().ifPresent(version -> addSlot(version, section, declaration.name()));
        }
    }

    /** An artifact can be in one section twice, with different classifiers or types. */
    private void addSlot(XmlElement value, String section, String name) {
        int occurrence = occurrences.merge(section + " " + name, 1, Integer::sum);
        String unique = occurrence == 1 ? section : section + "#" + occurrence;
        slots.put(
                value,
                new MavenVersionSpan(new Dependency.Site(path(), unique, name, value.textOffset()), value.text()));
    }

    XmlElement root() {
        return root;
    }

    String path() {
        return root.file().name();
    }

    String groupId() {
        return root.valueOr("groupId", root.value("parent", "groupId"));
    }

    String name() {
        return groupId() + ":" + root.value("artifactId");
    }

    /** The element that gives the project its own version, which may be its parent's. */
    Optional<XmlElement> version() {
        return root.at("version").or(() -> root.at("parent", "version"));
    }

    List<Declaration> declarations() {
        return declarations;
    }

    /** Those in profiles first. */
    List<Property> definitions(String property) {
        return properties.getOrDefault(property, List.of());
    }

    Map<XmlElement, MavenVersionSpan> slots() {
        return slots;
    }

    /** The slots, without those that this file shows to hold the project's own version. */
    List<MavenVersionSpan> editable() {
        Set<XmlElement> own = new HashSet<>();
        PomParentChain alone = new PomParentChain(List.of(this), Map.of());
        version().ifPresent(version -> {
            own.add(version);
            own.addAll(alone.sources(version));
        });
        return slots.entrySet().stream()
                .filter(slot -> !own.contains(slot.getKey()))
                .map(Map.Entry::getValue)
                .toList();
    }
}
