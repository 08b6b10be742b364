package dev.versionx.workspace;

import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.plan.Bump;
import dev.versionx.plan.LockChange;
import dev.versionx.registry.Dependency;
import dev.versionx.registry.LockedPackage;
import dev.versionx.text.TextFile;
import dev.versionx.version.Version;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a change to a lockfile does to its packages. */
public final class LockChanges {
    private LockChanges() {}

    /** By name. Where a package loses some versions and gains others, the highest of each are taken as a move. */
    public static List<LockChange> between(Optional<TextFile> before, Optional<TextFile> after, String path) {
        return Ecosystems.ofLockfile(path)
                .map(ecosystem -> between(ecosystem, locked(ecosystem, before), locked(ecosystem, after)))
                .orElse(List.of());
    }

    private static List<LockChange> between(Ecosystem ecosystem, Set<LockedPackage> before, Set<LockedPackage> after) {
        Map<String, List<String>> gone = only(ecosystem, before, after);
        Map<String, List<String>> come = only(ecosystem, after, before);
        Set<String> names = new TreeSet<>(gone.keySet());
        names.addAll(come.keySet());
        List<LockChange> changes = new ArrayList<>();
        for (String name : names) {
            Iterator<String> old = gone.getOrDefault(name, List.of()).iterator();
            Iterator<String> fresh = come.getOrDefault(name, List.of()).iterator();
            while (old.hasNext() || fresh.hasNext()) {
                String from = old.hasNext() ? old.next() : null;
                String to = fresh.hasNext() ? fresh.next() : null;
                changes.add(new LockChange(
                        name, from, to, from == null || to == null ? null : bump(ecosystem, name, from, to)));
            }
        }
        return changes;
    }

    /**
     * The same changes, paired so that each direct dependency's move is a row. A version that a row leaves or reaches
     * may be locked for another package too, and so be in the file both before and after.
     */
    static List<LockChange> withDirectMoves(
            List<LockChange> changes, String path, OpenProject before, OpenProject after) {
        Ecosystem ecosystem = before.ecosystem();
        Set<LockedPackage> old = locked(ecosystem, before.files().read(path));
        Set<LockedPackage> fresh = locked(ecosystem, after.files().read(path));
        Map<String, List<LockedPackage>> oldByName = byName(ecosystem, old);
        Map<String, List<LockedPackage>> freshByName = byName(ecosystem, fresh);
        Map<List<String>, List<Dependency>> later =
                dependencies(after).collect(Collectors.groupingBy(Dependency::identity));
        Set<LockChange> moves = new LinkedHashSet<>();
        dependencies(before).forEach(dependency -> {
            List<Dependency> same = later.getOrDefault(dependency.identity(), List.of());
            // One name under several markers has no one move.
            if (same.size() == 1) {
                entry(ecosystem, oldByName, dependency)
                        .ifPresent(from -> entry(ecosystem, freshByName, same.get(0))
                                .filter(to -> !to.equals(from))
                                .ifPresent(to -> moves.add(new LockChange(
                                        from.name(),
                                        from.version(),
                                        to.version(),
                                        bump(ecosystem, to.name(), from.version(), to.version())))));
            }
        });
        if (changes.containsAll(moves)) {
            return changes;
        }
        Set<LockedPackage> gone = new HashSet<>(old);
        Set<LockedPackage> come = new HashSet<>(fresh);
        gone.removeAll(fresh);
        come.removeAll(old);
        gone.removeAll(versions(moves, LockChange::from));
        come.removeAll(versions(moves, LockChange::to));
        return Stream.concat(moves.stream(), between(ecosystem, gone, come).stream())
                .sorted(Comparator.comparing(LockChange::name))
                .toList();
    }

    private static Stream<Dependency> dependencies(OpenProject open) {
        return open.project().members().stream().flatMap(member -> member.dependencies().stream());
    }

    private static Map<String, List<LockedPackage>> byName(Ecosystem ecosystem, Set<LockedPackage> locked) {
        return locked.stream().collect(Collectors.groupingBy(one -> ecosystem.canonicalName(one.name())));
    }

