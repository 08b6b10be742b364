package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.Listing;
import dev.versionx.ecosystem.Release;
import dev.versionx.ecosystem.Version;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.http.Http;
import dev.versionx.json.Json;
import dev.versionx.text.Untrusted;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A package's releases, each with its files. */
record PackageListing(
        Context context,
        Http http,
        String name,
        SortedMap<PythonVersion, List<Distribution>> releases,
        PythonPromise promise,
        boolean needsWheel)
        implements Listing {
    private static final List<String> LINK_LABELS =
            List.of("change", "release", "history", "news", "source", "repository", "code", "github", "home");
    private static final Pattern LINK_FIELD =
            Pattern.compile("(?m)^(?:Project-URL: *([^,\\n]+),|(Home-page):) *(https?://\\S+)");

    /**
     * As one dependency sees it. It keeps to one kind of build, such as {@code +cpu}, where the index has several, and
     * what is locked from a wheel stays with wheels.
     */
    PackageListing forUser(@Nullable PythonVersion current, PythonPromise pythons, boolean locked) {
        SortedMap<PythonVersion, List<Distribution>> alike = new TreeMap<>(releases);
        alike.keySet().removeIf(version -> current != null && !version.local().equals(current.local()));
        boolean fromWheel = locked && current != null && files(current).stream().anyMatch(Distribution::isWheel);
        return new PackageListing(context, http, name, alike.isEmpty() ? releases : alike, pythons, fromWheel);
    }

    @Override
    public List<Version> versions() {
        return List.copyOf(releases.keySet());
    }

    @Override
    public Release release(Version version) {
        List<Distribution> files = files(version);
        List<Distribution> offered =
                files.stream().filter(file -> file.yanked() == null).toList();
        Instant published = files.stream()
                .map(Distribution::uploaded)
                .filter(Objects::nonNull)
                .min(Comparator.naturalOrder())
                .orElse(null);
        if (offered.isEmpty()) {
            String reason = files.stream()
                    .map(Distribution::yanked)
                    .filter(text -> text != null && !text.isBlank())
                    .findFirst()
                    .orElse("yanked");
            return new Release(version, published, reason, null, null);
        }
        String unsuitable = null;
        if (offered.stream().noneMatch(file -> promise.isKeptBy(file.requiresPython()))) {
            unsuitable = "needs Python " + Untrusted.line(offered.get(0).requiresPython(), 80);
        } else if (needsWheel && offered.stream().noneMatch(Distribution::isWheel)) {
            unsuitable = "has no wheel, so locking it would run its build";
        }
        return new Release(version, published, null, unsuitable, null);
    }

    private List<Distribution> files(Version version) {
        return releases.getOrDefault((PythonVersion) version, List.of());
    }

    /** The SHA-256 of each file that {@code ==version} can install. A file that the index gives none for is fetched. */
    List<String> hashes(PythonVersion version) {
        Clause pin = new Clause("==", version, false, 0);
        return releases.entrySet().stream()
                .filter(release -> pin.allows(release.getKey()))
                .flatMap(release -> release.getValue().stream())
                .map(file -> Optional.ofNullable(file.sha256()).orElseGet(() -> hash(file)))
                .distinct()
                .sorted()
                .toList();
    }

    private String hash(Distribution file) {
        if (file.index().isRemote()) {
            return http.require(context, file.index().request(context, file.address(), name))
                    .parse(PackageListing::sha256);
        }
        try (InputStream in =
                Files.newInputStream(Path.of(URI.create(file.address()).getPath()))) {
            return sha256(in);
        } catch (IOException e) {
            throw VersionxException.io("read " + file.fileName(), e);
        }
    }

    private static String sha256(InputStream in) throws IOException {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            in.transferTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
            return HexFormat.of().formatHex(digest.digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public Optional<String> link(Version version) {
        Map<String, String> links = new TreeMap<>();
        try {
            files(version).stream()
                    .filter(file -> file.index().isRemote())
                    .max(Comparator.comparing(Distribution::hasMetadata))
                    .ifPresent(file -> readLinks(file, version, links));
        } catch (VersionxException e) {
            // A plan is whole without the link.
            context.cancellation().check();
        }
        return LINK_LABELS.stream()
                .flatMap(wanted -> links.entrySet().stream()
                        .filter(link -> link.getKey().toLowerCase(Locale.ROOT).contains(wanted)))
                .map(Map.Entry::getValue)
                .filter(link -> link.matches("https?://\\S+"))
                .findFirst();
    }

    /** From the file's metadata (PEP 658), or else from the JSON API that many indexes serve beside the simple one. */
    private void readLinks(Distribution file, Version version, Map<String, String> links) {
        Index index = file.index();
        if (file.hasMetadata()) {
            http.get(
                            context,
                            index.request(context, file.address() + ".metadata", name)
                                    .neverChanging())
                    .ifPresent(metadata -> LINK_FIELD
                            .matcher(metadata.text().split("\r?\n\r?\n", 2)[0])
                            .results()
                            .forEach(field ->
                                    links.put(Objects.requireNonNullElse(field.group(1), "home"), field.group(3))));
        } else if (index.plainAddress().endsWith("/simple")) {
            String address = index.plainAddress().replaceFirst("simple$", "pypi/") + name + "/" + version + "/json";
            http.get(context, index.request(context, address, name).neverChanging())
                    .map(answer -> answer.parse(Json.MAPPER::readTree).path("info"))
                    .ifPresent(info -> {
                        links.put("home", info.path("home_page").stringValue(""));
                        info.path("project_urls").forEachEntry((label, link) -> links.put(label, link.stringValue("")));
                    });
        }
    }
}
