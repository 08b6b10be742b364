package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.Resolution;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.http.Http;
import dev.versionx.registry.LockedPackage;
import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs poetry lock in a scratch copy. */
final class PoetryResolver {
    private static final PythonVersion KEEPS_VERSIONS = PythonVersion.of("2.0");
    private static final PythonVersion HAS_CUT_OFF = PythonVersion.of("2.4");

    /** The cut-off was reckoned a moment ago, which must not turn one day into two. */
    private static final Duration PLANNING = Duration.ofMinutes(10);

    private final Context context;
    private final ScratchCopy scratch;
    private final String directory;
    private final PoetrySettings settings;
    private final PythonVersion version;
    private final Set<LockedPackage> needNothing = new HashSet<>();

    PoetryResolver(Context context, ScratchCopy scratch, String directory, PoetrySettings settings) {
        this.context = context;
        this.scratch = scratch;
        this.directory = directory;
        this.settings = settings;
        this.version = PoetryCommand.version(context);
    }

    /** Poetry cannot be told a version, so the manifests pin each for a first run, and a second records their real text. */
    Resolution resolve(Optional<PythonLockfile> old, Resolution.Request request, boolean builds) {
        String path = FileSnapshot.join(directory, PythonLockfile.POETRY);
        Set<String> unlocked = old.stream()
                .flatMap(lock -> lock.fromIndexes().stream())
                .map(PythonLockfile.Entry::name)
                .filter(request::unlocks)
                .collect(Collectors.toCollection(HashSet::new));
        request.moves().forEach(move -> unlocked.remove(move.dependency().packageName()));
        if (request.moves().isEmpty()
                && unlocked.isEmpty()
                && old.filter(this::isFresh).isPresent()) {
            return new Resolution(Map.of(path, old.orElseThrow().file().text()), List.of());
        } else if (context.offline()) {
            throw new VersionxException(
                    ErrorCode.NETWORK, "Poetry cannot resolve " + path + " offline", "Run it again without --offline.");
        }
        old.ifPresent(lock -> lock.fromIndexes().stream()
                .filter(entry -> entry.needs().isEmpty())
                .forEach(entry -> needNothing.add(entry.locked())));
        Set<String> tooYoung;
        do {
            // Poetry takes the newest version of what the lockfile lacks.
            old.ifPresent(lock -> scratch.write(path, lock.without(unlocked)));
            try {
                move(request, builds);
                tooYoung = unlocked.isEmpty()
                        ? Set.of()
                        : lowered(
                                old.orElseThrow(),
                                PythonLockfile.parse(scratch.read(path).orElseThrow()));
            } catch (ResolverFailure e) {
                // Every version that is allowed may be too young, and the locked one may stay.
                tooYoung = Set.of(PythonConflictExplainer.missing(e)
                        .filter(unlocked::contains)
                        .orElseThrow(() -> e));
            }
        } while (unlocked.removeAll(tooYoung));
        List<String> notes = new ArrayList<>();
        if (request.cutOff() != null && HAS_CUT_OFF.isAfter(version)) {
            notes.add("Poetry " + version
                    + " has no cut-off date, so the minimum age does not hold for transitive dependencies in " + path
                    + ". Poetry " + HAS_CUT_OFF + " has one.");
        }
        return new Resolution(Map.of(path, scratch.read(path).orElseThrow().text()), notes);
    }

    private void move(Resolution.Request request, boolean builds) {
        List<TextFile> manifests = request.moves().stream()
                .filter(move -> !move.to().equals(move.dependency().locked()))
                .map(move -> move.dependency().site().manifest())
                .distinct()
                .flatMap(manifest -> scratch.read(manifest).stream())
                .toList();
        if (!manifests.isEmpty()) {
            scratch.withEdited(manifests, manifest -> pinned(manifest, request.moves()), () -> lock(request, builds));
        }
        lock(request, builds);
    }

