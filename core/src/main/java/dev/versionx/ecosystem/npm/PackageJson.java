package dev.versionx.ecosystem.npm;

import dev.versionx.files.FileSnapshot;
import dev.versionx.json.JsonDocument;
import dev.versionx.text.InputLimits;
import dev.versionx.text.TextFile;
import dev.versionx.version.NpmRange;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A package.json. */
record PackageJson(JsonDocument json, List<ManifestEntry> dependencies) {
    static final String NAME = "package.json";
    static final String PEERS = "peerDependencies";
    static final List<String> SECTIONS = List.of("dependencies", "devDependencies", "optionalDependencies", PEERS);

    static PackageJson parse(TextFile file) {
        JsonDocument json = JsonDocument.parse(file);
        List<ManifestEntry> dependencies = new ArrayList<>();
        for (String name : SECTIONS) {
            JsonDocument section = json.at(name);
            // Old manifests write an empty section as [].
            if (section.exists() && !section.source().equals("[]")) {
                InputLimits.ENTRIES.check(
                        dependencies.size() + (long) section.children().size(), file.name());
                dependencies.addAll(ManifestEntry.in(name, section));
            }
        }
        dependencies.forEach(ManifestEntry::text);
        return new PackageJson(json, List.copyOf(dependencies));
    }

    String path() {
        return json.file().name();
    }

    String directory() {
        return FileSnapshot.parent(path());
    }

    Optional<String> name() {
        return json.at("name").text().filter(name -> !name.isBlank());
    }

    Optional<String> version() {
        return json.at("version").text();
    }

    Optional<NpmRange> node() {
        return json.at("engines", "node").text().flatMap(NpmRange::parse);
    }

    /** Bun takes its catalogs from the top of the file or from under {@code workspaces}. */
    List<ManifestEntry> catalogs() {
        return Stream.concat(
                        ManifestEntry.inCatalogs("workspaces.", json.at("workspaces")).stream(),
                        ManifestEntry.inCatalogs("", json).stream())
                .toList();
    }

    List<String> workspaces() {
        JsonDocument workspaces = json.at("workspaces");
        return (workspaces.type() == JsonDocument.Type.OBJECT ? workspaces.at("packages") : workspaces).strings();
    }
}
