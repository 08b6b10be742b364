package dev.versionx.update;

import dev.versionx.host.Context;
import dev.versionx.plan.HeldBack.Reason;
import dev.versionx.version.Version;
import dev.versionx.workspace.OpenProject;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Chooses versions that go together, from what the registries say that packages need of each other. It first moves the
 * companions that the selected packages need, and then steps back whatever is still at odds. Where nothing moves nothing
 * is at odds, so there is always a solution.
 */
final class ConstraintSolver {
    private final Context context;
    private final List<UpdateCandidate> all;
    private final List<UpdateCandidate> involved;
    private final PeerDemands demands;

    ConstraintSolver(Context context, List<UpdateCandidate> candidates) {
        this.context = context;
        this.all = candidates;
        Set<String> moving = candidates.stream()
                .filter(candidate -> candidate.wanted() > 0)
                .flatMap(candidate -> candidate.slot().projects().stream().map(OpenProject::key))
                .collect(Collectors.toSet());
        this.involved = candidates.stream()
                .filter(candidate -> candidate.slot().current().isPresent()
                        && candidate.slot().projects().stream().anyMatch(open -> moving.contains(open.key())))
                .toList();
        this.demands = new PeerDemands(involved);
        demands.prefetch(context, involved);
    }

    Solution solve(VersionBounds bounds) {
        Map<UpdateCandidate, Integer> aims = new HashMap<>();
        involved.forEach(candidate ->
                aims.put(candidate, candidate.furthest(bounds.ceiling(candidate, candidate.wanted()), any -> true)));
        Map<UpdateCandidate, PeerDemand> caps = new HashMap<>();
        while (true) {
            Attempt attempt = new Attempt(bounds, aims, caps);
            attempt.bringCompanions();
            attempt.stepBack();
            // Companions that came for a version which was then given up must not stay.
            if (attempt.reasons.isEmpty()
                    || involved.stream()
                            .allMatch(candidate -> attempt.at(candidate) >= aims.getOrDefault(candidate, 0))) {
                return attempt.finish();
            }
            aims.replaceAll((candidate, aim) -> Math.min(aim, attempt.at(candidate)));
        }
    }

    private final class Attempt {
        private final VersionBounds bounds;
        private final Map<UpdateCandidate, Integer> positions;
        private final Map<UpdateCandidate, PeerDemand> caps;
        private final Map<UpdateCandidate, String> reasons = new HashMap<>();

        Attempt(VersionBounds bounds, Map<UpdateCandidate, Integer> aims, Map<UpdateCandidate, PeerDemand> caps) {
            this.bounds = bounds;
            this.positions = new HashMap<>(aims);
            this.caps = caps;
        }

        int at(UpdateCandidate candidate) {
            return positions.getOrDefault(candidate, 0);
        }

        private Stream<PeerDemand> unmetBy(UpdateCandidate candidate, int position) {
            return demands.of(candidate, position).stream()
                    .filter(demand -> !PeerDemands.isMet(demand, at(demand.on())));
        }

        /** Repeats the repair until it changes nothing. */
        private void repairAll(Predicate<PeerDemand> repair) {
            boolean changed = true;
            while (changed) {
                changed = false;
                for (UpdateCandidate candidate : involved) {
                    context.cancellation().check();
                    changed |=
                            unmetBy(candidate, at(candidate)).toList().stream().anyMatch(repair);
                }
            }
        }

        void bringCompanions() {
            bounds.floors().forEach((candidate, floor) -> {
                if (floor.position() > at(candidate) && floor.position() <= limit(candidate)) {
                    positions.put(candidate, floor.position());
                    reasons.put(candidate, floor.cause());
                }
            });
            repairAll(demand -> advance(
                            demand.on(),
                            demand.on()
                                    .nearest(
                                            at(demand.on()) + 1,
                                            limit(demand.on()),
                                            position -> PeerDemands.isMet(demand, position)),
                            demand.asCap())
                    || (at(demand.on()) > 0
                            && !isAhead(demand)
                            && advance(demand.by(), catchingUp(demand), demand.asOutgrown())));
        }

        /** One that was stepped back in an earlier attempt has had its chance. */
        private int limit(UpdateCandidate candidate) {
            return caps.containsKey(candidate) && candidate.wanted() > 0
                    ? at(candidate)
                    : bounds.ceiling(candidate, candidate.last());
        }

        /** Whether the demand is for a version beyond the present one, so that moving its maker on would not help. */
        private boolean isAhead(PeerDemand demand) {
            return IntStream.rangeClosed(0, at(demand.on())).noneMatch(position -> PeerDemands.isMet(demand, position));
        }

        /** The nearest version of the demand's maker that lets the other package go as far as any of its versions does. */
        private OptionalInt catchingUp(PeerDemand demand) {
            UpdateCandidate by = demand.by();
            UpdateCandidate on = demand.on();
            OptionalInt whole = nearestAccepting(by, on, at(on));
            if (whole.isPresent()) {
                return whole;
            }
            int newest = by.furthest(limit(by), any -> true);
            int reach = on.furthest(at(on), other -> accepts(by, newest, on, other));
            return reach > on.furthest(at(on), other -> accepts(by, at(by), on, other))
                    ? nearestAccepting(by, on, reach)
                    : OptionalInt.empty();
        }