    /** An unlocked package goes down where its locked version is itself too young. It is then left as it was. */
    private static Set<String> lowered(PythonLockfile before, PythonLockfile after) {
        Map<String, PythonVersion> now = newest(after);
        return newest(before).entrySet().stream()
                .filter(old -> old.getValue().isAfter(now.getOrDefault(old.getKey(), old.getValue())))
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
    }

    private static Map<String, PythonVersion> newest(PythonLockfile lock) {
        return lock.fromIndexes().stream()
                .collect(Collectors.toMap(
                        PythonLockfile.Entry::name,
                        entry -> PythonVersion.of(entry.version()),
                        (one, other) -> one.isAfter(other) ? one : other));
    }

    /** Locking would rewrite a fresh file in the form of whichever Poetry is at hand. Its check does not look at local packages. */
    private boolean isFresh(PythonLockfile lock) {
        if (lock.entries().stream().anyMatch(entry -> entry.origin() == PythonLockfile.Origin.LOCAL)) {
            return false;
        }
        // The check also fails for what the copy lacks, such as the README.
        Command.Result check = PoetryCommand.inScratch(context, scratch, directory)
                .with("check", "--lock")
                .run();
        return check.succeeded()
                || check.stderr()
                        .lines()
                        .filter(line -> !line.isBlank() && !line.startsWith("Warning:"))
                        .map(line -> line.startsWith("Error: Declared README file"))
                        .reduce(Boolean::logicalAnd)
                        .orElse(false);
    }

    private static String pinned(TextFile manifest, List<Resolution.Move> moves) {
        return Splice.applyAll(
                manifest.text(),
                new Pyproject(manifest)
                        .declarations().stream()
                                .flatMap(declaration -> moves.stream()
                                        .filter(move -> declaration.isAt(
                                                move.dependency().site()))
                                        .limit(1)
                                        .map(move -> declaration.replacedBy("==" + move.to())))
                                .toList());
    }

    private Command.Result lock(Resolution.Request request, boolean builds) {
        Command poetry = (builds
                        ? PoetryCommand.inScratch(context, scratch, directory)
                        : PoetryCommand.inScratchWithoutBuilds(context, scratch, directory, needNothing))
                .with("lock");
        if (KEEPS_VERSIONS.isAfter(version)) {
            poetry.with("--no-update");
        }
        if (request.cutOff() != null) {
            // Poetry counts whole days. The moved packages were judged by the exact time.
            long days = Duration.between(request.cutOff(), context.clock().instant())
                            .minus(PLANNING)
                            .toDays()
                    + 1;
            Stream<String> exempt = Stream.concat(
                    settings.exemptFromAge().stream(),
                    request.moves().stream().map(move -> move.dependency().packageName()));
            poetry.env("POETRY_SOLVER_MIN_RELEASE_AGE", String.valueOf(Math.max(days, settings.minimumDays())))
                    .env(
                            "POETRY_SOLVER_MIN_RELEASE_AGE_EXCLUDE",
                            exempt.distinct().collect(Collectors.joining(",")));
        }
        Command.Result result = poetry.run();
        if (!result.succeeded() && needNothing.addAll(wantedInVain(result))) {
            return lock(request, builds);
        } else if (!result.succeeded()) {
            throw SourceBuildGuard.failure("poetry lock", result, scratch, builds, PoetryCommand.WANTED_BUILD);
        }
        return result;
    }

    /** The releases that Poetry wanted to build, and whose source archives show that they need nothing. */
    private List<LockedPackage> wantedInVain(Command.Result result) {
        PythonRegistry registry = new PythonRegistry(settings);
        return PoetryCommand.WOULD_BUILD
                .matcher(result.stderr())
                .results()
                .map(found -> new LockedPackage(found.group(1), found.group(2)))
                .filter(release -> {
                    try {
                        return PythonVersion.parse(release.version())
                                .flatMap(registry.list(context, release.name(), null)::needs)
                                .filter(List::isEmpty)
                                .isPresent();
                    } catch (Http.Absent e) {
                        return false;
                    }
                })
                .toList();
    }
}
