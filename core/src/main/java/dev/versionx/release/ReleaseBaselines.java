package dev.versionx.release;

import dev.versionx.ecosystem.VersionSpan;
import dev.versionx.files.FileSnapshot;
import dev.versionx.git.CommitChanges;
import dev.versionx.git.CommitHistory;
import dev.versionx.git.GitRepository;
import dev.versionx.release.decide.VersionIncrements;
import dev.versionx.version.SemVer;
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

/** Finds each package's last release, from one reading of the history. */
final class ReleaseBaselines {
    private final PackageInventory inventory;
    private final TagNaming tagging;
    private final Map<ReleaseUnit, SemVer> versions = new HashMap<>();
    private final Map<ReleaseUnit, String> changelogs = new HashMap<>();
    private final Map<ReleaseUnit, List<CommitChanges>> commits = new HashMap<>();
    private final Map<ReleaseUnit, ReleaseBaseline> baselines = new HashMap<>();
    private CommitHistory history = new CommitHistory(List.of());

    ReleaseBaselines(PackageInventory inventory, TagNaming tagging, FileSnapshot files) {
        this.inventory = inventory;
        this.tagging = tagging;
        for (ReleaseUnit unit : inventory.packages()) {
            Optional<SemVer> declared = unit.declared();
            if (declared.isEmpty()) {
                String path = Changelog.pathOf(unit, files);
                changelogs.put(unit, path);
                declared = files.read(path).flatMap(file -> Changelog.latest(file.text(), unit, inventory));
            }
            boolean tagsDecide =
                    unit.declared().map(VersionIncrements::isPlaceholder).orElse(true);
            versions.put(
                    unit,
                    Stream.of(
                                    declared,
                                    unit.rules().lowest(unit.source()),
                                    highest(unit).filter(tag -> tagsDecide).map(TagNaming.Tagged::version))
                            .flatMap(Optional::stream)
                            .max(Comparator.naturalOrder())
                            .orElse(VersionIncrements.ZERO));
        }
    }

    /** Reads as much of the history as these packages need. Any other gets no commits. */
    void read(GitRepository repo, List<ReleaseUnit> units) {
        if (units.isEmpty()) {
            return;
        }
        List<Optional<String>> floors = units.stream()
                .map(unit -> lastStable(unit).map(tag -> tag.ref().commit()))
                .toList();
        history = CommitHistory.read(
                repo,
                floors.contains(Optional.empty())
                        ? Set.of()
                        : floors.stream().flatMap(Optional::stream).collect(Collectors.toSet()));
        CommitPackageMatcher owners = new CommitPackageMatcher(inventory, history);
        for (CommitChanges revision : history.revisions()) {
            owners.of(revision)
                    .forEach(unit -> commits.computeIfAbsent(unit, unused -> new ArrayList<>())
                            .add(revision));
        }
        units.forEach(this::stepOverRevertedRelease);
        Map<ReleaseUnit, String> arrivals = VersionBumpCommits.of(
                repo,
                history,
                inventory,
                units.stream()
                        .filter(this::lacksTag)
                        .map(unit -> new VersionBumpCommits.Sought(unit, version(unit), changelogs.get(unit)))
                        .toList());
        units.forEach(unit -> baselines.put(unit, findBaseline(unit, arrivals.get(unit))));
    }

    /** Whether its version is not that of its highest tag, which only the history can explain. */
    boolean isOutOfStep(ReleaseUnit unit) {
        return !highest(unit).map(TagNaming.Tagged::version).equals(Optional.of(version(unit)));
    }

    /** Whether its version may have been released with no tag. */
    private boolean lacksTag(ReleaseUnit unit) {
        return !VersionIncrements.isPlaceholder(version(unit))
                && highest(unit)
                        .map(tag -> version(unit).isAfter(tag.version()))
                        .orElse(true);
    }

    /** A pushed release that was reverted keeps its tag, and so its version is spent. */
    private void stepOverRevertedRelease(ReleaseUnit unit) {
        highest(unit)
                .filter(tag -> tag.version().isAfter(version(unit)))
                .filter(tag -> history.revisions().stream()
                        .anyMatch(revision ->
                                ConventionalCommit.reverts(revision, tag.ref().commit())))
                .ifPresent(tag -> versions.put(unit, tag.version()));
    }

    private ReleaseBaseline findBaseline(ReleaseUnit unit, @Nullable String arrival) {
        Optional<TagNaming.Tagged> last = upToNow(unit).findFirst();
        String baseline =
                arrival != null ? arrival : last.map(tag -> tag.ref().commit()).orElse(null);
        boolean waits = arrival != null && !tagging.exists(tagging.name(unit, text(unit)));
        return new ReleaseBaseline(
                version(unit),
                last.filter(tag -> tag.version().equals(version(unit))).orElse(null),
                waits ? arrival : null,
                after(unit, baseline),
                after(unit, lastStable(unit).map(tag -> tag.ref().commit()).orElse(null)));
    }

    ReleaseBaseline of(ReleaseUnit unit) {
        return baselines.computeIfAbsent(unit, unused -> findBaseline(unit, null));
    }

    /** Its version, as its file or its ecosystem spells it. */
    String text(ReleaseUnit unit) {
        VersionSpan spot = unit.source().version();
        return spot != null && unit.declared().equals(Optional.of(version(unit)))
                ? spot.text()
                : upToNow(unit)
                        .filter(tag -> tag.version().equals(version(unit)))
                        .map(tag -> tag.ref().name().substring(tag.prefix().length()))
                        .findFirst()
                        .orElseGet(() ->
                                version(unit).equals(VersionIncrements.ZERO) ? "0.0.0" : unit.spell(version(unit)));
    }

    CommitHistory history() {
        return history;
    }

    private List<CommitChanges> after(ReleaseUnit unit, @Nullable String baseline) {
        return commits.getOrDefault(unit, List.of()).stream()
                .filter(revision -> history.isAfter(revision, baseline))
                .toList();
    }

    private SemVer version(ReleaseUnit unit) {
        return versions.getOrDefault(unit, VersionIncrements.ZERO);
    }

    private Optional<TagNaming.Tagged> highest(ReleaseUnit unit) {
        return tagging.of(unit).stream().findFirst();
    }

    private Optional<TagNaming.Tagged> lastStable(ReleaseUnit unit) {
        return upToNow(unit).filter(tag -> !tag.version().isPrerelease()).findFirst();
    }

    private Stream<TagNaming.Tagged> upToNow(ReleaseUnit unit) {
        return tagging.of(unit).stream().filter(tag -> !tag.version().isAfter(version(unit)));
    }
}
