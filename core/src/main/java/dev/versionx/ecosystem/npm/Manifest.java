package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.Snapshot;
import dev.versionx.json.JsonDocument;
import dev.versionx.text.Limits;
import dev.versionx.text.TextFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A package.json. */
record Manifest(JsonDocument json, List<Slot> dependencies) {
    static final String NAME = "package.json";
    static final String PEERS = "peerDependencies";
    static final List<String> SECTIONS = List.of("dependencies", "devDependencies", "optionalDependencies", PEERS);

    static Manifest parse(TextFile file) {
        JsonDocument json = JsonDocument.parse(file);
        List<Slot> dependencies = new ArrayList<>();
        for (String name : SECTIONS) {
            JsonDocument section = json.at(name);
            // Old manifests write an empty section as [].
            if (section.exists() && !section.source().equals("[]")) {
                Limits.ENTRIES.check(
                        dependencies.size() + (long) section.children().size(), file.name());
                dependencies.addAll(Slot.in(name, section));
            }
        }
        dependencies.forEach(Slot::text);
        return new Manifest(json, List.copyOf(dependencies));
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
