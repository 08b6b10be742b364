package dev.versionx.ecosystem.npm;

import dev.versionx.json.JsonDocument;
import dev.versionx.registry.Dependency;
import dev.versionx.text.Splice;
import java.util.List;
import java.util.stream.Stream;

/** A place where a manifest gives a name a value: an entry of a dependency section or of a catalog. */
record ManifestEntry(String section, String name, JsonDocument value) {
    static List<ManifestEntry> in(String section, JsonDocument object) {
        return object.entries().stream()
                .filter(JsonDocument::exists)
                .map(entry -> new ManifestEntry(section, entry.key(), entry))
                .toList();
    }

    /** The default catalog and the named ones of the object that holds them. {@code path} leads to that object. */
    static List<ManifestEntry> inCatalogs(String path, JsonDocument holder) {
        return Stream.concat(
                        in(path + "catalog", holder.at("catalog")).stream(),
                        holder.at("catalogs").entries().stream()
                                .flatMap(named -> in(path + "catalogs." + named.key(), named).stream()))
                .toList();
    }

    String text() {
        return value.string().orElse("");
    }

    Dependency.Site site() {
        return new Dependency.Site(value.file().name(), section, name, value.start());
    }

    /** Whether it is the entry that {@code catalog:NAME} stands for. */
    boolean isInCatalog(String catalog) {
        return (catalog.isEmpty() || catalog.equals("default"))
                ? section.matches("(workspaces\\.)?(catalog|catalogs\\.default)")
                : section.replaceFirst("^workspaces\\.", "").equals("catalogs." + catalog);
    }

    /** Whether the file spells the text out, without escapes, so that a reverse edit gives the same bytes back. */
    boolean isEditable() {
        return value.source().equals(quote() + text() + quote());
    }

    Splice replacement(String text) {
        return new Splice(value.start(), value.end(), quote() + text + quote());
    }

    String quote() {
        return value.source().startsWith("\"") ? "\"" : value.source().startsWith("'") ? "'" : "";
    }
}
