package dev.versionx.ecosystem.python;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.Memo;
import dev.versionx.http.Http;
import dev.versionx.http.Request;
import dev.versionx.http.Response;
import dev.versionx.json.Json;
import dev.versionx.text.InputLimits;
import dev.versionx.version.Version;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.ArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import tools.jackson.databind.JsonNode;

/** Gets a release's metadata without running its code. Files never change, so each answer is cached for good. */
final class MetadataReader {
    private static final long LARGEST_SOURCE = 32L << 20;
    private static final Pattern IN_WHEEL = Pattern.compile("[^/]+\\.dist-info/METADATA");
    private static final Pattern IN_SOURCE =
            Pattern.compile("[^/]+/(PKG-INFO|([^/]+/)?[^/]+\\.egg-info/(PKG-INFO|requires\\.txt))");

    private final Http http;
    private final Memo<String, Optional<CoreMetadata>> known = new Memo<>();

    MetadataReader(Http http) {
        this.http = http;
    }

    /** From the index's metadata file (PEP 658), a wheel, or the source archive. It is empty where that fails. */
    Optional<CoreMetadata> read(Context context, String name, List<DistributionFile> files) {
        return files.stream()
                .max(Comparator.comparing(DistributionFile::isWheel)
                        .thenComparing(DistributionFile::hasMetadata)
                        .thenComparing(DistributionFile::isPureWheel)
                        .thenComparing(file -> file.fileName().contains("linux")))
                .flatMap(file -> known.get(file.address(), () -> attempt(context, () -> read(context, name, file))));
    }

    /** The links from the JSON API that many indexes serve beside the simple one. */
    Optional<CoreMetadata> linksOnly(Context context, String name, Version version, ConfiguredIndex index) {
        if (!index.isRemote() || !index.plainAddress().endsWith("/simple")) {
            return Optional.empty();
        }
        String address = index.plainAddress().replaceFirst("simple$", "pypi/") + name + "/" + version + "/json";
        return attempt(
                context,
                () -> http.get(context, index.request(context, address, name).neverChanging())
                        .map(answer -> {
                            JsonNode info = answer.parse(Json.MAPPER::readTree).path("info");
                            Map<String, String> links = new TreeMap<>(
                                    Map.of("home", info.path("home_page").stringValue("")));
                            info.path("project_urls")
                                    .forEachEntry((label, link) ->
                                            links.put(label.toLowerCase(Locale.ROOT), link.stringValue("")));
                            return new CoreMetadata(null, links);
                        }));
    }

    private interface Reading {
        Optional<CoreMetadata> run() throws IOException;
    }

    /** Metadata only saves the resolver work, and the resolver reports an index that is down. */
    private static Optional<CoreMetadata> attempt(Context context, Reading reading) {
        try {
            return reading.run();
        } catch (IOException | VersionxException | IllegalArgumentException e) {
            context.cancellation().check();
            return Optional.empty();
        }
    }

    private Optional<CoreMetadata> read(Context context, String name, DistributionFile file) throws IOException {
        if (file.isWheel() && file.hasMetadata() && file.isRemote()) {
            Optional<Response> served = http.get(context, request(context, name, file, ".metadata"));
            if (served.isPresent()) {
                return Optional.of(CoreMetadata.ofWheel(served.get().text()));
            }
        }
        if (file.isWheel()) {
            return inZip(context, name, file, IN_WHEEL).values().stream()
                    .findFirst()
                    .map(CoreMetadata::ofWheel);
        } else if (file.fileName().endsWith(".zip")) {
            return ofSource(name, inZip(context, name, file, IN_SOURCE));
        } else if (!file.fileName().endsWith("gz") || file.size() > LARGEST_SOURCE) {
            return Optional.empty();
        } else if (file.isRemote()) {
            return ofSource(
                    name,
                    http.require(context, request(context, name, file, "")).parse(MetadataReader::inTar));
        }
        try (InputStream in = Files.newInputStream(file.localPath())) {
            return ofSource(name, inTar(in));
        }
    }

    private static Request request(Context context, String name, DistributionFile file, String suffix) {
        return file.index().request(context, file.address() + suffix, name).neverChanging();
    }

    private static Optional<CoreMetadata> ofSource(String name, Map<String, String> texts) {
        String requires = texts.keySet().stream()
                .filter(path -> Pep508Requirement.normalize(path).endsWith("/" + name + "-egg-info/pkg-info"))
                .findFirst()
                .map(path -> texts.getOrDefault(path.replace("PKG-INFO", "requires.txt"), ""))
                .orElse(null);
        return texts.entrySet().stream()
                .filter(entry -> entry.getKey().matches("[^/]+/PKG-INFO"))
                .findFirst()
                .map(entry -> CoreMetadata.ofSource(entry.getValue(), requires));
    }

    private Map<String, String> inZip(Context context, String name, DistributionFile file, Pattern wanted)
            throws IOException {
        Map<String, String> texts = new TreeMap<>();
        try (SeekableByteChannel channel = file.isRemote()
                        ? new HttpRangeFile(
                                file.size(),
                                range -> http.require(
                                        context,
                                        request(context, name, file, "").header("Range", range)))
                        : Files.newByteChannel(file.localPath());
                ZipFile zip = ZipFile.builder()
                        .setSeekableByteChannel(channel)
                        .setIgnoreLocalFileHeader(true)
                        .get()) {
            for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
                if (wanted.matcher(entry.getName()).matches()) {
                    try (InputStream in = zip.getInputStream(entry)) {
                        keep(texts, entry.getName(), in);
                    }
                }
            }
        }
        return texts;
    }

    private static Map<String, String> inTar(InputStream in) throws IOException {
        Map<String, String> texts = new TreeMap<>();
        try (TarArchiveInputStream tar = new TarArchiveInputStream(
                InputLimits.UNPACKED_ANSWER.bound(new GZIPInputStream(in), "A source archive"))) {
            for (ArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                if (IN_SOURCE.matcher(entry.getName()).matches()) {
                    keep(texts, entry.getName(), tar);
                }
            }
        }
        return texts;
    }

    /** The fields come first, and what is cut off is the description. */
    private static void keep(Map<String, String> texts, String path, InputStream in) throws IOException {
        texts.put(path, new String(in.readNBytes(InputLimits.SHORT_FILE.mostAsInt()), StandardCharsets.UTF_8));
        InputLimits.DENSE_FILE.check(
                texts.values().stream().mapToLong(String::length).sum(), "A package's metadata");
    }
}