    /** The dependency's locked version, as the lockfile spells it. */
    private static Optional<LockedPackage> entry(
            Ecosystem ecosystem, Map<String, List<LockedPackage>> byName, Dependency dependency) {
        return Optional.ofNullable(dependency.locked())
                .flatMap(version ->
                        byName.getOrDefault(ecosystem.canonicalName(dependency.packageName()), List.of()).stream()
                                .filter(locked -> locked.version().equals(version.toString()))
                                .findFirst());
    }

    /**
     * Whether the list has every version that the lockfile gains and loses, however it pairs them. Only a move may name
     * another version, and only one that is locked both before and after.
     */
    public static boolean agree(
            List<LockChange> changes, Optional<TextFile> before, Optional<TextFile> after, String path) {
        Ecosystem ecosystem = Ecosystems.ofLockfile(path).orElse(null);
        if (ecosystem == null) {
            return changes.isEmpty();
        }
        Set<LockedPackage> old = locked(ecosystem, before);
        Set<LockedPackage> fresh = locked(ecosystem, after);
        List<LockChange> unpaired = changes.stream()
                .filter(change -> change.from() == null
                        || change.to() == null
                        || change.from().equals(change.to()))
                .toList();
        return accountsFor(old, fresh, versions(changes, LockChange::from), versions(unpaired, LockChange::from))
                && accountsFor(fresh, old, versions(changes, LockChange::to), versions(unpaired, LockChange::to));
    }

    private static boolean accountsFor(
            Set<LockedPackage> side, Set<LockedPackage> other, Set<LockedPackage> named, Set<LockedPackage> unpaired) {
        return side.containsAll(named)
                && Collections.disjoint(other, unpaired)
                && side.stream().allMatch(locked -> other.contains(locked) || named.contains(locked));
    }

    private static Set<LockedPackage> versions(
            Collection<LockChange> changes, Function<LockChange, @Nullable String> side) {
        return changes.stream()
                .flatMap(change ->
                        Stream.ofNullable(side.apply(change)).map(version -> new LockedPackage(change.name(), version)))
                .collect(Collectors.toSet());
    }

    public static boolean haveTrueBumps(List<LockChange> changes, String path) {
        Ecosystem ecosystem = Ecosystems.ofLockfile(path).orElse(null);
        return ecosystem == null
                || changes.stream()
                        .allMatch(change -> change.from() == null
                                || change.to() == null
                                || bump(ecosystem, change.name(), change.from(), change.to()) == change.bump()
                                // As earlier releases measured it, by the numbers alone.
                                || bump(ecosystem, "", change.from(), change.to()) == change.bump());
    }

    private static Set<LockedPackage> locked(Ecosystem ecosystem, Optional<TextFile> file) {
        return file.map(ecosystem::locked).orElse(Set.of());
    }

    /** The versions of each package that only the first set has, highest first. */
    private static Map<String, List<String>> only(
            Ecosystem ecosystem, Set<LockedPackage> these, Set<LockedPackage> others) {
        Comparator<LockedPackage> ascending = Comparator.<LockedPackage, @Nullable Version>comparing(
                        locked -> ecosystem.version(locked.version()).orElse(null),
                        Comparator.nullsFirst(Comparator.naturalOrder()))
                .thenComparing(LockedPackage::version);
        return these.stream()
                .filter(locked -> !others.contains(locked))
                .sorted(ascending.reversed())
                .collect(Collectors.groupingBy(
                        LockedPackage::name, Collectors.mapping(LockedPackage::version, Collectors.toList())));
    }

    private static @Nullable Bump bump(Ecosystem ecosystem, String name, String from, String to) {
        return ecosystem
                .versionOf(name, from)
                .flatMap(old ->
                        ecosystem.version(to).map(fresh -> fresh.isAfter(old) ? old.bumpTo(fresh) : fresh.bumpTo(old)))
                .orElse(null);
    }
}
