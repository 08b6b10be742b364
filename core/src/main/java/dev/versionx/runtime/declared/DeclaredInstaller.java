package dev.versionx.runtime.declared;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.Parallel;
import dev.versionx.plan.Signing;
import dev.versionx.runtime.Artifact;
import dev.versionx.runtime.Build;
import dev.versionx.runtime.Install;
import dev.versionx.runtime.Offer;
import dev.versionx.runtime.Platform;
import dev.versionx.runtime.Source;
import dev.versionx.runtime.archive.ArchiveInstaller;
import dev.versionx.runtime.archive.ArchiveLayout;
import dev.versionx.runtime.archive.DownloadCache;
import dev.versionx.runtime.archive.VendorPgpKeys;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.toml.TomlNode;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** An installer defined by a TOML file. The only code that it runs is the downloaded program, once, to verify it. */
public final class DeclaredInstaller extends ArchiveInstaller {
    private final InstallerDeclaration declaration;
    private final TomlNode top;
    private final Level level;

    /** A fault in the file is a {@code config_invalid} error with its line. */
    public DeclaredInstaller(String name, TextFile file, Level level) {
        this.declaration = new InstallerDeclaration(name, file);
        this.top = declaration.top;
        this.level = level;
    }

    @Override
    public String id() {
        return declaration.name;
    }

    public String description() {
        return top.at("description").string().orElse("");
    }

    @Override
    public Level level() {
        return level;
    }

    @Override
    public Set<Platform> platforms() {
        return top.at("platforms").entries().stream()
                .flatMap(entry -> Platform.named(entry.key()).stream())
                .collect(Collectors.toSet());
    }

    @Override
    public List<String> bases() {
        return declaration.bases();
    }

    @Override
    public List<String> requires() {
        return top.at("requires").strings();
    }

    @Override
    public List<String> versionFiles(Context context) {
        return top.at("version_files").strings();
    }

    @Override
    public Map<String, String> aliases(Context context) {
        return table(top.at("aliases"), Map.of());
    }

    @Override
    public List<Offer> available(Source source) {
        return new VersionIndexReader(declaration, source).offers();
    }

    /** The vendor's address of a version's download, if it has one for that platform. */
    public Optional<String> url(String version, Platform platform) {
        return !declaration
                                .download(version, platform, "platforms", platform.id())
                                .exists()
                        || declaration
                                .download(version, platform, "unsupported")
                                .isTrue()
                ? Optional.empty()
                : Optional.of(InstallerDeclaration.fill(
                        declaration.download(version, platform, "url").text(), values(version, platform)));
    }

