package dev.versionx.ecosystem.python;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.http.Http;
import dev.versionx.http.Response;
import dev.versionx.json.Json;
import dev.versionx.text.InputLimits;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Element;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Reads a package's files from an index: as JSON (PEP 691 and 700), as HTML (PEP 503), or from a local folder. */
final class SimpleIndexPage {
    private static final String ACCEPT =
            "application/vnd.pypi.simple.v1+json, application/vnd.pypi.simple.v1+html;q=0.2, text/html;q=0.01";

    private SimpleIndexPage() {}

    static String address(ConfiguredIndex index, String name) {
        return index.flat() ? index.address() : index.address().replaceFirst("/+$", "") + "/" + name + "/";
    }

    /** Empty where the index lacks the package. */
    static List<DistributionFile> read(Context context, Http http, ConfiguredIndex index, String name) {
        if (!index.isRemote()) {
            Path top = Path.of(index.localPath());
            return local(index, name, index.flat() ? top : top.resolve(name));
        }
        return http.get(
                        context,
                        index.request(context, address(index, name), name).header("Accept", ACCEPT))
                .map(response -> response.header("content-type").orElse("").contains("json")
                        ? response.parse(body -> json(index, name, response.uri(), Json.MAPPER.readTree(body)))
                        : html(index, name, response.uri().toString(), whole(response)))
                .orElse(List.of());
    }

    /** A parser of HTML forgives a page that ends inside a tag or a link, and would lose the releases after it. */
    private static String whole(Response response) {
        String page = response.text();
        String end = page.substring(Math.max(0, page.length() - 8192)).toLowerCase(Locale.ROOT);
        if (end.lastIndexOf('<') > end.lastIndexOf('>') || end.lastIndexOf("<a ") > end.lastIndexOf("</")) {
            throw response.cutShort();
        }
        return page;
    }

    private static List<DistributionFile> json(ConfiguredIndex index, String name, URI page, JsonNode root) {
        requireUsable(
                name,
                root.at("/meta/api-version").asString(""),
                root.at("/project-status/status").asString(""));
        if (!root.path("files").isArray()) {
            throw new IllegalArgumentException("it has no list of files");
        }
        List<DistributionFile> files = new ArrayList<>();
        for (JsonNode file : root.path("files")) {
            JsonNode yanked = file.path("yanked");
            JsonNode metadata =
                    file.has("core-metadata") ? file.path("core-metadata") : file.path("dist-info-metadata");
            String address = file.path("url").stringValue("").split("#", 2)[0];
            files.add(new DistributionFile(
                    index,
                    file.path("filename").stringValue(""),
                    address.contains("://")
                            ? address
                            : page.resolve(address.replace(" ", "%20")).toString(),
                    digest(file.path("hashes").path("sha256").stringValue("")),
                    file.path("requires-python").stringValue(""),
                    !yanked.stringValue("").isEmpty() || yanked.booleanValue(false) ? yanked.stringValue("") : null,
                    instant(file.path("upload-time").stringValue("")).orElse(null),
                    metadata.isObject() || metadata.booleanValue(false),
                    file.path("size").longValue(0)));
        }
        return files;
    }

    private static List<DistributionFile> html(ConfiguredIndex index, String wanted, String page, String text) {
        // The parser builds a node for each tag and attribute.
        InputLimits.VALUES.check(text.chars().filter(c -> c == '<').count(), "A package's page");
        InputLimits.TOKENS.check(text.chars().filter(c -> c <= ' ').count(), "A package's page");
        List<DistributionFile> files = new ArrayList<>();
        Element document = Jsoup.parse(text, page);
        requireUsable(
                wanted,
                document.select("meta[name=pypi:repository-version]").attr("content"),
                document.select("meta[name=pypi:project-status]").attr("content"));
        for (Element link : document.select("a[href]")) {
            String[] address = link.absUrl("href").split("#", 2);
            String name = FileSnapshot.fileName(address[0].split("\\?", 2)[0]);
            files.add(new DistributionFile(
                    index,
                    URLDecoder.decode(
                            name.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"), StandardCharsets.UTF_8),
                    address[0],
                    address.length > 1 && address[1].startsWith("sha256=")
                            ? digest(address[1].substring("sha256=".length()))
                            : null,
                    link.attr("data-requires-python"),
                    link.hasAttr("data-yanked") ? link.attr("data-yanked") : null,
                    instant(link.attr("data-upload-time")).orElse(null),
                    link.hasAttr("data-core-metadata") || link.hasAttr("data-dist-info-metadata"),
                    0));
        }
        return files;
    }

    /** A later major version may mean anything (PEP 629), and no other index may stand in for a quarantined package (PEP 792). */
    private static void requireUsable(String name, String api, String status) {
        if (!api.matches("|1(\\..*)?")) {
            throw new VersionxException(
                    ErrorCode.NETWORK,
                    "Cannot look up " + name + ": its index speaks version " + UntrustedText.quote(api)
                            + " of the simple API, and only 1 is known",
                    "Upgrade Versionx.");
        } else if (status.equals("quarantined")) {
            throw new VersionxException(
                    ErrorCode.NETWORK,
                    "Cannot look up " + name + ": its index has quarantined it as unsafe",
                    "Take it out of the project, and see why on its page there.");
        }
    }

    private static List<DistributionFile> local(ConfiguredIndex index, String name, Path place) {
        Optional<TextFile> page =
                FileSnapshot.load(Files.isDirectory(place) ? place.resolve("index.html") : place, place.toString());
        if (page.isPresent()) {
            return html(index, name, place.toUri().toString(), page.get().text());
        } else if (!Files.isDirectory(place)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(place)) {
            return files.map(file -> new DistributionFile(
                            index,
                            file.getFileName().toString(),
                            file.toUri().toString(),
                            null,
                            "",
                            null,
                            null,
                            false,
                            0))
                    .toList();
        } catch (IOException e) {
            throw VersionxException.io("list " + place, e);
        }
    }

    /** A hash is written into requirements files, so nothing else may pass for one. */
    private static @Nullable String digest(String text) {
        return text.length() == 64 && text.chars().allMatch(HexFormat::isHexDigit)
                ? text.toLowerCase(Locale.ROOT)
                : null;
    }

    static Optional<Instant> instant(String text) {
        try {
            return text.isEmpty()
                    ? Optional.empty()
                    : Optional.of(OffsetDateTime.parse(text).toInstant());
        } catch (DateTimeParseException e) {
            return Optional.empty();
        }
    }
}