        private OptionalInt nearestAccepting(UpdateCandidate by, UpdateCandidate on, int from) {
            return by.nearestByHalving(
                    at(by) + 1,
                    limit(by),
                    position ->
                            IntStream.rangeClosed(from, on.last()).anyMatch(other -> accepts(by, position, on, other)));
        }

        private boolean advance(UpdateCandidate candidate, OptionalInt position, String reason) {
            position.ifPresent(found -> {
                positions.put(candidate, found);
                reasons.putIfAbsent(candidate, reason);
            });
            return position.isPresent();
        }

        private boolean accepts(UpdateCandidate by, int position, UpdateCandidate on, int other) {
            return demands.of(by, position).stream()
                    .allMatch(demand -> !demand.on().equals(on) || PeerDemands.isMet(demand, other));
        }

        void stepBack() {
            repairAll(demand -> {
                UpdateCandidate by = demand.by();
                UpdateCandidate on = demand.on();
                int allowed = on.furthest(at(on), position -> PeerDemands.isMet(demand, position));
                if (PeerDemands.isMet(demand, allowed) || at(by) == 0) {
                    return retreat(on, allowed, demand);
                }
                return retreat(
                        by,
                        by.furthestByHalving(
                                at(by) - 1,
                                position -> IntStream.iterate(at(on), other -> other >= 0, other -> other - 1)
                                        .anyMatch(other -> accepts(by, position, on, other))),
                        demand);
            });
        }

        private boolean retreat(UpdateCandidate candidate, int position, PeerDemand demand) {
            boolean moves = position < at(candidate);
            if (moves) {
                positions.put(candidate, position);
                caps.put(candidate, demand);
            }
            return moves;
        }

        /** What keeps it from this position while all others stay where they are. */
        private List<PeerDemand> obstacles(UpdateCandidate candidate, int position) {
            Stream<PeerDemand> incoming = involved.stream()
                    .flatMap(other -> demands.of(other, at(other)).stream())
                    .filter(demand -> demand.on().equals(candidate) && !PeerDemands.isMet(demand, position));
            return Stream.concat(incoming, unmetBy(candidate, position)).toList();
        }

        Solution finish() {
            // A package may have been capped by a version that was itself given up later.
            boolean changed = true;
            while (changed) {
                changed = false;
                for (UpdateCandidate candidate : involved) {
                    changed |= caps.containsKey(candidate) && regain(candidate);
                }
            }
            Map<UpdateCandidate, VersionChoice.Hold> holds = new HashMap<>();
            involved.stream()
                    .filter(candidate -> at(candidate) < candidate.wanted())
                    .forEach(candidate -> holds.put(candidate, hold(candidate)));
            return new Solution(all, positions, bounds, holds, reasons);
        }

        private boolean regain(UpdateCandidate candidate) {
            int from = at(candidate);
            int limit = bounds.ceiling(candidate, candidate.wanted());
            OptionalInt next = candidate.nearest(from + 1, limit, any -> true);
            if (next.isEmpty() || !obstacles(candidate, next.getAsInt()).isEmpty()) {
                return false;
            }
            positions.put(
                    candidate,
                    Math.max(
                            next.getAsInt(),
                            candidate.furthestByHalving(
                                    limit,
                                    position -> obstacles(candidate, position).isEmpty())));
            return true;
        }

        private VersionChoice.Hold hold(UpdateCandidate candidate) {
            int next = candidate
                    .nearest(at(candidate) + 1, candidate.wanted(), any -> true)
                    .orElse(candidate.wanted());
            Version wanted = candidate.version(candidate.wanted());
            String stops = candidate.slot().name() + " stops at " + candidate.version(at(candidate)) + ": ";
            VersionBounds.Bound ceiling = bounds.ceilings().get(candidate);
            if (ceiling != null && ceiling.position() < next) {
                return refused(wanted, stops, ceiling);
            }
            // A partner that only followed it back is an obstacle too, but the first cause says more.
            PeerDemand first = Objects.requireNonNull(caps.get(candidate));
            PeerDemand demand = obstacles(candidate, next).stream()
                    .min(Comparator.comparing((PeerDemand each) ->
                                    !each.by().equals(first.by()) || !each.on().equals(first.on()))
                            .thenComparing(PeerDemand::lockstep))
                    .orElse(first);
            UpdateCandidate partner = demand.on().equals(candidate) ? demand.by() : demand.on();
            if (ceiling != null && at(partner) < partner.wanted()) {
                // Two that wait for each other explain nothing.
                return refused(wanted, stops, ceiling);
            }
            return new VersionChoice.Hold(
                    wanted,
                    demand.reason(),
                    stops
                            + (demand.on().equals(candidate)
                                    ? demand.asCap()
                                    : demand.asNeed(demand.on().version(at(demand.on())))));
        }
    }

    private static VersionChoice.Hold refused(Version wanted, String stops, VersionBounds.Bound ceiling) {
        return new VersionChoice.Hold(
                wanted,
                Reason.RESOLVER,
                (ceiling.cause().startsWith(ResolverRuns.ENDS_ELSEWHERE) ? "" : stops) + ceiling.cause());
    }
}
