package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.Locked;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.text.TextFile;
import dev.versionx.toml.TomlNode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A uv.lock or a poetry.lock. */
record PackageLock(TextFile file, List<Entry> entries) {
    static final String UV = "uv.lock";
    static final String POETRY = "poetry.lock";

    enum Origin {
        INDEX,
        ADDRESS,
        LOCAL
    }

    /**
     * One package.
     *
     * @param version empty for a local package whose version is dynamic
     * @param markers the environments that have this version, where others have another
     */
    record Entry(String name, String version, Origin origin, List<String> markers, TomlNode toml) {
        Locked locked() {
            return new Locked(name, version);
        }

        /** When its first file was uploaded. Only uv records that. */
        Optional<Instant> published() {
            return Stream.concat(Stream.of(toml.at("sdist")), toml.at("wheels").elements().stream())
                    .flatMap(file -> file.at("upload-time").string().flatMap(SimplePage::instant).stream())
                    .min(Comparator.naturalOrder());
        }

        /** The names of what it needs, in a uv.lock. */
        Stream<String> needs() {
            return Stream.concat(
                            Stream.of(toml.at("dependencies")), toml.at("optional-dependencies").entries().stream())
                    .flatMap(list -> list.elements().stream())
                    .flatMap(edge -> edge.at("name").string().stream());
        }
    }

    static boolean isNamedAsOne(String path) {
        return List.of(UV, POETRY).contains(Snapshot.fileName(path));
    }

    static PackageLock parse(TextFile file) {
        return new PackageLock(
                file,
                TomlNode.parse(file).at("package").elements().stream()
                        .map(PackageLock::entry)
                        .toList());
    }

    private static Entry entry(TomlNode toml) {
        TomlNode source = toml.at("source");
        String kind = source.at("type")
                .string()
                .orElseGet(() ->
                        source.entries().stream().map(TomlNode::key).findFirst().orElse("registry"));
        Origin origin = switch (kind) {
            case "registry", "legacy" -> Origin.INDEX;
            case "directory", "editable", "virtual" -> Origin.LOCAL;
            default -> Origin.ADDRESS;
        };
        TomlNode poetryMarkers = toml.at("markers");
        List<String> markers = new ArrayList<>(toml.at("resolution-markers").strings());
        (poetryMarkers.isTable() ? poetryMarkers.entries() : List.of(poetryMarkers))
                .forEach(marker -> marker.string().ifPresent(markers::add));
        return new Entry(
                Pep508.normalize(toml.at("name").string().orElseThrow(() -> toml.error("a package has no name"))),
                toml.at("version").string().orElse(""),
                origin,
                markers,
                toml);
    }

    Set<Locked> packages() {
        return entries.stream()
                .filter(entry -> entry.origin() != Origin.LOCAL)
                .map(Entry::locked)
                .collect(Collectors.toSet());
    }

    List<Entry> fromIndexes() {
        return entries.stream()
                .filter(entry -> entry.origin() == Origin.INDEX
                        && PythonVersion.parse(entry.version()).isPresent())
                .toList();
    }

    /** Where environments differ it is the lowest, since that is the one that the oldest Python gets. */
    Optional<PythonVersion> versionFor(Declaration declaration) {
        return fromIndexes().stream()
                .filter(entry -> entry.name().equals(declaration.name()))
                .filter(entry -> entry.markers().isEmpty()
                        || entry.markers().stream()
                                .anyMatch(marker ->
                                        PythonPromise.meet(PythonPromise.inMarker(marker), declaration.python())))
                .flatMap(entry -> PythonVersion.parse(entry.version()).stream())
                .min(Comparator.comparing((PythonVersion version) -> !declaration.allows(version))
                        .thenComparing(Comparator.naturalOrder()));
    }
}
