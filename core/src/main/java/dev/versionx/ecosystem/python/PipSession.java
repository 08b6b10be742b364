package dev.versionx.ecosystem.python;

import dev.versionx.error.VersionxException;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Context;
import dev.versionx.host.Parallel;
import dev.versionx.http.Http;
import dev.versionx.registry.LockedPackage;
import dev.versionx.text.UntrustedText;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs of pip in which a release that pip cannot take as it is has a stand-in: an empty wheel with the release's
 * requirements. That serves for one without a wheel, and for one that needs another Python than the one at hand.
 */
final class PipSession {
    private static final int LOOKUPS = 16;
    private static final Pattern UNAVAILABLE = Pattern.compile("(?m)satisfies the requirement (.+?)(?: \\(from .*)?$");

    private final Context context;
    private final PipCommand pip;
    private final PythonRegistry registry;
    private final Path wheels;
    private final Supplier<RequiresPython> promise;
    private final @Nullable Instant cutOff;

    /** What a plan should say of each stand-in that pip takes. */
    private final Map<LockedPackage, String> standIns = new ConcurrentHashMap<>();

    private final Map<String, Set<String>> caveats = new TreeMap<>();

    /** What a release needs where its files do not tell. It is empty where a guess will not do. */
    interface Fallback {
        Optional<List<String>> needs(String name, PythonVersion version);
    }

    PipSession(
            Context context,
            PipCommand pip,
            PythonRegistry registry,
            ScratchCopy scratch,
            Supplier<RequiresPython> promise,
            @Nullable Instant cutOff) {
        this.context = context;
        this.pip = pip;
        this.registry = registry;
        this.promise = promise;
        this.cutOff = cutOff;
        this.wheels = scratch.aside(pip.buildsAllowed() ? "stand-ins-with-builds" : "stand-ins");
        try {
            Files.createDirectories(wheels);
        } catch (IOException e) {
            throw VersionxException.io("make " + wheels, e);
        }
    }

    PythonReleaseListing list(String name, String file) {
        return registry.list(context, name, file);
    }

    RequiresPython promise() {
        return promise.get();
    }

    /** Resolves these lines with the indexes of {@code file}. */
    PipReport resolve(String file, List<String> requirements, List<String> constraints, Fallback fallback) {
        List<Pep508Requirement> lines = Stream.concat(requirements.stream(), constraints.stream())
                .flatMap(line -> Pep508Requirement.parse(line).stream())
                .toList();
        PythonVersion python = pip.python();
        List<Pep508Requirement> pins = lines.stream()
                .filter(line -> RequiresPython.inMarker(line.marker()).allows(python))
                .filter(line -> line.specifier().pin().isPresent())
                .toList();
        Parallel.map(context, LOOKUPS, pins, (shared, line) -> {
            try {
                PythonReleaseListing listing = registry.list(shared, line.packageName(), file);
                return line.specifier()
                        .pin()
                        .filter(pin -> standIn(listing, pin, fallback))
                        .isPresent();
            } catch (Http.Absent | SourceBuildGuard.Needed e) {
                // It may be for another platform. Otherwise pip names it.
                return false;
            }
        });
        while (true) {
            try {
                PipReport report = pip.dryRun(requirements, constraints, wheels);
                report.items().values().stream()
                        .filter(item -> item.address().contains("/" + wheels.getFileName() + "/"))
                        .forEach(item -> Optional.ofNullable(standIns.get(new LockedPackage(
                                        item.name(), item.version().toString())))
                                .ifPresent(caveat -> caveats.computeIfAbsent(caveat, unused -> new TreeSet<>())
                                        .add(item.name())));
                return report;
            } catch (ResolverFailure e) {
                if (!standInForUnavailable(e, file, lines, fallback)) {
                    throw e;
                }
            }
        }
    }

