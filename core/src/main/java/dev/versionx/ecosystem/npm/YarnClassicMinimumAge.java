package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.ResolutionConflict;
import dev.versionx.host.Context;
import dev.versionx.host.Parallel;
import dev.versionx.json.Json;
import dev.versionx.registry.LockedPackage;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.NpmRange;
import dev.versionx.version.SemVer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Holds Yarn 1, which has no cut-off date, to the minimum age. Yarn keeps whatever its lockfile says, so a new entry that
 * is too young is replaced with one for an older version, and Yarn then resolves what that one needs.
 */
final class YarnClassicMinimumAge {
    private static final int AT_ONCE = 8;

    private final ResolutionJob job;
    private final Instant cutOff;
    private final Set<LockedPackage> checked;
    private final Map<LockedPackage, Problem> problems = new LinkedHashMap<>();

    YarnClassicMinimumAge(ResolutionJob job, Instant cutOff) {
        this.job = job;
        this.cutOff = cutOff;
        this.checked =
                new HashSet<>(job.project().lockfile().map(JsLockfile::packages).orElse(Set.of()));
        job.moves()
                .forEach(move -> checked.add(new LockedPackage(
                        move.dependency().packageName(), move.to().toString())));
    }

    /** Whether it changed the lockfile, so that Yarn must run again. */
    boolean replaceYoung() {
        YarnLockfile lockfile = new YarnLockfile(job.lockfile());
        List<Map.Entry<LockedPackage, List<String>>> fresh = lockfile.descriptors().entrySet().stream()
                .filter(entry -> !checked.contains(entry.getKey()))
                .toList();
        Map<String, YarnLockEntry> replaced = new HashMap<>();
        List<Verdict> verdicts = Parallel.map(
                job.context(), AT_ONCE, fresh, (shared, entry) -> judge(shared, entry.getKey(), entry.getValue()));
        for (Verdict verdict : verdicts) {
            replaced.putAll(verdict.older());
            if (verdict.older().isEmpty()) {
                checked.add(verdict.locked());
            }
            if (verdict.problem() != null) {
                problems.put(verdict.locked(), verdict.problem());
            }
        }
        if (!replaced.isEmpty()) {
            job.write(job.root().lockfileName(), lockfile.with(replaced));
        }
        return !replaced.isEmpty();
    }

    private enum Problem {
        UNDATED,
        NO_OLDER_VERSION
    }

    /** {@code older} has the entries that take its place, by descriptor. */
    private record Verdict(
            LockedPackage locked,
            Map<String, YarnLockEntry> older,
            @Nullable Problem problem) {}

    private Verdict judge(Context context, LockedPackage locked, List<String> descriptors) {
        Optional<Instant> published = SemVer.parseLoose(locked.version())
                .flatMap(version -> job.lookUp(context, locked.name(), (any, name) -> false)
                        .flatMap(packument -> packument.published(version)));
        if (published.isEmpty() || !published.get().isAfter(cutOff)) {
            return new Verdict(locked, Map.of(), published.isEmpty() ? Problem.UNDATED : null);
        }
        Map<String, YarnLockEntry> older = new HashMap<>();
        for (String descriptor : descriptors) {
            LockedPackage asked = JsLockfile.split(descriptor);
            Optional<YarnLockEntry> entry = NpmRequirement.parse(asked.name(), asked.version())
                    .flatMap(spec -> older(context, locked.name(), spec.range()));
            if (entry.isEmpty()) {
                return new Verdict(locked, Map.of(), Problem.NO_OLDER_VERSION);
            }
            older.put(descriptor, entry.get());
        }
        return new Verdict(locked, older, null);
    }

    private Optional<YarnLockEntry> older(Context context, String name, NpmRange range) {
        return job.lookUp(context, name, (any, other) -> false)
                .flatMap(packument -> packument.newest(range, Optional.of(cutOff)))
                .flatMap(version -> job.lookUp(context, name, (each, other) -> each.equals(version))
                        .flatMap(packument -> entry(packument, version)));
    }

    private static Optional<YarnLockEntry> entry(Packument packument, SemVer version) {
        return packument
                .field(version, "dist.tarball")
                .map(address -> YarnLockEntry.of(
                        List.of(),
                        "\n  version " + quoted(version.toString())
                                + "\n  resolved "
                                + quoted(address
                                        + packument
                                                .field(version, "dist.shasum")
                                                .map(hash -> "#" + hash)
                                                .orElse(""))
                                + packument
                                        .field(version, "dist.integrity")
                                        .map(hash -> "\n  integrity " + quoted(hash))
                                        .orElse("")
                                + section("dependencies", packument.required(version))
                                + section("optionalDependencies", packument.optional(version))
                                + "\n\n"));
    }

    private static String section(String name, Map<String, String> ranges) {
        return ranges.isEmpty()
                ? ""
                : ranges.entrySet().stream()
                        .map(range -> "\n    " + quoted(range.getKey()) + " " + quoted(range.getValue()))
                        .collect(Collectors.joining("", "\n  " + name + ":", ""));
    }

    private static String quoted(String text) {
        return Json.MAPPER.writeValueAsString(text);
    }

    /** The young packages of a result that could not be replaced. Those with no date get a note. */
    List<ResolutionConflict> conflicts(LockedTree result) {
        Set<LockedPackage> packages = result.packages();
        List<ResolutionConflict> conflicts = new ArrayList<>();
        List<String> undated = new ArrayList<>();
        problems.forEach((locked, problem) -> {
            if (packages.contains(locked) && problem == Problem.UNDATED) {
                undated.add(locked.name());
            } else if (packages.contains(locked)) {
                Set<String> suspects = result.bringing(locked::equals);
                String cause = NpmFailureParser.named(locked, suspects) + " is needed, and is under the minimum age";
                suspects.add(locked.name());
                conflicts.add(new ResolutionConflict(cause, suspects));
            }
        });
        if (!undated.isEmpty()) {
            job.note("The registry gave no date for " + UntrustedText.line(String.join(", ", undated), 200)
                    + ", so the minimum age was not checked there.");
        }
        return conflicts;
    }
}
