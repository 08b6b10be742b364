package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.Snapshot;
import dev.versionx.json.JsonDocument;
import dev.versionx.text.TextFile;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A package.json. */
record Manifest(JsonDocument json) {
    static final String NAME = "package.json";
    static final String PEERS = "peerDependencies";
    static final List<String> SECTIONS = List.of("dependencies", "devDependencies", "optionalDependencies", PEERS);

    static Manifest parse(TextFile file) {
        Manifest manifest = new Manifest(JsonDocument.parse(file));
        manifest.dependencies().forEach(Slot::text);
        return manifest;
    }

    String path() {
        return json.file().name();
    }

    String directory() {
        return Snapshot.parent(path());
    }

    Optional<String> name() {
        return json.at("name").text().filter(name -> !name.isBlank());
    }

    Optional<String> version() {
        return json.at("version").text();
    }

    Optional<Range> node() {
        return json.at("engines", "node").text().flatMap(Range::parse);
    }

    /** Old manifests write an empty section as {@code []}. */
    List<Slot> dependencies() {
        return SECTIONS.stream()
                .filter(section -> !json.at(section).source().equals("[]"))
                .flatMap(section -> Slot.in(section, json.at(section)).stream())
                .toList();
    }

    /** Bun takes its catalogs from the top of the file or from under {@code workspaces}. */
    List<Slot> catalogs() {
        return Stream.concat(
                        Slot.inCatalogs("workspaces.", json.at("workspaces")).stream(),
                        Slot.inCatalogs("", json).stream())
                .toList();
    }

    List<String> workspaces() {
        JsonDocument workspaces = json.at("workspaces");
        return (workspaces.type() == JsonDocument.Type.OBJECT ? workspaces.at("packages") : workspaces).strings();
    }
}
