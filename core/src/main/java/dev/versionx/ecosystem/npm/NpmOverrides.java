package dev.versionx.ecosystem.npm;

import dev.versionx.json.JsonDocument;
import dev.versionx.registry.LockedPackage;
import dev.versionx.version.SemVer;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The entries of {@code overrides} and {@code resolutions}, which force a package's version. */
final class NpmOverrides {
    private static final List<String> SECTIONS = List.of("overrides", "resolutions", "pnpm.overrides");

    private final List<JsonDocument> objects;

    NpmOverrides(List<JsonDocument> objects) {
        this.objects = objects;
    }

    static boolean isSection(String section) {
        return SECTIONS.contains(section);
    }

    /** The entries of a manifest that give every copy of a package one range. */
    static List<ManifestEntry> slots(JsonDocument manifest) {
        return SECTIONS.stream()
                .flatMap(section -> manifest.at(section.split("\\.", -1)).children().values().stream()
                        .filter(entry -> entry.type() == JsonDocument.Type.STRING)
                        .map(entry -> new ManifestEntry(section, selector(entry), entry)))
                .filter(slot -> NpmRequirement.parse(slot.name(), slot.text()).isPresent())
                .toList();
    }

    private static String selector(JsonDocument entry) {
        return entry.key().replaceFirst("^\\*\\*/", "");
    }

    /**
     * The entries that force a package at one of these versions. One for another package's copy forces nothing here, and
     * one of the form {@code $name} follows the dependency.
     */
    List<JsonDocument> forcing(String name, List<SemVer> versions) {
        return objects.stream()
                .flatMap(object -> object.children().values().stream())
                .filter(entry -> selects(selector(entry), name, versions))
                .filter(entry -> entry.text()
                        .or(() -> entry.at(".").text())
                        .filter(value -> !value.matches("(\\$|catalog:|patch:).*"))
                        .isPresent())
                .toList();
    }

    /** Whether {@code name} or {@code name@range} stands for a package at one of these versions. */
    static boolean selects(String selector, String name, List<SemVer> versions) {
        LockedPackage selected = JsLockfile.split(selector);
        return selected.name().equals(name)
                && (selected.version().isEmpty()
                        || NpmRequirement.parse(name, selected.version())
                                .filter(range -> versions.stream().anyMatch(range::allows))
                                .isPresent());
    }

    /** The key of the object that holds an entry. */
    String holder(JsonDocument entry) {
        return holding(entry).key();
    }

    private JsonDocument holding(JsonDocument entry) {
        return objects.stream()
                .filter(object -> object.children().containsValue(entry))
                .findFirst()
                .orElseThrow();
    }

    /** The entry as a place that can be edited, if it gives every copy of the package this very text. */
    Optional<ManifestEntry> repeating(JsonDocument entry, ManifestEntry requirement) {
        return RequirementEditor.overrides(entry.file()).stream()
                .filter(slot -> slot.value().start() == entry.start() && slot.isEditable())
                .filter(slot ->
                        slot.name().equals(requirement.name()) && slot.text().equals(requirement.text()))
                .findFirst();
    }

    /** Whether any entry, at any depth, decides the version of a package of this name. */
    boolean mentions(String name) {
        return objects.stream().anyMatch(object -> mentions(object, name));
    }

    private static boolean mentions(JsonDocument object, String name) {
        return object.children().values().stream()
                .anyMatch(entry -> mentions(entry, name)
                        || ((entry.text().isPresent() || entry.at(".").exists())
                                && entry.key().matches("(.*[/>])?" + Pattern.quote(name) + "(@[^/]*)?")));
    }
}
