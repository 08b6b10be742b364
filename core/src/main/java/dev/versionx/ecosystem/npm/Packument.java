package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.Version;
import dev.versionx.text.Limits;
import dev.versionx.text.Untrusted;
import java.io.InputStream;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeParseException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.json.JsonFactory;

/** The little that we need of a registry's document for a package, which can run to tens of megabytes. */
final class Packument {
    private static final JsonFactory JSON = JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(Limits.SHORT_FILE.mostAsInt())
                    .maxNestingDepth(Limits.NESTING.mostAsInt())
                    .build())
            .build();
    private static final String SUBJECT = "A package's list of versions";
    /** About what a map spends on an entry, beside its text. */
    private static final int ENTRY_BYTES = 48;

    private static final Set<String> KEPT = Set.of(
            "deprecated", "homepage", "repository", "repository.url", "engines.node", "dist.integrity", "dist.shasum");
    private static final Set<String> ENTERED = Set.of("repository", "engines", "dist");
    private static final Pattern HOSTED = Pattern.compile("(?:(github|gitlab|bitbucket):)?([\\w.-]+/[\\w.-]+)");
    private static final Pattern REMOTE = Pattern.compile(
            "(?:git\\+)?(?:(?:https?|git|ssh)://(?:[^@/]+@)?|git@)([\\w.-]+)(?::\\d+)?[:/]([\\w./~@-]+?)(?:\\.git)?/?(?:#.*)?");

    private final Map<NpmVersion, Map<String, String>> versions = new HashMap<>();
    private final Map<String, String> times = new HashMap<>();
    private final Map<String, String> tags = new HashMap<>();
    private final Map<String, String> general = new HashMap<>();
    private long keptBytes;

    private boolean unpublished;

    static Packument parse(InputStream body) {
        Packument packument = new Packument();
        try (JsonParser parser = JSON.createParser(ObjectReadContext.empty(), body)) {
            parser.nextToken();
            forEach(parser, key -> {
                switch (key) {
                    case "versions" -> forEach(parser, version -> packument.readVersion(parser, version));
                    case "time" ->
                        forEach(parser, version -> {
                            packument.unpublished |= version.equals("unpublished");
                            packument.keep(parser, version, packument.times);
                        });
                    case "dist-tags" -> forEach(parser, tag -> packument.keep(parser, tag, packument.tags));
                    default -> packument.readField(parser, key, packument.general);
                }
            });
        }
        if (packument.versions.isEmpty() && !packument.isUnpublished()) {
            throw new IllegalArgumentException("it lists no versions");
        }
        return packument;
    }

    private void readVersion(JsonParser parser, String text) {
        NpmVersion.parse(text).ifPresent(version -> {
            Map<String, String> fields = new HashMap<>();
            forEach(parser, key -> readField(parser, key, fields));
            versions.put(version, fields);
            keptBytes += text.length();
            Limits.ANSWER.check(keptBytes, SUBJECT);
            Limits.ENTRIES.check(versions.size(), SUBJECT);
        });
    }

    private void readField(JsonParser parser, String key, Map<String, String> fields) {
        if (KEPT.contains(key)) {
            keep(parser, key, fields);
        }
        if (ENTERED.contains(key)) {
            forEach(parser, inner -> readField(parser, key + "." + inner, fields));
        }
    }

    private void keep(JsonParser parser, String key, Map<String, String> fields) {
        if (parser.hasToken(JsonToken.VALUE_STRING) || parser.hasToken(JsonToken.VALUE_TRUE)) {
            keptBytes += ENTRY_BYTES + key.length() + parser.getStringLength();
            Limits.ANSWER.check(keptBytes, SUBJECT);
            fields.put(key, parser.getString());
        }
    }

    /** Visits an object's keys with the parser on each value. Registries hold every kind of value in every place. */
    private static void forEach(JsonParser parser, Consumer<String> visit) {
        if (parser.hasToken(JsonToken.START_OBJECT)) {
            for (String key = parser.nextName(); key != null; key = parser.nextName()) {
                parser.nextToken();
                visit.accept(key);
                parser.skipChildren();
            }
        }
    }

    /** A registry keeps the document of a package whose versions have all been taken down. */
    boolean isUnpublished() {
        return unpublished && versions.isEmpty();
    }

    /** What lies above {@code latest} is a preview or a mistake. */
    List<Version> upToLatest() {
        Optional<NpmVersion> latest = NpmVersion.parse(tags.getOrDefault("latest", ""));
        return versions.keySet().stream()
                .filter(version -> latest.isEmpty() || !version.isAfter(latest.get()))
                .map(Version.class::cast)
                .toList();
    }

    Optional<String> field(Version version, String name) {
        return Optional.ofNullable(versions.get((NpmVersion) version))
                .map(fields -> fields.get(name))
                .filter(value -> !value.isEmpty());
    }

    Optional<Range> node(Version version) {
        return field(version, "engines.node").flatMap(Range::parse);
    }

    Optional<Instant> published(Version version) {
        try {
            return Optional.ofNullable(times.get(version.toString()))
                    .map(time -> ZonedDateTime.parse(time).toInstant());
        } catch (DateTimeParseException e) {
            return Optional.empty();
        }
    }

    Optional<String> link(Version version) {
        Function<String, Optional<String>> either =
                name -> field(version, name).or(() -> Optional.ofNullable(general.get(name)));
        return either.apply("repository.url")
                .or(() -> either.apply("repository"))
                .flatMap(Packument::page)
                .or(() -> either.apply("homepage")
                        .filter(address -> address.matches("https?://[!-~]{1,200}"))
                        .map(Untrusted::withoutCredentials));
    }

    private static Optional<String> page(String repository) {
        Matcher hosted = HOSTED.matcher(repository);
        if (hosted.matches()) {
            String host = Objects.requireNonNullElse(hosted.group(1), "github");
            return Optional.of("https://" + host + (host.equals("bitbucket") ? ".org/" : ".com/") + hosted.group(2));
        }
        Matcher remote = REMOTE.matcher(repository);
        return repository.length() <= 200 && remote.matches()
                ? Optional.of("https://" + remote.group(1) + "/" + remote.group(2))
                : Optional.empty();
    }
}
