package dev.versionx.ecosystem.python;

import dev.versionx.files.FileSnapshot;
import dev.versionx.registry.LockedPackage;
import dev.versionx.text.TextFile;
import dev.versionx.toml.TomlNode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A uv.lock or a poetry.lock. */
record PythonLockfile(TextFile file, List<Entry> entries) {
    static final String UV = "uv.lock";
    static final String POETRY = "poetry.lock";

    enum Origin {
        INDEX,
        ADDRESS,
        LOCAL
    }

    /**
     * What a package needs.
     *
     * @param requirement only Poetry records its range
     * @param version the one that is meant, where uv has locked several
     * @param development whether it is in a group of a local package
     */
    record Need(Pep508Requirement requirement, @Nullable String version, boolean development) {}

    /**
     * One package.
     *
     * @param version empty for a local package whose version is dynamic
     * @param place a local package's directory, or the name of a Poetry source
     * @param markers the environments that have this version, where others have another
     * @param published when its first file was uploaded. Only uv records that.
     * @param hasWheel in a uv.lock
     * @param versionOffset where a local package's version stands in the file
     */
    record Entry(
            String name,
            String version,
            Origin origin,
            @Nullable String place,
            List<String> markers,
            List<Need> needs,
            Optional<Instant> published,
            boolean hasWheel,
            int versionOffset) {
        LockedPackage locked() {
            return new LockedPackage(name, version);
        }
    }

    static boolean isNamedAsOne(String path) {
        return List.of(UV, POETRY).contains(FileSnapshot.fileName(path));
    }

    static PythonLockfile parse(TextFile file) {
        return new PythonLockfile(
                file,
                TomlNode.parse(file).at("package").elements().stream()
                        .map(PythonLockfile::entry)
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
        String version = toml.at("version").string().orElse("");
        List<TomlNode> wheels = toml.at("wheels").elements();
        return new Entry(
                Pep508Requirement.normalize(
                        toml.at("name").string().orElseThrow(() -> toml.error("a package has no name"))),
                version,
                origin,
                source.at(origin == Origin.LOCAL ? kind : "reference").string().orElse(null),
                markers,
                needs(toml),
                Stream.concat(Stream.of(toml.at("sdist")), wheels.stream())
                        .flatMap(file -> file.at("upload-time").string().stream())
                        .min(Comparator.naturalOrder())
                        .flatMap(SimpleIndexPage::instant),
                !wheels.isEmpty(),
                origin == Origin.LOCAL && !version.isEmpty()
                        ? toml.at("version").offsetOf(0, version)
                        : 0);
    }

    private static List<Need> needs(TomlNode toml) {
        List<Need> needs = new ArrayList<>();
        if (toml.at("dependencies").isTable()) {
            for (TomlNode named : toml.at("dependencies").entries()) {
                for (TomlNode choice : named.isArray() ? named.elements() : List.of(named)) {
                    VersionSpecifier range = (choice.isTable() ? choice.at("version") : choice)
                            .string()
                            .flatMap(text -> VersionSpecifier.parse(text, VersionSpecifier.Syntax.POETRY))
                            .orElse(VersionSpecifier.ANY);
                    String extras =
                            Pep508Requirement.bracketed(choice.at("extras").strings());
                    String marker = choice.at("markers").string().orElse("");
                    needs.add(
                            new Need(new Pep508Requirement(named.key(), extras, range, 0, null, marker), null, false));
                }
            }
            return needs;
        }
        toml.at("dependencies").elements().forEach(edge -> needs.add(uvNeed(edge, "", false)));
        for (TomlNode extra : toml.at("optional-dependencies").entries()) {
            extra.elements().forEach(edge -> needs.add(uvNeed(edge, "extra == '" + extra.key() + "'", false)));
        }
        for (TomlNode group : toml.at("dev-dependencies").entries()) {
            group.elements().forEach(edge -> needs.add(uvNeed(edge, "", true)));
        }
        return needs;
    }

    private static Need uvNeed(TomlNode edge, String condition, boolean development) {
        return new Need(
                new Pep508Requirement(
                        edge.at("name").string().orElse(""),
                        Pep508Requirement.bracketed(edge.at("extra").strings()),
                        VersionSpecifier.ANY,
                        0,
                        null,
                        Pep508Requirement.allOf(edge.at("marker").string().orElse(""), condition)),
                edge.at("version").string().orElse(null),
                development);
    }

    /** The text of a poetry.lock that has forgotten these packages. */
    String without(Set<String> names) {
        Pattern named = Pattern.compile("\\[\\[package]]\nname = \"([^\"]+)\"");
        String kept = Stream.of(file.text().split("(?m)^(?=\\[\\[package]]$|\\[extras]$|\\[metadata]$)", -1))
                .filter(table -> {
                    Matcher name = named.matcher(table);
                    return !name.lookingAt() || !names.contains(Pep508Requirement.normalize(name.group(1)));
                })
                .collect(Collectors.joining());
        return kept.equals(file.text()) || kept.contains("[[package]]") ? kept : "package = []\n" + kept;
    }

    Optional<Entry> find(LockedPackage locked) {
        return entries.stream()
                .filter(entry ->
                        entry.origin() == Origin.INDEX && entry.locked().equals(locked))
                .findFirst();
    }

    Set<LockedPackage> packages() {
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
    Optional<PythonVersion> versionFor(DeclaredRequirement declaration) {
        return fromIndexes().stream()
                .filter(entry -> entry.name().equals(declaration.name()))
                .filter(entry -> entry.markers().isEmpty()
                        || entry.markers().stream()
                                .anyMatch(marker ->
                                        RequiresPython.meet(RequiresPython.inMarker(marker), declaration.python())))
                .flatMap(entry -> PythonVersion.parse(entry.version()).stream())
                .min(Comparator.comparing((PythonVersion version) -> !declaration.allows(version))
                        .thenComparing(Comparator.naturalOrder()));
    }
}
