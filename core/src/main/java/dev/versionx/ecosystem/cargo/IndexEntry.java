package dev.versionx.ecosystem.cargo;

import dev.versionx.ecosystem.SemVer;
import dev.versionx.json.Json;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/**
 * One line of an index file: a version of a crate.
 *
 * @param rust the oldest compiler that builds it, or empty
 * @param features with its optional dependencies, which are features too
 */
record IndexEntry(SemVer version, boolean yanked, @Nullable Instant published, String rust, Set<String> features) {
    private static final int NEWEST_SCHEMA = 2;

    /** As cargo does, it skips a line that it cannot read. A file with nothing else is no index file. */
    static List<IndexEntry> parseAll(InputStream body) throws IOException {
        List<IndexEntry> entries = new String(body.readAllBytes(), StandardCharsets.UTF_8)
                .lines()
                .flatMap(line -> parse(line).stream())
                .toList();
        if (entries.isEmpty()) {
            throw new IOException("it lists no version");
        }
        return entries;
    }

    private static Optional<IndexEntry> parse(String line) {
        try {
            JsonNode json = Json.MAPPER.readTree(line);
            Set<String> features = new HashSet<>(json.path("features").propertyNames());
            features.addAll(json.path("features2").propertyNames());
            for (JsonNode dependency : json.path("deps")) {
                if (dependency.path("optional").asBoolean(false)) {
                    features.add(dependency.path("name").asString(""));
                }
            }
            return SemVer.parse(json.path("vers").asString(""))
                    .filter(version -> json.path("v").asInt(1) <= NEWEST_SCHEMA)
                    .map(version -> new IndexEntry(
                            version,
                            json.path("yanked").asBoolean(false),
                            date(json.path("pubtime").asString("")),
                            json.path("rust_version").asString(""),
                            features));
        } catch (JacksonException e) {
            return Optional.empty();
        }
    }

    private static @Nullable Instant date(String text) {
        try {
            return Instant.parse(text);
        } catch (DateTimeParseException e) {
            return null;
        }
    }

    boolean buildsWith(String compiler) {
        return padded(rust)
                .flatMap(needed -> padded(compiler).map(needed::isAfter))
                .filter(tooNew -> tooNew)
                .isEmpty();
    }

    private static Optional<SemVer> padded(String version) {
        return SemVer.parse(version).or(() -> SemVer.parse(version + ".0")).or(() -> SemVer.parse(version + ".0.0"));
    }
}
