package dev.versionx.runtime.declared;

import dev.versionx.json.Json;
import dev.versionx.runtime.Artifact;
import dev.versionx.runtime.Offer;
import dev.versionx.runtime.RuntimeVersions;
import dev.versionx.runtime.Source;
import dev.versionx.toml.TomlNode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Reads the versions that a declaration's sources list. */
final class VersionIndexReader {
    private final InstallerDeclaration declaration;
    private final Source source;

    VersionIndexReader(InstallerDeclaration declaration, Source source) {
        this.declaration = declaration;
        this.source = source;
    }

    List<Offer> offers() {
        return RuntimeVersions.sorted(Stream.concat(
                declaration.github().stream().flatMap(this::released),
                declaration.top.at("versions").elements().stream().flatMap(this::listed)));
    }

    /** The checksum that an index gives beside a file's name, at any depth. */
    Optional<String> checksum(String fileName) {
        return declaration.top.at("versions").elements().stream()
                .flatMap(index -> document(index).findParents("sha256").stream())
                .filter(entry -> entry.valueStream()
                        .anyMatch(value -> value.isString()
                                && Artifact.fileName(value.asString()).equals(fileName)))
                .map(entry -> entry.path("sha256").asString("").toLowerCase(Locale.ROOT))
                .filter(sum -> sum.matches("[0-9a-f]{64}"))
                .findFirst();
    }

    private Stream<Offer> released(String repository) {
        List<Pattern> tags = Stream.concat(
                        Stream.of(declaration.top.at("tag").string().orElse("v{version}")),
                        declaration.top.at("override").elements().stream()
                                .flatMap(override -> override.at("tag").string().stream()))
                .filter(tag -> tag.contains("{version}"))
                .map(tag -> Pattern.compile(Pattern.quote(tag).replace("{version}", "\\E(\\d.*)\\Q")))
                .toList();
        return new GithubReleases(source, repository)
                .all().stream()
                        .flatMap(release -> tags.stream()
                                .map(tag -> tag.matcher(release.path("tag_name").asString("")))
                                .filter(Matcher::matches)
                                .map(match -> offer(
                                        match.group(1),
                                        !release.path("prerelease").asBoolean(false),
                                        List.of())));
    }

    private Stream<Offer> listed(TomlNode index) {
        JsonNode list = document(index)
                .at(index.at("list")
                        .string()
                        .map(path -> "/" + path.replace('.', '/'))
                        .orElse(""));
        if (!list.isContainer()) {
            throw source.unreadable(url(index), "the answer holds no list of versions");
        }
        Pattern pattern = InstallerDeclaration.pattern(index.at("pattern")).orElse(Pattern.compile("v?(\\d.*)"));
        Stream<JsonNode> entries = list.isObject() && !index.at("field").exists()
                ? list.propertyNames().stream().map(Json.MAPPER.getNodeFactory()::stringNode)
                : list.valueStream();
        return entries.flatMap(entry -> {
            JsonNode named =
                    entry.isObject() ? entry.path(index.at("field").string().orElse("version")) : entry;
            Matcher version = pattern.matcher(named.isValueNode() ? named.asString("") : "");
            List<String> tags = index.at("lts")
                    .string()
                    .map(entry::path)
                    .filter(JsonNode::isString)
                    .map(line -> List.of(
                            "lts",
                            "lts/" + line.asString().toLowerCase(Locale.ROOT).replaceAll("\\W", "")))
                    .orElse(List.of());
            return version.matches() && version.group(1) != null
                    ? Stream.of(offer(version.group(1), true, tags))
                    : Stream.empty();
        });
    }

    private Offer offer(String version, boolean released, List<String> tags) {
        boolean stable = InstallerDeclaration.pattern(declaration.top.at("stable"))
                .map(pattern -> pattern.matcher(version).matches())
                .orElseGet(() -> Offer.of(version).stable());
        return new Offer(version, released && stable, tags);
    }

    private JsonNode document(TomlNode index) {
        return source.json(index.at("mirrored")
                .string()
                .map(name -> source.index(url(index), name))
                .orElseGet(() -> source.require(url(index))));
    }

    private String url(TomlNode index) {
        return InstallerDeclaration.fill(
                index.at("url").text(), Map.of("base", declaration.bases().get(0)));
    }
}
