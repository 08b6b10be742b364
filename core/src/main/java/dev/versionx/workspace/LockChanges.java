package dev.versionx.workspace;

import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.ecosystem.Locked;
import dev.versionx.ecosystem.Version;
import dev.versionx.plan.Bump;
import dev.versionx.plan.LockChange;
import dev.versionx.text.TextFile;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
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

    private static List<LockChange> between(Ecosystem ecosystem, Set<Locked> before, Set<Locked> after) {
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
                changes.add(
                        new LockChange(name, from, to, from == null || to == null ? null : bump(ecosystem, from, to)));
            }
        }
        return changes;
    }

    /** Whether two lists add and remove the same versions, however they pair them. */
    static boolean agree(List<LockChange> some, List<LockChange> others) {
        return facts(some).equals(facts(others));
    }

    static boolean haveTrueBumps(List<LockChange> changes, String path) {
        Ecosystem ecosystem = Ecosystems.ofLockfile(path).orElse(null);
        return ecosystem == null
                || changes.stream()
                        .allMatch(change -> change.from() == null
                                || change.to() == null
                                || bump(ecosystem, change.from(), change.to()) == change.bump());
    }

    private static Set<String> facts(List<LockChange> changes) {
        return changes.stream()
                .flatMap(change -> Stream.concat(
                        Stream.ofNullable(change.from()).map(from -> "-" + change.name() + " " + from),
                        Stream.ofNullable(change.to()).map(to -> "+" + change.name() + " " + to)))
                .collect(Collectors.toSet());
    }

    private static Set<Locked> locked(Ecosystem ecosystem, Optional<TextFile> file) {
        return file.map(ecosystem::locked).orElse(Set.of());
    }

    /** The versions of each package that only the first set has, highest first. */
    private static Map<String, List<String>> only(Ecosystem ecosystem, Set<Locked> these, Set<Locked> others) {
        Comparator<Locked> ascending = Comparator.<Locked, @Nullable Version>comparing(
                        locked -> ecosystem.version(locked.version()).orElse(null),
                        Comparator.nullsFirst(Comparator.naturalOrder()))
                .thenComparing(Locked::version);
        return these.stream()
                .filter(locked -> !others.contains(locked))
                .sorted(ascending.reversed())
                .collect(Collectors.groupingBy(Locked::name, Collectors.mapping(Locked::version, Collectors.toList())));
    }

    private static @Nullable Bump bump(Ecosystem ecosystem, String from, String to) {
        return ecosystem
                .version(from)
                .flatMap(old ->
                        ecosystem.version(to).map(fresh -> fresh.isAfter(old) ? old.bumpTo(fresh) : fresh.bumpTo(old)))
                .orElse(null);
    }
}
