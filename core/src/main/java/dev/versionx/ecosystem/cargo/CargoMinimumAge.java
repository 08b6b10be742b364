package dev.versionx.ecosystem.cargo;

import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.ResolutionConflict;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.Parallel;
import dev.versionx.json.Json;
import dev.versionx.registry.LockedPackage;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.SemVer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Cargo has no cut-off date. This finds the crates that it added to a lockfile too early, and the versions to go back to. */
final class CargoMinimumAge {
    private static final int LOOKUPS = 32;

    /** The newest version of one line of a crate that may be locked. */
    record Ceiling(String registry, String crate, SemVer version) {}

    /** A crate that entered the lockfile without being chosen. {@code versions} is empty where the index cannot be read. */
    private record Added(CargoLock.Entry entry, String registry, List<CrateIndexEntry> versions) {
        Optional<CrateIndexEntry> own() {
            return versions.stream()
                    .filter(listed -> listed.version().toString().equals(entry.version()))
                    .findFirst();
        }
    }

    private final Context context;
    private final CargoRegistry registries;
    private final Resolution.Request request;
    private final @Nullable Instant cutOff;
    private final Set<LockedPackage> accepted = new HashSet<>();

    CargoMinimumAge(Context context, CargoRegistry registries, Optional<CargoLock> before, Resolution.Request request) {
        this.context = context;
        this.registries = registries;
        this.request = request;
        this.cutOff = request.cutOff();
        before.ifPresent(lock -> accepted.addAll(lock.packages()));
        request.moves()
                .forEach(move -> accepted.add(new LockedPackage(
                        move.dependency().packageName(), move.to().toString())));
    }

    /** The ceilings as dependencies of a manifest. Cargo resolves for every target, even one that nothing is built for. */
    static String table(List<Ceiling> ceilings) {
        StringBuilder table = new StringBuilder(ceilings.isEmpty() ? "" : "\n[target.'cfg(versionx)'.dependencies]\n");
        for (int i = 0; i < ceilings.size(); i++) {
            Ceiling ceiling = ceilings.get(i);
            String registry = ceiling.registry().equals(CargoDependencyEntry.DEFAULT_REGISTRY)
                    ? ""
                    : (ceiling.registry().contains("://") ? ", registry-index = " : ", registry = ")
                            + Json.MAPPER.writeValueAsString(ceiling.registry());
            table.append("versionx-%d = { package = \"%s\", version = \">=%s, <=%s\", default-features = false%s }\n"
                    .formatted(
                            i,
                            ceiling.crate(),
                            ceiling.version().isPrerelease()
                                    ? ceiling.version().withoutBuild()
                                    : CompatibleVersionLines.first(ceiling.version()),
                            ceiling.version().withoutBuild(),
                            registry));
        }
        return table.toString();
    }

    List<Ceiling> ceilings(CargoLock lock) {
        return young(lock)
                .flatMap(
                        added -> older(added, true)
                                .map(version -> new Ceiling(
                                        added.registry(), added.entry().name(), version))
                                .stream())
                .toList();
    }

    /** By its name for cargo, each crate whose whole line is too young, with the newest version before that line. */
    Map<String, SemVer> olderLines(CargoLock lock) {
        Map<String, SemVer> older = new TreeMap<>();
        young(lock)
                .forEach(added -> older(added, false)
                        .filter(unused -> older(added, true).isEmpty())
                        .ifPresent(version -> older.put(lock.specOf(added.entry()), version)));
        return older;
    }

    /** What is still too young is a conflict where a move brings it in. Otherwise the manifests ask for it, and it is noted. */
    List<ResolutionConflict> judge(CargoLock lock, String path, Consumer<String> notes) {
        Set<String> moved = request.moves().stream()
                .filter(move -> !move.to().equals(move.dependency().locked()))
                .map(move -> move.dependency().packageName())
                .collect(Collectors.toSet());
        List<ResolutionConflict> conflicts = new ArrayList<>();
        Set<String> needed = new TreeSet<>();
        for (Added added : young(lock).toList()) {
            String crate = added.entry().name() + " " + added.entry().version();
            Set<String> suspects = new TreeSet<>(lock.dependentsOf(added.entry()));
            suspects.retainAll(moved);
            if (suspects.isEmpty()) {
                needed.add(crate);
            } else {
                conflicts.add(new ResolutionConflict(
                        "it brings in " + crate + ", which is within the minimum age", suspects));
            }
        }
        note(notes, "Within the minimum age, but no older version fits in " + path, needed);
        note(
                notes,
                "No publish date, so age unchecked in " + path,
                added(lock).stream()
                        .filter(added ->
                                added.own().map(CrateIndexEntry::published).isEmpty())
                        .map(added -> added.entry().name())
                        .collect(Collectors.toCollection(TreeSet::new)));
        return conflicts;
    }

    private static void note(Consumer<String> notes, String what, Set<String> crates) {
        if (!crates.isEmpty()) {
            notes.accept(what + ": " + UntrustedText.line(String.join(", ", crates), 1000));
        }
    }

    private Optional<SemVer> older(Added added, boolean sameLine) {
        SemVer locked = added.own().orElseThrow().version();
        return added.versions().stream()
                .filter(listed -> accepted.contains(new LockedPackage(
                                added.entry().name(), listed.version().toString()))
                        || (!listed.yanked() && !isYoung(listed)))
                .map(CrateIndexEntry::version)
                .filter(version -> locked.isAfter(version) && (locked.isPrerelease() || !version.isPrerelease()))
                .filter(version ->
                        CompatibleVersionLines.first(version).equals(CompatibleVersionLines.first(locked)) == sameLine)
                .max(Comparator.naturalOrder());
    }

    private boolean isYoung(CrateIndexEntry entry) {
        return cutOff != null && entry.published() != null && entry.published().isAfter(cutOff);
    }

    private Stream<Added> young(CargoLock lock) {
        return added(lock).stream()
                .filter(added -> added.own().filter(this::isYoung).isPresent());
    }

    private List<Added> added(CargoLock lock) {
        List<CargoLock.Entry> entries = lock.entries()
                .filter(entry -> cutOff != null && entry.isFromRegistry() && !accepted.contains(entry.locked()))
                .toList();
        return Parallel.map(
                context,
                LOOKUPS,
                entries,
                (shared, entry) -> registries
                        .registryOf(entry)
                        .map(registry -> new Added(entry, registry, versions(shared, registry, entry.name())))
                        .orElseGet(() -> new Added(entry, "", List.of())));
    }

    /** A git index has no dates that can be read, and nor has one that is not cached while offline. */
    private List<CrateIndexEntry> versions(Context shared, String registry, String crate) {
        try {
            return registries.versions(shared, registry, crate);
        } catch (VersionxException e) {
            shared.cancellation().check();
            return List.of();
        }
    }
}
