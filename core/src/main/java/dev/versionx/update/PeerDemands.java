package dev.versionx.update;

import dev.versionx.host.Context;
import dev.versionx.host.Memo;
import dev.versionx.host.Parallel;
import dev.versionx.registry.Dependency;
import dev.versionx.workspace.OpenProject;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** What the workspace's direct dependencies need of each other, at each version that is tried. */
final class PeerDemands {
    private final Map<String, List<Demanded>> byName = new HashMap<>();
    private final LockstepGroups lockstep;
    private final Memo<Position, List<PeerDemand>> stated = new Memo<>();
    private final Memo<Position, List<PeerDemand>> binding = new Memo<>();

    private record Demanded(UpdateCandidate candidate, Dependency dependency) {}

    private record Position(UpdateCandidate candidate, int position) {}

    PeerDemands(List<UpdateCandidate> candidates) {
        this.lockstep = new LockstepGroups(candidates);
        for (UpdateCandidate candidate : candidates) {
            for (SharedRequirement.Use use : candidate.slot().uses()) {
                byName.computeIfAbsent(key(use.open(), use.dependency().packageName()), unused -> new ArrayList<>())
                        .add(new Demanded(candidate, use.dependency()));
            }
        }
    }

    private static String key(OpenProject open, String packageName) {
        return open.key() + " " + open.ecosystem().canonicalName(packageName);
    }

    /** Asks the registries ahead and side by side for what the solver would ask them one at a time. */
    void prefetch(Context context, List<UpdateCandidate> candidates) {
        Set<UpdateCandidate> mayBePartners = new LinkedHashSet<>();
        candidates.stream()
                .filter(candidate -> candidate.wanted() > 0)
                .forEach(candidate -> mayBePartners.addAll(lockstep.atSameVersion(candidate)));
        Parallel.map(context, ProjectRegistries.LOOKUPS, candidates, (shared, candidate) -> {
            if (mayBePartners.contains(candidate)) {
                lockstep.repository(candidate);
            }
            return candidate.constraints(candidate.wanted());
        });
    }

    /** Its demands at this position, without those on a package with which it was at odds already. */
    List<PeerDemand> of(UpdateCandidate candidate, int position) {
        return binding.get(
                new Position(candidate, position),
                () -> Stream.concat(
                                stated(candidate, position).stream()
                                        .filter(demand -> !wasAtOdds(candidate, position, demand.on())),
                                position == 0 ? Stream.empty() : lockstep.demands(candidate, position).stream())
                        .toList());
    }

    private List<PeerDemand> stated(UpdateCandidate candidate, int position) {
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
                                        .map(on -> new PeerDemand(
                                                candidate,
                                                each.use().dependency().packageName(),
                                                each.version(),
                                                on,
                                                each.constraint(),
                                                false)))
                        .toList());
    }

    /** Of a range with no lockfile it is not known what was installed, so only its standing still is excused. */
    private boolean wasAtOdds(UpdateCandidate candidate, int position, UpdateCandidate other) {
        return (position == 0 || !candidate.isFloating())
                && stated(candidate, 0).stream()
                        .anyMatch(demand -> demand.on().equals(other) && !other.meets(demand.constraint(), 0));
    }

    /** A range that no listed version meets, such as one on an untagged commit, is left for the package manager to judge. */
    static boolean isMet(PeerDemand demand, int position) {
        UpdateCandidate on = demand.on();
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
