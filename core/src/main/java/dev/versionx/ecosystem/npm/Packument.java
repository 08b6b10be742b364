package dev.versionx.ecosystem.npm;

import dev.versionx.text.InputLimits;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.NpmRange;
import dev.versionx.version.SemVer;
import dev.versionx.version.Version;
import java.io.InputStream;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeParseException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.json.JsonFactory;

/** The little that we need of a registry's document for a package, which can run to tens of megabytes. */
final class Packument {
    private static final JsonFactory JSON = JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(InputLimits.SHORT_FILE.mostAsInt())
                    .maxNestingDepth(InputLimits.NESTING.mostAsInt())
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

    private final Map<SemVer, Map<String, String>> versions = new HashMap<>();
    private final Map<String, String> times = new HashMap<>();
    private final Map<String, String> tags = new HashMap<>();
    private final Map<String, String> general = new HashMap<>();
    private final Map<SemVer, Map<String, String>> peers = new HashMap<>();
    private final Map<SemVer, Map<String, String>> dependencies = new HashMap<>();
    private final Map<SemVer, Map<String, String>> optional = new HashMap<>();

    /** Most versions have the ranges of the one before, and share its map. */
    private final Map<Map<String, String>, Map<String, String>> shared = new HashMap<>();

    private final @Nullable BiPredicate<SemVer, String> wanted;
    private long keptBytes;

    private boolean unpublished;

    private Packument(@Nullable BiPredicate<SemVer, String> wanted) {
        this.wanted = wanted;
    }

    /** Without the versions' dependencies, which are most of a document. */
    static Packument parse(InputStream body) {
        return parse(body, null);
    }

    /** With each tarball's address, and those dependencies, by version and name, that are wanted. */
    static Packument parse(InputStream body, @Nullable BiPredicate<SemVer, String> wanted) {
        Packument packument = new Packument(wanted);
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
        SemVer.parseLoose(text).ifPresent(version -> {
            Map<String, String> fields = new HashMap<>();
            forEach(parser, key -> {
                if (key.equals(PackageJson.PEERS)) {
                    peers.put(version, readRanges(parser, name -> true));
                } else if (wanted != null && (key.equals("dependencies") || key.equals("optionalDependencies"))) {
                    (key.equals("dependencies") ? dependencies : optional)
                            .put(version, readRanges(parser, name -> wanted.test(version, name)));

                } else {
                    readField(parser, key, fields);
                }
            });
            versions.put(version, fields);
            keptBytes += text.length();
            InputLimits.ANSWER.check(keptBytes, SUBJECT);
            InputLimits.ENTRIES.check(versions.size(), SUBJECT);
        });
    }

    private Map<String, String> readRanges(JsonParser parser, Predicate<String> names) {
        long before = keptBytes;
        Map<String, String> ranges = new LinkedHashMap<>();
        forEach(parser, name -> {
            if (names.test(name)) {
                keep(parser, name, ranges);
            }
        });
        Map<String, String> same = shared.putIfAbsent(ranges, ranges);
        if (same == null) {
            return ranges;
        }
        keptBytes = before;
        return same;
    }

    private void readField(JsonParser parser, String key, Map<String, String> fields) {
        if (KEPT.contains(key) || (wanted != null && key.equals("dist.tarball"))) {
            keep(parser, key, fields);
        }
        if (ENTERED.contains(key)) {
            forEach(parser, inner -> readField(parser, key + "." + inner, fields));
        }
    }

    private void keep(JsonParser parser, String key, Map<String, String> fields) {
        if (parser.hasToken(JsonToken.VALUE_STRING) || parser.hasToken(JsonToken.VALUE_TRUE)) {
            keptBytes += ENTRY_BYTES + key.length() + parser.getStringLength();
            InputLimits.ANSWER.check(keptBytes, SUBJECT);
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
        Optional<SemVer> latest = SemVer.parseLoose(tags.getOrDefault("latest", ""));
        return versions.keySet().stream()
                .filter(version -> latest.isEmpty() || !version.isAfter(latest.get()))
                .map(Version.class::cast)
                .toList();
    }

    Optional<String> field(Version version, String name) {
        return Optional.ofNullable(versions.get((SemVer) version))
                .map(fields -> fields.get(name))
                .filter(value -> !value.isEmpty());
    }

    Map<String, String> peers(Version version) {
        return peers.getOrDefault((SemVer) version, Map.of());
    }

    /** Those that were wanted when it was parsed, optional ones among them. */
    Map<String, String> dependencies(Version version) {
        Map<String, String> all = required(version);
        all.putAll(optional(version));
        return all;
    }

    Map<String, String> required(Version version) {
        Map<String, String> required = new LinkedHashMap<>(dependencies.getOrDefault((SemVer) version, Map.of()));
        required.keySet().removeAll(optional(version).keySet());
        return required;
    }

    Map<String, String> optional(Version version) {
        return optional.getOrDefault((SemVer) version, Map.of());
    }

    /** What a package manager would take for a range: the newest that is old enough, and above {@code latest} only if it must. */
    Optional<SemVer> newest(NpmRange range, Optional<Instant> cutOff) {
        Optional<SemVer> latest = SemVer.parseLoose(tags.getOrDefault("latest", ""));
        return versions.keySet().stream()
                .filter(range::allows)
                .filter(version -> cutOff.isEmpty()
                        || published(version).filter(cutOff.get()::isBefore).isEmpty())
                .max(Comparator.comparing((SemVer version) ->
                                latest.filter(version::isAfter).isEmpty())
                        .thenComparing(Comparator.naturalOrder()));
    }

    /** The repository's address, without a path inside it. */
    Optional<String> repository(Version version) {
        return page(version)
                .map(address -> address.toLowerCase(Locale.ROOT).replaceFirst("(\\.git)?(/-)?/(tree|blob)/.*", ""));
    }

    Optional<NpmRange> node(Version version) {
        return field(version, "engines.node").flatMap(NpmRange::parse);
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
        return page(version)
                .or(() -> fieldOrGeneral(version, "homepage")
                        .filter(address -> address.matches("https?://[!-~]{1,200}"))
                        .map(UntrustedText::withoutCredentials));
    }

    private Optional<String> fieldOrGeneral(Version version, String name) {
        return field(version, name).or(() -> Optional.ofNullable(general.get(name)));
    }

    private Optional<String> page(Version version) {
        return fieldOrGeneral(version, "repository.url")
                .or(() -> fieldOrGeneral(version, "repository"))
                .flatMap(Packument::pageOf);
    }

    private static Optional<String> pageOf(String repository) {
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
