package dev.versionx.release;

import dev.versionx.ecosystem.SemVer;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.ecosystem.Spot;
import dev.versionx.release.decide.Versions;
import dev.versionx.release.history.Conventional;
import dev.versionx.release.history.History;
import dev.versionx.release.history.Repo;
import dev.versionx.release.history.Revision;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out each package's {@link Standing} from one reading of the history. */
final class Standings {
    private final Inventory inventory;
    private final Tagging tagging;
    private final Map<Unit, SemVer> versions = new HashMap<>();
    private final Map<Unit, String> changelogs = new HashMap<>();
    private final Map<Unit, List<Revision>> commits = new HashMap<>();
    private final Map<Unit, Standing> standings = new HashMap<>();
    private History history = new History(List.of());

    Standings(Inventory inventory, Tagging tagging, Snapshot files) {
        this.inventory = inventory;
        this.tagging = tagging;
        for (Unit unit : inventory.packages()) {
            Optional<SemVer> declared = unit.declared();
            if (declared.isEmpty()) {
                String path = Changelog.pathOf(unit, files);
                changelogs.put(unit, path);
                declared = files.read(path).flatMap(file -> Changelog.latest(file.text(), unit, inventory));
            }
            boolean tagsDecide = unit.declared().map(Versions::isPlaceholder).orElse(true);
            versions.put(
                    unit,
                    Stream.of(
                                    declared,
                                    unit.rules().lowest(unit.source()),
                                    highest(unit).filter(tag -> tagsDecide).map(Tagging.Tagged::version))
                            .flatMap(Optional::stream)
                            .max(Comparator.naturalOrder())
                            .orElse(Versions.ZERO));
        }
    }

    /** Reads as much of the history as these packages need. Any other gets no commits. */
    void read(Repo repo, List<Unit> units) {
        if (units.isEmpty()) {
            return;
        }
        List<Optional<String>> floors = units.stream()
                .map(unit -> lastStable(unit).map(tag -> tag.ref().commit()))
                .toList();
        history = History.read(
                repo,
                floors.contains(Optional.empty())
                        ? Set.of()
                        : floors.stream().flatMap(Optional::stream).collect(Collectors.toSet()));
        Owners owners = new Owners(inventory, history);
        for (Revision revision : history.revisions()) {
            owners.of(revision)
                    .forEach(unit -> commits.computeIfAbsent(unit, unused -> new ArrayList<>())
                            .add(revision));
        }
        units.forEach(this::stepOverRevertedRelease);
        Map<Unit, String> arrivals = Arrivals.of(
                repo,
                history,
                inventory,
                units.stream()
                        .filter(this::lacksTag)
                        .map(unit -> new Arrivals.Sought(unit, version(unit), changelogs.get(unit)))
                        .toList());
        units.forEach(unit -> standings.put(unit, standing(unit, arrivals.get(unit))));
    }

    /** Whether its version is not that of its highest tag, which only the history can explain. */
    boolean isOutOfStep(Unit unit) {
        return !highest(unit).map(Tagging.Tagged::version).equals(Optional.of(version(unit)));
    }

    /** Whether its version may have been released with no tag. */
    private boolean lacksTag(Unit unit) {
        return !Versions.isPlaceholder(version(unit))
                && highest(unit)
                        .map(tag -> version(unit).isAfter(tag.version()))
                        .orElse(true);
    }

    /** A pushed release that was reverted keeps its tag, and so its version is spent. */
    private void stepOverRevertedRelease(Unit unit) {
        highest(unit)
                .filter(tag -> tag.version().isAfter(version(unit)))
                .filter(tag -> history.revisions().stream()
                        .anyMatch(revision ->
                                Conventional.reverts(revision, tag.ref().commit())))
                .ifPresent(tag -> versions.put(unit, tag.version()));
    }

    private Standing standing(Unit unit, @Nullable String arrival) {
        Optional<Tagging.Tagged> last = upToNow(unit).findFirst();
        String baseline =
                arrival != null ? arrival : last.map(tag -> tag.ref().commit()).orElse(null);
        boolean waits = arrival != null && !tagging.exists(tagging.name(unit, text(unit)));
        return new Standing(
                version(unit),
                last.filter(tag -> tag.version().equals(version(unit))).orElse(null),
                waits ? arrival : null,
                after(unit, baseline),
                after(unit, lastStable(unit).map(tag -> tag.ref().commit()).orElse(null)));
    }

    Standing of(Unit unit) {
        return standings.computeIfAbsent(unit, unused -> standing(unit, null));
    }

    /** Its version, as its file or its ecosystem spells it. */
    String text(Unit unit) {
        Spot spot = unit.source().version();
        return spot != null && unit.declared().equals(Optional.of(version(unit)))
                ? spot.text()
                : upToNow(unit)
                        .filter(tag -> tag.version().equals(version(unit)))
                        .map(tag -> tag.ref().name().substring(tag.prefix().length()))
                        .findFirst()
                        .orElseGet(() -> version(unit).equals(Versions.ZERO) ? "0.0.0" : unit.spell(version(unit)));
    }

    History history() {
        return history;
    }

    private List<Revision> after(Unit unit, @Nullable String baseline) {
        return commits.getOrDefault(unit, List.of()).stream()
                .filter(revision -> history.isAfter(revision, baseline))
                .toList();
    }

    private SemVer version(Unit unit) {
        return versions.getOrDefault(unit, Versions.ZERO);
    }

    private Optional<Tagging.Tagged> highest(Unit unit) {
        return tagging.of(unit).stream().findFirst();
    }

    private Optional<Tagging.Tagged> lastStable(Unit unit) {
        return upToNow(unit).filter(tag -> !tag.version().isPrerelease()).findFirst();
    }

    private Stream<Tagging.Tagged> upToNow(Unit unit) {
        return tagging.of(unit).stream().filter(tag -> !tag.version().isAfter(version(unit)));
    }
}
