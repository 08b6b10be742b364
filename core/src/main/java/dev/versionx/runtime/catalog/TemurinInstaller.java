package dev.versionx.runtime.catalog;

import dev.versionx.host.Context;
import dev.versionx.host.Parallel;
import dev.versionx.runtime.Artifact;
import dev.versionx.runtime.Build;
import dev.versionx.runtime.Install;
import dev.versionx.runtime.Offer;
import dev.versionx.runtime.Platform;
import dev.versionx.runtime.RuntimeVersions;
import dev.versionx.runtime.Source;
import dev.versionx.runtime.archive.ArchiveInstaller;
import dev.versionx.runtime.archive.ArchiveLayout;
import dev.versionx.runtime.archive.VendorPgpKeys;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/** Eclipse Temurin's JDK, from the Adoptium API. A version is named as in {@code temurin-21.0.4+7}. */
final class TemurinInstaller extends ArchiveInstaller {
    private static final String API = "https://api.adoptium.net";
    private static final String VENDOR = "temurin-";
    private static final int PAGE = 20;
    private static final Pattern FEATURE = Pattern.compile(VENDOR + "(\\d{1,3})([.+].*)?");
    private static final Map<Platform, String> NAMES = Map.of(
            Platform.LINUX_X64,
            "linux x64",
            Platform.LINUX_X64_MUSL,
            "alpine-linux x64",
            Platform.LINUX_ARM64,
            "linux aarch64",
            Platform.LINUX_ARM64_MUSL,
            "alpine-linux aarch64",
            Platform.MACOS_X64,
            "mac x64",
            Platform.MACOS_ARM64,
            "mac aarch64",
            Platform.WINDOWS_X64,
            "windows x64",
            Platform.WINDOWS_ARM64,
            "windows aarch64");

    @Override
    public String id() {
        return "java";
    }

    @Override
    public Level level() {
        return Level.BUILT_IN;
    }

    @Override
    public Set<Platform> platforms() {
        return NAMES.keySet();
    }

    @Override
    public List<String> bases() {
        return List.of("https://github.com/adoptium", API);
    }

    /** asdf adds .0.LTS to the build, jenv says 1.8 and 17.0, and SDKMAN adds -tem. Other vendors' names stay theirs. */
    @Override
    public String spell(String version) {
        String plain = version.replaceFirst("^temurin(64)?-", "")
                .replaceFirst("(\\.0\\.LTS|-tem)$", "")
                .replaceFirst("^1\\.8", "8");
        return plain.matches("\\d.*") ? VENDOR + plain : version;
    }

    @Override
    public boolean isExact(String version) {
        return version.matches(VENDOR + "[\\d.]+\\+\\d+");
    }

    @Override
    public List<Offer> available(Source source) {
        JsonNode info = source.json(source.require(API + "/v3/info/available_releases"));
        List<String> lts = info.path("available_lts_releases")
                .valueStream()
                .map(JsonNode::asString)
                .toList();
        List<String> features = info.path("available_releases")
                .valueStream()
                .map(JsonNode::asString)
                .toList();
        return RuntimeVersions.sorted(Parallel.map(
                        source.context(),
                        4,
                        features,
                        (shared, feature) -> offers(source, feature, lts.contains(feature)))
                .stream()
                .flatMap(List::stream));
    }

    /** The API lists each feature release apart, so a request that names one asks only for that. */
    @Override
    public Optional<String> resolve(Source source, String wanted) {
        Matcher feature = FEATURE.matcher(spell(wanted));
        return feature.matches()
                ? RuntimeVersions.pick(this, wanted, offers(source, feature.group(1), false), List.of())
                : super.resolve(source, wanted);
    }

    private List<Offer> offers(Source source, String feature, boolean lts) {
        Platform here = Platform.of(source.context());
        return RuntimeVersions.sorted(releases(source, feature).stream()
                .filter(release -> artifacts(release).containsKey(here))
                .map(release -> new Offer(name(release), true, lts ? List.of("lts") : List.of())));
    }

    @Override
    public Optional<Build> locate(Source source, String version) {
        Matcher feature = FEATURE.matcher(version);
        Map<Platform, Artifact> artifacts = new EnumMap<>(Platform.class);
        if (feature.matches()) {
            releases(source, feature.group(1)).stream()
                    .filter(release -> name(release).equals(version))
                    .forEach(release -> artifacts(release).forEach(artifacts::putIfAbsent));
        }
        return Optional.ofNullable(artifacts.get(Platform.of(source.context())))
                .map(own -> new Build(artifacts, signingOf(source, version, own.url())));
    }

    /** The page after the last is a 404. A mirror of plain files gives the first one again. */
    private static List<JsonNode> releases(Source source, String feature) {
        Set<JsonNode> releases = new LinkedHashSet<>();
        for (int page = 0; releases.size() == page * PAGE; page++) {
            source.get(API + "/v3/assets/feature_releases/" + feature
                            + "/ga?image_type=jdk&jvm_impl=hotspot&heap_size=normal&vendor=eclipse&page_size=" + PAGE
                            + "&page=" + page)
                    .map(source::json)
                    .ifPresent(list -> list.forEach(releases::add));
        }
        return List.copyOf(releases);
    }

    private static String name(JsonNode release) {
        JsonNode data = release.path("version_data");
        int patch = data.path("patch").asInt(0);
        return VENDOR + data.path("major").asInt(0) + "." + data.path("minor").asInt(0) + "."
                + data.path("security").asInt(0) + (patch == 0 ? "" : "." + patch) + "+"
                + data.path("build").asInt(0);
    }

    private static Map<Platform, Artifact> artifacts(JsonNode release) {
        Map<Platform, Artifact> artifacts = new EnumMap<>(Platform.class);
        for (JsonNode binary : release.path("binaries")) {
            Artifact artifact = new Artifact(
                    binary.path("package").path("link").asString(""),
                    binary.path("package").path("checksum").asString(""));
            NAMES.forEach((platform, name) -> {
                if (name.equals(binary.path("os").asString("") + " "
                                + binary.path("architecture").asString(""))
                        && binary.path("image_type").asString("").equals("jdk")
                        && artifact.sha256().matches("[0-9a-f]{64}")) {
                    artifacts.put(platform, artifact);
                }
            });
        }
        return artifacts;
    }

    @Override
    protected Optional<VendorPgpKeys> archiveSigner(String version, Platform platform) {
        return Optional.of(new VendorPgpKeys(
                ".sig", List.of("3B04D753C9050D9A5D343F39843C48A565F8F04B"), VendorPgpKeys.KEY_SERVER));
    }

    /** Java prints 21.0.0 as 21, and 8.0.422 as 1.8.0_422. */
    @Override
    protected ArchiveLayout layout(String version, Platform platform) {
        String printed = version.replace(VENDOR, "")
                .replaceFirst("(\\.0)*\\+.*", "")
                .replaceFirst("^8\\.0\\.(\\d+).*", "1.8.0_$1");
        return new ArchiveLayout(1, ".", "java", Map.of(), List.of("java", "-version"), printed);
    }

    @Override
    public List<Path> binPaths(Context context, Install install) {
        return List.of(home(install).resolve("bin"));
    }

    @Override
    public Map<String, String> env(Context context, Install install) {
        return Map.of("JAVA_HOME", home(install).toString());
    }

    private static Path home(Install install) {
        Path bundled = install.directory().resolve("Contents/Home");
        return Files.isDirectory(bundled) ? bundled : install.directory();
    }
}
