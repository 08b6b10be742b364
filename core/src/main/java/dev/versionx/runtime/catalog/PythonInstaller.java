package dev.versionx.runtime.catalog;

import dev.versionx.http.Response;
import dev.versionx.json.Json;
import dev.versionx.plan.Signing;
import dev.versionx.runtime.Artifact;
import dev.versionx.runtime.Build;
import dev.versionx.runtime.Offer;
import dev.versionx.runtime.Platform;
import dev.versionx.runtime.RuntimeVersions;
import dev.versionx.runtime.Source;
import dev.versionx.runtime.archive.ArchiveInstaller;
import dev.versionx.runtime.archive.ArchiveLayout;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** CPython from python-build-standalone: the plain {@code install_only} build, never a free-threaded or debug one. */
final class PythonInstaller extends ArchiveInstaller {
    private static final String BASE = "https://github.com/astral-sh/python-build-standalone/releases/download";
    private static final String INDEX = "python-build-standalone.ndjson";
    private static final Pattern ARCHIVE =
            Pattern.compile("cpython-(\\d[\\w.]*)\\+(\\d{8})-(.+)-install_only\\.tar\\.gz");

    private record Entry(String version, String date, Platform platform, Artifact artifact) {}

    @Override
    public String id() {
        return "python";
    }

    @Override
    public Level level() {
        return Level.BUILT_IN;
    }

    @Override
    public Set<Platform> platforms() {
        return EnumSet.allOf(Platform.class);
    }

    @Override
    public List<String> bases() {
        return List.of(BASE);
    }

    /** uv writes cpython-3.12 and cpython@3.12 into .python-version. */
    @Override
    public String spell(String version) {
        return version.replaceFirst("^(c?python[-@]?|v)(?=\\d)", "");
    }

    @Override
    public List<Offer> available(Source source) {
        Platform here = Platform.of(source.context());
        return RuntimeVersions.sorted(entries(source).stream()
                .filter(entry -> entry.platform() == here)
                .map(entry -> Offer.of(entry.version())));
    }

    /** A version is built again for each release of the project, and the newest build has its fixes. */
    @Override
    public Optional<Build> locate(Source source, String version) {
        Map<Platform, Artifact> artifacts = new EnumMap<>(Platform.class);
        entries(source).stream()
                .filter(entry -> entry.version().equals(version))
                .sorted(Comparator.comparing(Entry::date))
                .forEach(entry -> artifacts.put(entry.platform(), entry.artifact()));
        return Optional.of(new Build(artifacts, Signing.CHECKSUM_ONLY))
                .filter(unused -> artifacts.containsKey(Platform.of(source.context())));
    }

    private List<Entry> entries(Source source) {
        Response index = source.index("https://raw.githubusercontent.com/astral-sh/versions/main/v1/" + INDEX, INDEX);
        try {
            return index.text()
                    .lines()
                    .filter(line -> !line.isBlank())
                    .flatMap(line -> Json.parse(line).path("artifacts").valueStream())
                    .flatMap(this::entry)
                    .toList();
        } catch (Json.Mismatch e) {
            throw source.unreadable(index.uri().toString(), "the answer is no list of builds");
        }
    }

    private Stream<Entry> entry(JsonNode artifact) {
        String name = Artifact.fileName(artifact.path("url").asString(""));
        String sha256 = artifact.path("sha256").asString("");
        Matcher parts = ARCHIVE.matcher(name);
        return !parts.matches() || !sha256.matches("[0-9a-f]{64}")
                ? Stream.empty()
                : platforms().stream()
                        .filter(platform ->
                                platform.triple().equals(parts.group(3).replaceFirst("-shared$", "")))
                        .map(platform -> new Entry(
                                parts.group(1),
                                parts.group(2),
                                platform,
                                new Artifact(BASE + "/" + parts.group(2) + "/" + name.replace("+", "%2B"), sha256)));
    }

    @Override
    protected ArchiveLayout layout(String version, Platform platform) {
        return new ArchiveLayout(
                1, ".", "python", Map.of("bin/python", "python3"), List.of("python3", "--version"), version);
    }
}
