package dev.versionx.update;

import dev.versionx.ecosystem.Dependency;
import dev.versionx.ecosystem.Memo;
import dev.versionx.host.Context;
import dev.versionx.host.Parallel;
import dev.versionx.workspace.OpenProject;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** What the workspace's direct dependencies need of each other, at each version that is tried. */
final class Demands {
    private final Map<String, List<Demanded>> byName = new HashMap<>();
    private final Lockstep lockstep;
    private final Memo<Position, List<Demand>> stated = new Memo<>();
    private final Memo<Position, List<Demand>> binding = new Memo<>();

    private record Demanded(Candidate candidate, Dependency dependency) {}

    private record Position(Candidate candidate, int position) {}

    Demands(List<Candidate> candidates) {
        this.lockstep = new Lockstep(candidates);
        for (Candidate candidate : candidates) {
            for (Slot.Use use : candidate.slot().uses()) {
                byName.computeIfAbsent(key(use.open(), use.dependency().packageName()), unused -> new ArrayList<>())
                        .add(new Demanded(candidate, use.dependency()));
            }
        }
    }

    private static String key(OpenProject open, String packageName) {
        return open.manifest() + " " + open.ecosystem().canonicalName(packageName);
    }

    /** Asks the registries ahead and side by side for what the solver would ask them one at a time. */
    void prefetch(Context context, List<Candidate> candidates) {
        Set<Candidate> mayBePartners = new LinkedHashSet<>();
        candidates.stream()
                .filter(candidate -> candidate.wanted() > 0)
                .forEach(candidate -> mayBePartners.addAll(lockstep.atSameVersion(candidate)));
        Parallel.map(context, Registries.LOOKUPS, candidates, (shared, candidate) -> {
            if (mayBePartners.contains(candidate)) {
                lockstep.repository(candidate);
            }
            return candidate.constraints(candidate.wanted());
        });
    }

    /** Its demands at this position, without those on a package with which it was at odds already. */
    List<Demand> of(Candidate candidate, int position) {
        return binding.get(
                new Position(candidate, position),
                () -> Stream.concat(
                                stated(candidate, position).stream()
                                        .filter(demand -> !wasAtOdds(candidate, position, demand.on())),
                                position == 0 ? Stream.empty() : lockstep.demands(candidate, position).stream())
                        .toList());
    }

    private List<Demand> stated(Candidate candidate, int position) {
        return stated.get(
                new Position(candidate, position),
                () -> candidate.constraints(position).stream()
                        .flatMap(each ->
                                byName
                                        .getOrDefault(
                                                key(
                                                        each.use().open(),
                                                        each.constraint().packageName()),
                                                List.of())
                                        .stream()
                                        .filter(target -> !target.candidate().equals(candidate)
                                                && each.use()
                                                        .open()
                                                        .project()
                                                        .binds(each.use().dependency(), target.dependency()))
                                        .map(Demanded::candidate)
                                        .distinct()
                                        .map(on -> new Demand(
                                                candidate,
                                                each.use().dependency().packageName(),
                                                each.version(),
                                                on,
                                                each.constraint(),
                                                false)))
                        .toList());
    }

    /** Of a range with no lockfile it is not known what was installed, so only its standing still is excused. */
    private boolean wasAtOdds(Candidate candidate, int position, Candidate other) {
        return (position == 0 || !candidate.isFloating())
                && stated(candidate, 0).stream()
                        .anyMatch(demand -> demand.on().equals(other) && !other.meets(demand.constraint(), 0));
    }

    /** A range that no listed version meets, such as one on an untagged commit, is left for the package manager to judge. */
    static boolean isMet(Demand demand, int position) {
        Candidate on = demand.on();
        if (demand.lockstep()) {
            return demand.constraint().allows().test(on.version(position));
        }
        return on.meets(demand.constraint(), position)
                || (!on.meets(demand.constraint(), 0)
                        && on.chooser()
                                .filter(chooser -> chooser.listed().stream()
                                        .noneMatch(demand.constraint().allows()))
                                .isPresent());
    }
}
