package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.Resolution;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.registry.LockedPackage;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.Version;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs uv lock in a scratch copy. */
record UvResolver(
        Context context,
        ScratchCopy scratch,
        String directory,
        LocalPackageStubs standIns,
        UvSourceReleases sources,
        boolean builds) {
    private static final Pattern WANTED_BUILD = Pattern.compile(
            "--no-build|building from source is disabled|Building source distributions.{0,200} disabled|"
                    + LocalPackageStubs.BACK_END);

    /** No installed Python fits the project. */
    static final class NoPython extends VersionxException {
        private static final long serialVersionUID = 1;

        NoPython(String message, String hint) {
            super(ErrorCode.TOOL_FAILED, message, hint);
        }
    }

    private record Run(PythonLockfile lock, boolean startedAfresh) {}

    /**
     * A cut-off for all packages would move locked ones down, and refuse every index that gives no dates. So only those
     * that turn out too young get one. uv records it in the lockfile, and a last run without it takes it out again.
     * Older versions of uv forget the whole lockfile when a cut-off changes, and are refused each young version instead.
     *
     * @param exempt the packages that the project gives a cut-off of their own
     */
    Resolution resolve(Optional<PythonLockfile> old, Resolution.Request request, Set<String> exempt) {
        Set<LockedPackage> known = old.map(PythonLockfile::packages).orElse(Set.of());
        List<String> pins = old.map(lock -> upgrades(lock, request)).orElse(List.of());
        Instant cutOff = request.cutOff();
        Function<PythonLockfile, List<LockedPackage>> young = found -> arrivals(found, known)
                .filter(entry -> cutOff != null
                        && entry.published().filter(cutOff::isBefore).isPresent())
                .filter(entry -> !exempt.contains(entry.name()))
                .map(PythonLockfile.Entry::locked)
                .toList();
        Set<LockedPackage> refused = new LinkedHashSet<>();
        Run run = run(old, pins, List.of());
        while (refused.addAll(young.apply(run.lock()))) {
            run = run(
                    old,
                    pins,
                    with(
                            List.of(),
                            refused,
                            one -> one.name() + "=" + cutOffFor(one.name(), old, Objects.requireNonNull(cutOff))));
            if (!run.startedAfresh() && young.apply(run.lock()).isEmpty()) {
                run = run(List.of(), List.of());
            }
            if (run.startedAfresh()) {
                run = run(old, with(pins, refused, one -> one.name() + "!=" + one.version()), List.of());
            }
        }
        PythonLockfile lock = run.lock();
        List<String> undated = arrivals(lock, known)
                .filter(entry -> cutOff != null && entry.published().isEmpty())
                .map(PythonLockfile.Entry::name)
                .distinct()
                .toList();
        return new Resolution(
                Map.of(path(), sources.outOf(standIns.outOf(lock.file().text()))),
                undated.isEmpty()
                        ? List.of()
                        : List.of("No publish date in " + path() + ", so age unchecked: "
                                + UntrustedText.line(String.join(", ", undated), 1000)));
    }

    /** A locked version that is itself too young may stay. */
    private static Instant cutOffFor(String name, Optional<PythonLockfile> old, Instant cutOff) {
        return old.stream()
                .flatMap(lock -> lock.fromIndexes().stream())
                .filter(entry -> entry.name().equals(name))
                .flatMap(entry -> entry.published().stream())
                .map(published -> published.plus(Duration.ofMinutes(10)))
                .reduce(cutOff, BinaryOperator.maxBy(Comparator.naturalOrder()));
    }

    /** An unlocked package is named with its locked version as the floor, so that it never goes down to make room for another. */
    private static List<String> upgrades(PythonLockfile lock, Resolution.Request request) {
        Set<String> moved = request.moves().stream()
                .map(move -> move.dependency().packageName())
                .collect(Collectors.toSet());
        Map<String, PythonVersion> unlocked = lock.fromIndexes().stream()
                .filter(entry -> !moved.contains(entry.name()))
                .filter(entry -> request.unlocks(entry.name()))
                .collect(Collectors.toMap(
                        PythonLockfile.Entry::name,
                        entry -> PythonVersion.of(entry.version()).withoutLocal(),
                        (one, other) -> one.isAfter(other) ? other : one,
                        TreeMap::new));
        return Stream.concat(
                        pins(lock, request.moves()).stream(),
                        unlocked.entrySet().stream().map(entry -> entry.getKey() + ">=" + entry.getValue()))
                .toList();
    }

    private static List<String> with(
            List<String> pins, Set<LockedPackage> refused, Function<LockedPackage, String> option) {
        return Stream.concat(pins.stream(), refused.stream().map(option))
                .distinct()
                .toList();
    }

    private static Stream<PythonLockfile.Entry> arrivals(PythonLockfile lock, Set<LockedPackage> known) {
        return lock.fromIndexes().stream().filter(entry -> !known.contains(entry.locked()));
    }

    private static List<String> pins(PythonLockfile lock, List<Resolution.Move> moves) {
        return moves.stream()
                .collect(Collectors.groupingBy(
                        move -> move.dependency().packageName(), TreeMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .flatMap(named -> pins(lock, named.getKey(), named.getValue()).stream())
                .toList();
    }

    /** Where environments have different versions, each keeps its own, so that a move in one takes no other down. */
    private static List<String> pins(PythonLockfile lock, String name, List<Resolution.Move> moves) {
        List<PythonLockfile.Entry> entries = lock.fromIndexes().stream()
                .filter(entry -> entry.name().equals(name))
                .toList();
        SortedSet<Version> targets = new TreeSet<>();
        moves.forEach(move -> targets.add(move.to()));
        if (entries.size() <= 1) {
            boolean stays = targets.size() == 1
                    && entries.stream()
                            .anyMatch(entry -> PythonVersion.of(entry.version()).equals(targets.first()));
            return stays
                    ? List.of()
                    : List.of(targets.size() == 1 ? name + "==" + targets.first() : atMost(name, targets.last()));
        }
        List<String> pins = new ArrayList<>();
        for (PythonLockfile.Entry entry : entries) {
            Version version = PythonVersion.of(entry.version());
            Version target = moves.stream()
                    .filter(move -> move.dependency().requirement().allows(version)
                            && move.dependency()
                                    .current()
                                    .filter(current -> !current.isAfter(version))
                                    .isPresent())
                    .map(Resolution.Move::to)
                    .filter(to -> to.isAfter(version)
                            || moves.stream()
                                    .anyMatch(move -> move.to().equals(to)
                                            && version.equals(move.dependency().locked())))
                    .max(Comparator.naturalOrder())
                    .orElse(version);
            targets.add(target);
            entry.markers().forEach(marker -> pins.add(name + "==" + target + " ; " + marker));
        }
        // Versions that differ by extra or group have no markers to tell them apart.
        List<String> markers =
                entries.stream().flatMap(entry -> entry.markers().stream()).toList();
        boolean apart = entries.stream().noneMatch(entry -> entry.markers().isEmpty())
                && Set.copyOf(markers).size() == markers.size();
        return apart ? pins : List.of(atMost(name, targets.last()));
    }

    private static String atMost(String name, Version version) {
        return name + "<=" + ((PythonVersion) version).withoutLocal();
    }

    private String path() {
        return FileSnapshot.join(directory, PythonLockfile.UV);
    }

    private Run run(Optional<PythonLockfile> old, List<String> pins, List<String> cutOffs) {
        try {
            Files.deleteIfExists(scratch.path(path()));
        } catch (IOException e) {
            throw VersionxException.io("remove the scratch copy of " + path(), e);
        }
        old.ifPresent(lock -> scratch.write(path(), standIns.into(lock.file().text())));
        return run(pins, cutOffs);
    }

    private Run run(List<String> pins, List<String> cutOffs) {
        Command uv = UvProject.uv(context).in(scratch.path(directory)).with("lock", "--no-python-downloads");
        pins.forEach(pin -> uv.option("--upgrade-package=", pin));
        sources.pins()
                .forEach((name, pin) -> uv.option("--no-binary-package=", name).option("--upgrade-package=", pin));
        cutOffs.forEach(cutOff -> uv.option("--exclude-newer-package=", cutOff));
        if (builds) {
            // The copy has no history for a back end to take a version from.
            uv.env("SETUPTOOLS_SCM_PRETEND_VERSION", "9999").env("PDM_BUILD_SCM_VERSION", "9999");
        } else {
            // Without isolation nothing is installed for a build that uv starts all the same.
            uv.with("--no-build", "--no-build-isolation");
            if (!sources.pins().isEmpty()) {
                // Should uv start a build for one of these after all, Python cannot start. Its probes ignore this.
                uv.env("PYTHONHOME", "/" + LocalPackageStubs.BACK_END);
            }
        }
        Command.Result result = uv.run();
        if (!result.succeeded() && result.stderr().contains("No interpreter found")) {
            throw new NoPython(
                    Resolution.failure("uv lock", result, scratch).getMessage(),
                    "Planning downloads no Python. Run uv python install in "
                            + scratch.withWorkspacePaths(scratch.path(directory).toString()) + ", and try again.");
        } else if (!result.succeeded()) {
            throw SourceBuildGuard.failure("uv lock", result, scratch, builds, WANTED_BUILD);
        }
        return new Run(
                PythonLockfile.parse(
                        scratch.read(path()).orElseThrow(() -> Resolution.failure("uv lock", result, scratch))),
                result.stderr().matches("(?s).*Ignoring existing lockfile[^\\n]*(cutoff|exclude.newer).*"));
    }
}