    private boolean standInForUnavailable(
            ResolverFailure failure, String file, List<Pep508Requirement> lines, Fallback fallback) {
        Map<String, List<VersionSpecifier>> wanted = new TreeMap<>();
        UNAVAILABLE
                .matcher(failure.output())
                .results()
                .flatMap(found -> Pep508Requirement.parse(found.group(1)).stream())
                .forEach(need -> wanted.computeIfAbsent(need.packageName(), unused -> new ArrayList<>())
                        .add(need.specifier()));
        ResolverStatement.in(failure.output())
                .forEach(demand -> wanted.computeIfAbsent(demand.needed(), unused -> new ArrayList<>())
                        .add(demand.range()));
        boolean added = false;
        for (Map.Entry<String, List<VersionSpecifier>> need : wanted.entrySet()) {
            List<VersionSpecifier> written = lines.stream()
                    .filter(line -> line.packageName().equals(need.getKey())
                            && RequiresPython.inMarker(line.marker()).allows(pip.python()))
                    .map(Pep508Requirement::specifier)
                    .toList();
            Predicate<PythonVersion> fits = version ->
                    Stream.concat(need.getValue().stream(), written.stream()).allMatch(range -> range.allows(version));
            try {
                // This also reports an index that refuses, which pip takes for one that lacks the package.
                PythonReleaseListing listing = list(need.getKey(), file);
                RequiresPython pythons = written.stream()
                        .flatMap(range -> range.floor().stream())
                        .flatMap(floor -> listing.releases().tailMap(floor).keySet().stream()
                                .limit(1))
                        .map(listing::requiresPython)
                        .findFirst()
                        .map(promise()::given)
                        .orElseGet(promise);
                added |= listing.newest(fits.and(version -> pythons.isKeptBy(listing.requiresPython(version))), cutOff)
                        .filter(version -> standIn(listing, version, fallback))
                        .isPresent();
            } catch (Http.Absent e) {
                context.cancellation().check();
            }
        }
        return added;
    }

    /** Says whether one was added. Where the release has a wheel for this machine, pip prefers that. */
    private boolean standIn(PythonReleaseListing listing, PythonVersion version, Fallback fallback) {
        List<DistributionFile> files = listing.files(version);
        LockedPackage release = new LockedPackage(listing.name(), version.toString());
        boolean otherPython =
                !RequiresPython.range(listing.requiresPython(version)).allows(pip.python());
        boolean buildable = files.stream().noneMatch(DistributionFile::isPureWheel)
                && files.stream().anyMatch(file -> !file.isWheel());
        if (standIns.containsKey(release) || !(otherPython || buildable)) {
            return false;
        }
        Optional<List<String>> stated = listing.needs(version)
                .map(needs -> needs.stream().map(Pep508Requirement::line).toList());
        if (stated.isEmpty() && pip.buildsAllowed()) {
            return false;
        }
        write(
                release,
                stated.or(() -> fallback.needs(listing.name(), version))
                        .orElseThrow(() -> new SourceBuildGuard.Needed(List.of(listing.name()), "")));
        standIns.put(
                release,
                stated.isEmpty()
                        ? "No wheel, so the versions of what it needs were not checked"
                        : otherPython
                                ? "Needs another Python, and was checked only by its requirements on " + pip.python()
                                : "No wheel for this machine, so checked by its stated requirements and not built");
        return true;
    }

    private synchronized void write(LockedPackage release, List<String> needs) {
        String stem = release.name().replace('-', '_') + "-" + release.version().replace('-', '_');
        Stream<String> extras = needs.stream()
                .flatMap(need -> Pattern.compile("extra *== *['\"]([\\w.-]+)")
                        .matcher(need)
                        .results())
                .map(found -> "Provides-Extra: " + found.group(1))
                .distinct();
        String metadata = Stream.of(
                        Stream.of("Metadata-Version: 2.1", "Name: " + release.name(), "Version: " + release.version()),
                        extras,
                        needs.stream().map("Requires-Dist: "::concat))
                .flatMap(lines -> lines)
                .collect(Collectors.joining("\n", "", "\n"));
        try (ZipOutputStream zip =
                new ZipOutputStream(Files.newOutputStream(wheels.resolve(stem + "-py3-none-any.whl")))) {
            for (Map.Entry<String, String> file : Map.of(
                            "METADATA",
                            metadata,
                            "WHEEL",
                            "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
                            "RECORD",
                            "")
                    .entrySet()) {
                zip.putNextEntry(new ZipEntry(stem + ".dist-info/" + file.getKey()));
                zip.write(file.getValue().getBytes(StandardCharsets.UTF_8));
            }
        } catch (IOException e) {
            throw VersionxException.io("write a wheel in " + wheels, e);
        }
    }

    List<String> notes() {
        return caveats.entrySet().stream()
                .map(caveat -> caveat.getKey() + ": " + UntrustedText.line(String.join(", ", caveat.getValue()), 1000))
                .toList();
    }
}
