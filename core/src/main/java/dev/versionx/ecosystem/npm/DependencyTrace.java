package dev.versionx.ecosystem.npm;

import dev.versionx.host.Context;
import dev.versionx.host.Parallel;
import dev.versionx.registry.LockedPackage;
import dev.versionx.version.NpmRange;
import dev.versionx.version.SemVer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds out from the registry which moves lead to a package, where a package manager names only the package that it lacks. */
final class DependencyTrace {
    /** Beyond this many look-ups, bisecting the moves is quicker. */
    private static final int MOST = 200;

    private static final int AT_ONCE = 8;

    private final ResolutionJob job;
    private final Map<String, List<SemVer>> locked = new HashMap<>();

    /** What {@code by} asks of a package. {@code move} is the direct dependency that it comes with. */
    record Demand(String move, LockedPackage by, NpmRequirement spec) {}

    DependencyTrace(ResolutionJob job) {
        this.job = job;
        job.project()
                .tree()
                .packages()
                .forEach(each -> SemVer.parseLoose(each.version())
                        .ifPresent(version -> locked.computeIfAbsent(each.name(), unused -> new ArrayList<>())
                                .add(version)));
    }

    /** The nearest demands that match and that nothing locked meets, below the moves that {@code likely} names or else the rest. */
    List<Demand> find(Predicate<NpmRequirement> wanted, Set<String> likely) {
        Map<Boolean, List<Demand>> starts = job.moves().stream()
                .flatMap(move -> NpmRequirement.parse(
                        move.dependency().packageName(), move.to().toString())
                        .stream())
                .distinct()
                .map(spec -> new Demand(spec.packageName(), new LockedPackage(spec.packageName(), ""), spec))
                .collect(Collectors.partitioningBy(start -> likely.contains(start.move())));
        List<Demand> found = search(starts.getOrDefault(true, List.of()), wanted);
        return found.isEmpty() ? search(starts.getOrDefault(false, List.of()), wanted) : found;
    }

    private List<Demand> search(List<Demand> starts, Predicate<NpmRequirement> wanted) {
        Set<NpmRequirement> seen = new HashSet<>();
        for (List<Demand> level = starts; !level.isEmpty(); ) {
            List<Demand> next = Parallel.map(job.context(), AT_ONCE, level, this::unmetBelow).stream()
                    .flatMap(List::stream)
                    .toList();
            List<Demand> found =
                    next.stream().filter(demand -> wanted.test(demand.spec())).toList();
            if (!found.isEmpty()) {
                return found;
            }
            level = next.stream()
                    .filter(demand -> seen.size() < MOST && seen.add(demand.spec()))
                    .toList();
        }
        return List.of();
    }

    private List<Demand> unmetBelow(Context context, Demand demand) {
        String name = demand.spec().packageName();
        NpmRange range = demand.spec().range();
        List<Demand> unmet = new ArrayList<>();
        job.lookUp(context, name, (version, any) -> range.allows(version))
                .ifPresent(packument -> packument
                        .newest(range, job.cutOff())
                        .ifPresent(version -> Stream.of(packument.dependencies(version), packument.peers(version))
                                .flatMap(ranges -> ranges.entrySet().stream())
                                .flatMap(entry -> NpmRequirement.parse(entry.getKey(), entry.getValue()).stream())
                                .filter(spec -> locked.getOrDefault(spec.packageName(), List.of()).stream()
                                        .noneMatch(spec::allows))
                                .forEach(spec -> unmet.add(new Demand(
                                        demand.move(), new LockedPackage(name, version.toString()), spec)))));
        return unmet;
    }
}
