package dev.versionx.ecosystem.cargo;

import dev.versionx.json.Json;
import dev.versionx.registry.RuntimeConstraint;
import dev.versionx.text.InputLimits;
import dev.versionx.version.SemVer;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/**
 * One line of an index file: a version of a crate.
 *
 * @param rust the oldest compiler that builds it, or empty
 * @param features with its optional dependencies, which are features too
 * @param links the native library that it links to, or empty. A lockfile can hold only one crate that links to each.
 * @param needs its normal and build dependencies from the same registry, for every target
 */
record CrateIndexEntry(
        SemVer version,
        boolean yanked,
        @Nullable Instant published,
        String rust,
        Set<String> features,
        String links,
        List<Need> needs) {
    record Need(String crate, String requirement, boolean optional) {}

    private static final int NEWEST_SCHEMA = 2;

    private static final String SUBJECT = "A crate's index";

    /** As cargo does, it skips a line that it cannot read. A file with nothing else is no index file. */
    static List<CrateIndexEntry> parseAll(InputStream body) throws IOException {
        List<CrateIndexEntry> entries = new ArrayList<>();
        // A crate may have thousands of features, which are nearly the same in each version.
        Map<String, String> names = new HashMap<>();
        Map<Need, Need> needs = new HashMap<>();
        long features = 0;
        BufferedReader lines = new BufferedReader(
                new InputStreamReader(InputLimits.ANSWER.bound(body, SUBJECT), StandardCharsets.UTF_8));
        String last = "{}";
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
            Optional<CrateIndexEntry> entry = parse(line, names, needs);
            entry.ifPresent(entries::add);
            last = line.isBlank() ? last : entry.isPresent() ? "{}" : line;
            features += entry.map(found -> found.features.size() + found.needs.size())
                    .orElse(0);
            InputLimits.ENTRIES.check(Math.max(entries.size(), names.size()), SUBJECT);
            InputLimits.TOKENS.check(features, SUBJECT);
        }
        if (entries.isEmpty()) {
            throw new IOException("it lists no version");
        }
        // Cargo skips a line that it cannot use. A last one that is no JSON at all was cut off, with what followed it.
        Json.MAPPER.readTree(last);
        return entries;
    }

    private static Optional<CrateIndexEntry> parse(String line, Map<String, String> names, Map<Need, Need> known) {
        try {
            JsonNode json = Json.MAPPER.readTree(line);
            Set<String> features = new HashSet<>(json.path("features").propertyNames());
            features.addAll(json.path("features2").propertyNames());
            List<Need> needs = new ArrayList<>();
            for (JsonNode dependency : json.path("deps")) {
                String name = dependency.path("name").asString("");
                boolean optional = dependency.path("optional").asBoolean(false);
                if (optional) {
                    features.add(name);
                }
                if (!dependency.path("kind").asString("").equals("dev")
                        && !dependency.path("registry").isString()) {
                    Need need = new Need(
                            dependency.path("package").stringValueOpt().orElse(name),
                            dependency.path("req").asString(""),
                            optional);
                    needs.add(known.computeIfAbsent(need, same -> same));
                }
            }
            return SemVer.parse(json.path("vers").asString(""))
                    .filter(version -> json.path("v").asInt(1) <= NEWEST_SCHEMA)
                    .map(version -> new CrateIndexEntry(
                            version,
                            json.path("yanked").asBoolean(false),
                            date(json.path("pubtime").asString("")),
                            json.path("rust_version").asString(""),
                            features.stream()
                                    .map(name -> names.computeIfAbsent(name, same -> same))
                                    .collect(Collectors.toUnmodifiableSet()),
                            json.path("links").asString(""),
                            List.copyOf(needs)));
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

    /** What it needs of the compiler. A channel such as 1.80 stands for its newest patch. */
    Optional<RuntimeConstraint> runtime() {
        return padded(rust)
                .map(needed -> new RuntimeConstraint(
                        "rust", ">=" + rust, pin -> buildsWith(pin.matches("\\d+(\\.\\d+)?") ? pin + ".9999" : pin)));
    }

    private static Optional<SemVer> padded(String version) {
        return SemVer.parse(version).or(() -> SemVer.parse(version + ".0")).or(() -> SemVer.parse(version + ".0.0"));
    }
}