    @Override
    public Optional<Build> locate(Source source, String version) {
        Platform here = Platform.of(source.context());
        String url = url(version, here)
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.NOT_FOUND,
                        id() + " " + version + " has no download for " + here.id(),
                        "Choose another version, or pin system."));
        Optional<Checksum> own = checksum(source, version, here, url);
        if (own.isEmpty() && checksumSources(version, here).contains("download") && isListed(source, version)) {
            own = Optional.of(new Checksum(
                    new DownloadCache(source.context()).firstChecksum(source, url), Signing.FIRST_DOWNLOAD));
        }
        if (own.isEmpty()) {
            if (isListed(source, version)) {
                throw new VersionxException(
                        ErrorCode.CHECKSUM_MISMATCH,
                        "No checksum is published for " + UntrustedText.line(source.address(url), 300)
                                + ", so it cannot be installed",
                        "Check that the version was built for " + here.id()
                                + ", and that a mirror has the vendor's checksum files.");
            }
            return Optional.empty();
        }
        Map<Platform, Artifact> artifacts =
                new ConcurrentHashMap<>(Map.of(here, new Artifact(url, own.get().sha256())));
        Parallel.map(
                source.context(), Platform.values().length, EnumSet.complementOf(EnumSet.of(here)), (shared, other) -> {
                    url(version, other)
                            .ifPresent(address -> elsewhere(source, version, other, address)
                                    .ifPresent(sum -> artifacts.put(other, new Artifact(address, sum.sha256()))));
                    return other;
                });
        Signing signing = own.get().signing();
        Signing ofArchive = signingOf(source, version, url);
        return Optional.of(new Build(artifacts, ofArchive == Signing.CHECKSUM_ONLY ? signing : ofArchive));
    }

    private static boolean isListed(Source source, String version) {
        return source.offers().stream().anyMatch(offer -> offer.version().equals(version));
    }

    private record Checksum(String sha256, Signing signing) {}

    /** A mirror need not have the other platforms. The lock gains them where they are installed. */
    private Optional<Checksum> elsewhere(Source source, String version, Platform platform, String url) {
        try {
            return checksum(source, version, platform, url);
        } catch (VersionxException e) {
            if (e.code() != ErrorCode.NETWORK) {
                throw e;
            }
            return Optional.empty();
        }
    }

    private List<String> checksumSources(String version, Platform platform) {
        TomlNode sources = declaration.download(version, platform, "checksums");
        return sources.exists() ? InstallerDeclaration.oneOrMany(sources) : List.of("github");
    }

    private Optional<Checksum> checksum(Source source, String version, Platform platform, String url) {
        Map<String, String> values = new HashMap<>(values(version, platform));
        values.put("url", url);
        values.put("dir", url.substring(0, Math.max(0, url.lastIndexOf('/'))));
        String name = Artifact.fileName(url);
        for (String place : checksumSources(version, platform)) {
            Optional<Checksum> found = switch (place) {
                case "download" -> Optional.empty();
                case "github" ->
                    declaration
                            .github()
                            .filter(unused -> url.startsWith(bases().get(0)))
                            .flatMap(repository ->
                                    new GithubReleases(source, repository).digest(values.getOrDefault("tag", ""), name))
                            .map(sum -> new Checksum(sum, Signing.CHECKSUM_ONLY));
                case "index" ->
                    new VersionIndexReader(declaration, source)
                            .checksum(name)
                            .map(sum -> new Checksum(sum, Signing.CHECKSUM_ONLY));
                default ->
                    published(
                            source,
                            signer(version, platform, "checksums"),
                            InstallerDeclaration.fill(place, values),
                            name,
                            place.startsWith("{url}"));
            };
            if (found.isPresent()) {
                return found;
            }
        }
        return Optional.empty();
    }

    private static Optional<Checksum> published(
            Source source, Optional<VendorPgpKeys> signer, String list, String name, boolean own) {
        return source.get(list).flatMap(response -> {
            byte[] bytes = response.parse(InputStream::readAllBytes);
            Optional<String> signed =
                    signer.flatMap(vendor -> vendor.find(source, list)).map(signature -> signature.verifiedText(bytes));
            String text = signed.orElseGet(() -> new String(bytes, StandardCharsets.UTF_8).replace("\0", ""));
            if (text.stripLeading().startsWith("<")) {
                throw source.unreadable(list, "the answer is an HTML page");
            }
            return ChecksumList.find(text, name, own)
                    .map(sum -> new Checksum(
                            sum,
                            signed.isPresent()
                                    ? Signing.VERIFIED
                                    : signer.isPresent() ? Signing.UNSIGNED : Signing.CHECKSUM_ONLY));
        });
    }

    @Override
    protected Optional<VendorPgpKeys> archiveSigner(String version, Platform platform) {
        return signer(version, platform, "archive");
    }

    private Optional<VendorPgpKeys> signer(String version, Platform platform, String of) {
        TomlNode table = top.at("signature");
        return table.at("of")
                .string()
                .filter(of::equals)
                .filter(unused -> !declaration
                        .download(version, platform, "signed")
                        .value()
                        .equals(Optional.of(false)))
                .map(unused -> new VendorPgpKeys(
                        table.at("suffix").text(),
                        table.at("keys").strings(),
                        table.at("key_url").string().orElse(VendorPgpKeys.KEY_SERVER)));
    }

    @Override
    protected ArchiveLayout layout(String version, Platform platform) {
        Function<String, TomlNode> key = name -> declaration.download(version, platform, name);
        String binary = key.apply("binary").string().orElse(id());
        return new ArchiveLayout(
                key.apply("strip").exists()
                        ? Integer.parseInt(key.apply("strip").text())
                        : 0,
                key.apply("into").string().orElse("."),
                binary,
                table(key.apply("links"), values(version, platform)),
                key.apply("verify").exists()
                        ? InstallerDeclaration.oneOrMany(key.apply("verify"))
                        : List.of(binary, "--version"),
                InstallerDeclaration.fill(key.apply("expect").string().orElse("{version}"), values(version, platform)));
    }

    @Override
    public List<Path> binPaths(Context context, Install install) {
        Platform platform = Platform.of(context);
        TomlNode bin = declaration.download(install.version(), platform, "bin");
        return (bin.exists() ? InstallerDeclaration.oneOrMany(bin) : List.of("bin"))
                .stream()
                        .map(path -> install.directory()
                                .resolve(InstallerDeclaration.fill(path, values(install.version(), platform)))
                                .normalize())
                        .toList();
    }

    @Override
    public Map<String, String> env(Context context, Install install) {
        return table(top.at("env"), Map.of("install", install.directory().toString(), "version", install.version()));
    }

    private Map<String, String> values(String version, Platform platform) {
        String[] numbers = (version + "..").split("\\.", -1);
        Map<String, String> values = new HashMap<>(Map.of(
                "version",
                version,
                "major",
                numbers[0],
                "minor",
                numbers[1],
                "base",
                bases().get(0),
                "platform",
                declaration
                        .download(version, platform, "platforms", platform.id())
                        .string()
                        .orElse(""),
                "ext",
                declaration
                        .download(version, platform, "ext")
                        .string()
                        .orElse(platform.isWindows() ? "zip" : "tar.gz")));
        values.put(
                "tag",
                InstallerDeclaration.fill(
                        declaration.download(version, platform, "tag").string().orElse("v{version}"), values));
        return values;
    }

    private static Map<String, String> table(TomlNode table, Map<String, String> values) {
        Map<String, String> filled = new LinkedHashMap<>();
        table.entries().forEach(entry -> filled.put(entry.key(), InstallerDeclaration.fill(entry.text(), values)));
        return filled;
    }
}
