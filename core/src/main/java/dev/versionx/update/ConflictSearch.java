package dev.versionx.update;

import dev.versionx.ecosystem.ResolutionConflict;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.plan.Bump;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.Version;
import dev.versionx.version.VersionConstraint;
import dev.versionx.workspace.OpenProject;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds what to give up when a project's package manager refuses a solution. A constraint that the refusal names is
 * simply obeyed. Otherwise the moves are bisected, the suspects first, and the culprit is stepped down to the newest
 * version that resolves.
 */
final class ConflictSearch {
    /** After this many trials of one project, a culprit stays at the version in use, without a search for a better one. */
    private static final int TRIALS = 60;

    private final Context context;
    private final ConstraintSolver solver;
    private final ResolverRuns runs;
    private final TransitiveUpdates transitives;
    private final OpenProject open;
    private final Set<UpdateCandidate> raised = new HashSet<>();
    private int trials;

    /** The project does not resolve with nothing moved. */
    static final class Unresolvable extends VersionxException {
        private final String cause;

        Unresolvable(OpenProject open, List<ResolutionConflict> conflicts) {
            super(
                    ErrorCode.TOOL_FAILED,
                    open.manifest() + " did not resolve before the update, so nothing was changed. "
                            + open.project().manager() + " says:\n"
                            + UntrustedText.block(conflicts.stream()
                                    .map(ResolutionConflict::cause)
                                    .distinct()
                                    .collect(Collectors.joining("\n"))),
                    "Fix those requirements first. To update the other projects without this one, add --keep-going.");
            this.cause = open.manifest() + " did not resolve before the update: " + describe(conflicts.get(0));
        }

        String briefly() {
            return cause;
        }
    }

    ConflictSearch(
            Context context,
            ConstraintSolver solver,
            ResolverRuns runs,
            TransitiveUpdates transitives,
            OpenProject open) {
        this.context = context;
        this.solver = solver;
        this.runs = runs;
        this.transitives = transitives;
        this.open = open;
    }

    /** Bounds that are tighter than the solution's, so that the search ends. */
    VersionBounds narrow(Solution refused, List<ResolutionConflict> conflicts) {
        VersionBounds bounds = refused.bounds();
        for (ResolutionConflict conflict : conflicts) {
            bounds = obey(conflict, refused, bounds);
        }
        if (!bounds.equals(refused.bounds())) {
            return bounds;
        }
        // A companion that was raised for a refusal did not help, and must not outlast the move that it was raised for.
        return bounds.floors().isEmpty() ? blame(refused, conflicts) : bounds.withoutFloors();
    }

    private VersionBounds obey(ResolutionConflict conflict, Solution refused, VersionBounds before) {
        VersionConstraint constraint = conflict.constraint();
        VersionBounds bounds = before;
        if (constraint == null) {
            return bounds;
        }
        for (UpdateCandidate candidate : refused.candidates()) {
            int at = refused.position(candidate);
            if (!candidate.slot().isIn(open)
                    || !candidate.slot().canonicalNames().contains(constraint.packageName())
                    || candidate.slot().current().isEmpty()
                    || candidate.meets(constraint, at)) {
                continue;
            }
            int lower = candidate.furthest(at, position -> candidate.meets(constraint, position));
            if (candidate.meets(constraint, lower)) {
                bounds = bounds.withCeiling(candidate, lower, describe(conflict));
            } else if (raised.add(candidate)) {
                OptionalInt higher = candidate.nearest(
                        at + 1,
                        bounds.ceiling(candidate, candidate.last()),
                        position -> candidate.meets(constraint, position));
                bounds = higher.isPresent()
                        ? bounds.withFloor(candidate, higher.getAsInt(), describe(conflict))
                        : bounds;
            }
        }
        return bounds;
    }

    /** All that moves in the project under one package's name. The search keeps or gives up each as a whole. */
    private record Update(
            Set<String> names, List<UpdateCandidate> candidates, List<VersionBounds.Transitive> transitives) {
        boolean isSuspectedBy(List<ResolutionConflict> conflicts) {
            return conflicts.stream().anyMatch(conflict -> !Collections.disjoint(conflict.suspects(), names));
        }
    }

    /** What the request selects comes before companions, since the search favours what comes first. */
    private List<Update> updates(Solution solution) {
        Map<Set<String>, List<UpdateCandidate>> byName = new LinkedHashMap<>();
        solution.moved().stream()
                .filter(candidate -> ResolverRuns.affects(candidate, open))
                .forEach(candidate -> byName.computeIfAbsent(
                                candidate.slot().canonicalNames(), unused -> new ArrayList<>())
                        .add(candidate));
        List<Update> updates = new ArrayList<>();
        byName.forEach((names, candidates) -> updates.add(new Update(names, candidates, List.of())));
        transitives
                .unlocked(open, solution.bounds())
                .forEach(name -> updates.add(
                        new Update(Set.of(name), List.of(), List.of(new VersionBounds.Transitive(open.key(), name)))));
        return updates;
    }

    /** The bounds with the whole project left as it is. */
    VersionBounds giveUp(Solution solution, String cause) {
        VersionBounds bounds = without(solution.bounds(), updates(solution), cause);
        for (UpdateCandidate candidate : solution.candidates()) {
            bounds = candidate.slot().isIn(open) ? bounds.withCeiling(candidate, 0, cause) : bounds;
        }
        return bounds.keeping(List.of(TransitiveUpdates.everything(open)), cause);
    }

    private static VersionBounds without(VersionBounds bounds, Collection<Update> updates, String cause) {
        VersionBounds narrowed = bounds.keeping(
                updates.stream()
                        .flatMap(update -> update.transitives().stream())
                        .toList(),
                cause);
        for (Update update : updates) {
            for (UpdateCandidate candidate : update.candidates()) {
                narrowed = narrowed.withCeiling(candidate, 0, cause);
            }
        }
        return narrowed;
    }

