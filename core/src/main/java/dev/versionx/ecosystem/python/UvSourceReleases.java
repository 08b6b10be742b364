package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.Resolution;
import dev.versionx.json.Json;
import dev.versionx.text.UntrustedText;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlValue;

/**
 * The releases without a wheel that uv may lock although builds are off. It refuses every such release, even one that
 * is locked already. So it is told what each needs, as dependency metadata, and is held to that one version of it.
 */
final class UvSourceReleases {
    private static final String KEY = "dependency-metadata";
    private static final Pattern RECORDED =
            Pattern.compile("(?m)^\\[\\[manifest\\." + KEY + "]]\nname = \"([^\"]+)\"\n(?:.+\n)*+\n");

    private final Function<String, PythonReleaseListing> listings;
    private final Predicate<String> describable;
    private final Pyproject top;
    private final Resolution.Request request;
    private final Map<String, Described> described = new TreeMap<>();
    private final Set<String> fromArchives = new TreeSet<>();
    private final Set<String> fromLock = new TreeSet<>();

    private record Described(PythonVersion version, List<Pep508Requirement> needs) {}

    UvSourceReleases(
            Function<String, PythonReleaseListing> listings,
            Predicate<String> describable,
            Pyproject top,
            Resolution.Request request) {
        this.listings = listings;
        this.describable = describable;
        this.top = top;
        this.request = request;
    }

    /** One that stays needs what the lockfile says, within the ranges in its source archive if that has them. */
    void describeLocked(PythonLockfile lock) {
        Map<String, List<PythonLockfile.Entry>> byName =
                lock.fromIndexes().stream().collect(Collectors.groupingBy(PythonLockfile.Entry::name));
        byName.forEach((name, entries) -> {
            if (entries.size() > 1 || entries.get(0).hasWheel() || !describable.test(name)) {
                return;
            }
            PythonVersion locked = PythonVersion.of(entries.get(0).version());
            PythonReleaseListing listing = listings.apply(name);
            PythonVersion version = target(name).orElse(locked);
            if (listing.files(version).stream().anyMatch(DistributionFile::isWheel) && !version.equals(locked)) {
                return;
            } else if (!version.equals(locked)) {
                describe(name, version, listing);
                return;
            }
            List<Pep508Requirement> recorded = entries.get(0).needs().stream()
                    .map(PythonLockfile.Need::requirement)
                    .toList();
            Optional<List<Pep508Requirement>> stated =
                    listing.needs(locked).filter(needs -> names(needs).containsAll(names(recorded)));
            if (stated.isEmpty() && !recorded.isEmpty()) {
                fromLock.add(name);
            }
            described.put(name, new Described(locked, stated.orElse(recorded)));
        });
    }

    private static Set<String> names(List<Pep508Requirement> needs) {
        return needs.stream().map(Pep508Requirement::packageName).collect(Collectors.toSet());
    }

    /** Takes up the packages that uv wanted to build, and says whether another try is worth it. */
    boolean describe(SourceBuildGuard.Needed refusal) {
        List<ResolverStatement> demands =
                ResolverStatement.in(refusal.getMessage().replace("\n> ", "\n"));
        int before = described.size();
        for (String name : refusal.packages()) {
            if (described.containsKey(name)
                    || !describable.test(name)
                    || !refusal.getMessage().contains("Wheels are required for `" + name)) {
                continue;
            }
            PythonReleaseListing listing = listings.apply(name);
            List<VersionSpecifier> ranges = Stream.concat(
                            demands.stream()
                                    .filter(demand -> demand.needed().equals(name))
                                    .map(ResolverStatement::range),
                            top.declarations().stream()
                                    .filter(one -> one.name().equals(name))
                                    .map(DeclaredRequirement::specifier))
                    .toList();
            target(name)
                    .or(() -> listing.newest(
                            version -> ranges.stream().allMatch(range -> range.allows(version)), request.cutOff()))
                    .ifPresent(version -> describe(name, version, listing));
        }
        return described.size() > before;
    }

    private void describe(String name, PythonVersion version, PythonReleaseListing listing) {
        listing.needs(version).ifPresent(needs -> {
            described.put(name, new Described(version, needs));
            fromArchives.add(name);
        });
    }

    private Optional<PythonVersion> target(String name) {
        return request.moves().stream()
                .filter(move -> move.dependency().packageName().equals(name))
                .map(move -> (PythonVersion) move.to())
                .findFirst();
    }

    /** Beside the project's own entries. */
    void addTo(String manifest, TomlParseResult document) {
        if (!manifest.equals(top.path()) || described.isEmpty()) {
            return;
        }
        Stream<String> own = top.uv().at(KEY).elements().stream()
                .map(entry -> entry.entries().stream()
                        .map(field -> field.key() + " = "
                                + (field.isArray()
                                        ? field.strings().stream()
                                                .map(UvSourceReleases::quoted)
                                                .toList()
                                        : quoted(field.text())))
                        .collect(Collectors.joining(", ", "{", "}")));
        Stream<String> added = described.entrySet().stream()
                .map(entry -> "{name = " + quoted(entry.getKey()) + ", version = "
                        + quoted(entry.getValue().version().toString()) + ", requires-dist = "
                        + entry.getValue().needs().stream()
                                .map(need -> quoted(need.line()))
                                .toList() + "}");
        document.set(
                List.of("tool", "uv", KEY),
                TomlValue.parse(Stream.concat(own, added).toList().toString()));
    }

    private static String quoted(String text) {
        return Json.MAPPER.writeValueAsString(text);
    }

    /** As NAME===VERSION, by name. Forbidding a package's wheels is what lifts the ban on its source archive. */
    Map<String, String> pins() {
        Map<String, String> pins = new TreeMap<>();
        described.forEach((name, release) -> pins.put(name, name + "===" + release.version()));
        return pins;
    }

    /** A uv.lock without uv's record of the added metadata. */
    String outOf(String lock) {
        return described.isEmpty()
                ? lock
                : RECORDED.matcher(lock)
                        .replaceAll(found -> described.containsKey(found.group(1)) ? "" : "$0")
                        .replace("[manifest]\n\n[[package]]", "[[package]]");
    }

    List<String> notes() {
        return Stream.of(
                        Map.entry(
                                "No wheel, so its requirements were read from the source archive and not from a build: ",
                                fromArchives),
                        Map.entry("No wheel, so the versions of what it needs were not checked: ", fromLock))
                .filter(note -> !note.getValue().isEmpty())
                .map(note -> note.getKey() + UntrustedText.line(String.join(", ", note.getValue()), 1000))
                .toList();
    }
}