    private List<ResolutionConflict> trial(VersionBounds bounds) {
        trials++;
        return runs.resolve(context, runs.job(open, solver.solve(bounds))).conflicts();
    }

    private VersionBounds blame(Solution refused, List<ResolutionConflict> conflicts) {
        VersionBounds bounds = refused.bounds();
        List<Update> all = updates(refused);
        List<Update> doubtful = doubtful(refused, all, conflicts);
        if (doubtful.isEmpty()) {
            return giveUp(refused, describe(conflicts.get(0)));
        }
        while (true) {
            // The first `good` of the doubtful updates resolve beside the innocent ones, and the first `bad` do not.
            int good = 0;
            int bad = doubtful.size();
            List<ResolutionConflict> latest = conflicts;
            while (bad - good > 1) {
                int middle = (good + bad) >>> 1;
                List<ResolutionConflict> found = trial(without(bounds, doubtful.subList(middle, doubtful.size()), ""));
                if (found.isEmpty()) {
                    good = middle;
                } else {
                    bad = middle;
                    latest = found;
                }
            }
            List<ResolutionConflict> cause = latest;
            List<Update> rest = doubtful.subList(bad, doubtful.size());
            List<Update> strangers =
                    rest.stream().filter(update -> !update.isSuspectedBy(cause)).toList();
            // It may have failed only for want of a package that has to move with it.
            if (strangers.isEmpty()
                    || strangers.size() == rest.size()
                    || !trial(without(bounds, strangers, "")).isEmpty()) {
                return stepDown(doubtful.get(good), refused, without(bounds, rest, ""), cause);
            }
            doubtful = strangers;
        }
    }

    /** Updates without which the project resolves: the suspects if that is so of them, and otherwise all. */
    private List<Update> doubtful(Solution refused, List<Update> all, List<ResolutionConflict> conflicts) {
        List<Update> suspects = new ArrayList<>();
        List<ResolutionConflict> latest = conflicts;
        while (true) {
            List<ResolutionConflict> said = latest;
            if (!suspects.addAll(all.stream()
                            .filter(update -> !suspects.contains(update) && update.isSuspectedBy(said))
                            .toList())
                    || suspects.size() == all.size()) {
                break;
            }
            latest = trial(without(refused.bounds(), suspects, ""));
            if (latest.isEmpty()) {
                return suspects;
            }
        }
        List<ResolutionConflict> before = trial(giveUp(refused, ""));
        if (!before.isEmpty()) {
            throw new Unresolvable(open, before);
        }
        return Stream.concat(all.stream().filter(update -> !suspects.contains(update)), suspects.stream())
                .toList();
    }

    /** {@code beside} holds back the updates that are not yet known to resolve. */
    private VersionBounds stepDown(
            Update culprit, Solution refused, VersionBounds beside, List<ResolutionConflict> conflicts) {
        List<ResolutionConflict> cause = conflicts;
        Optional<UpdateCandidate> leader = culprit.candidates().stream()
                .filter(candidate -> refused.position(candidate) > 0)
                .min(Comparator.comparing(candidate -> candidate.version(0)));
        if (leader.isEmpty()) {
            return without(refused.bounds(), List.of(culprit), describe(cause, culprit));
        }
        UpdateCandidate candidate = leader.get();
        int good = 0;
        int bad = refused.position(candidate);
        while (trials < TRIALS) {
            OptionalInt next = nextTry(candidate, good, bad);
            if (next.isEmpty()) {
                break;
            }
            List<ResolutionConflict> found = trial(upTo(beside, culprit, candidate.version(next.getAsInt()), ""));
            if (found.isEmpty()) {
                good = next.getAsInt();
            } else {
                bad = next.getAsInt();
                cause = found;
            }
        }
        return upTo(refused.bounds(), culprit, candidate.version(good), describe(cause, culprit));
    }

    private static VersionBounds upTo(VersionBounds bounds, Update update, Version version, String cause) {
        VersionBounds narrowed = bounds;
        for (UpdateCandidate candidate : update.candidates()) {
            int position = candidate.furthest(
                    candidate.last(),
                    each -> candidate.goesDown()
                            ? !version.isAfter(candidate.version(each))
                            : !candidate.version(each).isAfter(version));
            narrowed = narrowed.withCeiling(candidate, position, cause);
        }
        return narrowed;
    }

    /** Most conflicts begin with a new major or minor, so it tries the edges of those before it halves the rest. */
    private static OptionalInt nextTry(UpdateCandidate candidate, int good, int bad) {
        Function<Integer, Bump> step = position -> {
            Version one = candidate.version(position - 1);
            Version other = candidate.version(position);
            return other.isAfter(one) ? one.bumpTo(other) : other.bumpTo(one);
        };
        return IntStream.range(good + 1, bad)
                .boxed()
                .sorted(Comparator.comparing(
                                (Integer position) ->
                                        Collections.max(List.of(step.apply(position), step.apply(position + 1))),
                                Comparator.reverseOrder())
                        .thenComparing(position -> Math.abs(2 * position - good - bad)))
                .mapToInt(Integer::intValue)
                .filter(candidate::canTake)
                .findFirst();
    }

    private static String describe(List<ResolutionConflict> conflicts, Update culprit) {
        return describe(conflicts.stream()
                .filter(conflict -> culprit.isSuspectedBy(List.of(conflict)))
                .findFirst()
                .orElse(conflicts.get(0)));
    }

    private static String describe(ResolutionConflict conflict) {
        return UntrustedText.line(conflict.cause(), 500);
    }
}
