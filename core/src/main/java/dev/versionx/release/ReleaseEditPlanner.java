package dev.versionx.release;

import dev.versionx.ecosystem.ReleasablePackage;
import dev.versionx.ecosystem.ReleaseSupport;
import dev.versionx.ecosystem.VersionSpan;
import dev.versionx.files.FileSnapshot;
import dev.versionx.plan.ReleaseEdit;
import dev.versionx.plan.Step;
import dev.versionx.release.changeset.Changeset;
import dev.versionx.release.changeset.PrereleaseModeFile;
import dev.versionx.release.decide.BumpLevel;
import dev.versionx.release.steps.ReleaseEditors;
import dev.versionx.text.Patch;
import dev.versionx.text.TextFile;
import dev.versionx.version.SemVer;
import dev.versionx.workspace.PlannedEdits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Plans the file edits of a release. */
final class ReleaseEditPlanner {
    private final PackageInventory inventory;

    private final FileSnapshot files;
    private final PlannedEdits edits;

    ReleaseEditPlanner(PackageInventory inventory, FileSnapshot files, PlannedEdits edits) {
        this.inventory = inventory;

        this.files = files;
        this.edits = edits;
    }

    /** Of packages that share a version, the first one's step writes it. */
    void setVersions(List<PackageReleaseEntry> releases) {
        Set<VersionSpan> written = new HashSet<>();
        for (PackageReleaseEntry release : releases) {
            ReleaseUnit unit = release.unit();
            VersionSpan spot = unit.source().version();
            BumpLevel level = release.decision().level();
            Optional<SemVer> from = unit.rules().parse(release.from()).filter(SemVer::isPrerelease);
            edits.add(
                    new ReleaseEdit.SetVersion(
                                    "",
                                    "",
                                    unit.ecosystem(),
                                    unit.id(),
                                    spot == null ? unit.source().manifest() : spot.file(),
                                    spot != null
                                                    && written.add(spot)
                                                    && !spot.text().equals(release.to())
                                            ? ReleaseEditors.key(spot)
                                            : null,
                                    spot == null ? release.from() : spot.text(),
                                    release.to(),
                                    from.map(old -> level.max(BumpLevel.between(
                                                    old, release.decision().version())))
                                            .orElse(level)
                                            .bump(),
                                    release.reasons())
                            .described(),
                    ReleaseEditors.VERSION);
        }
    }

    void setRanges(Map<VersionSpan, String> ranges) {
        Map<String, String> ecosystems = new HashMap<>();
        Set<VersionSpan> versions = new HashSet<>();
        for (ReleaseUnit unit : inventory.all()) {
            unit.source()
                    .links()
                    .forEach(link -> Optional.ofNullable(link.range())
                            .ifPresent(spot -> ecosystems.put(spot.file(), unit.ecosystem())));
            Optional.ofNullable(unit.source().version()).ifPresent(versions::add);
        }
        Map<String, List<ReleaseEdit.RangeChange>> byFile = new LinkedHashMap<>();
        ranges.forEach((spot, to) -> {
            // One Maven property can be both a version and the ranges on it.
            if (!versions.contains(spot)) {
                byFile.computeIfAbsent(spot.file(), unused -> new ArrayList<>())
                        .add(new ReleaseEdit.RangeChange(spot.section(), spot.name(), spot.text(), to));
            }
        });
        byFile.forEach((file, changes) -> edits.add(
                ReleaseEdit.SetRanges.of(Objects.requireNonNull(ecosystems.get(file)), file, changes),
                ReleaseEditors.RANGES));
    }

    void relock(List<PackageReleaseEntry> releases, Map<VersionSpan, String> ranges) {
        Map<String, String> versions = new HashMap<>();
        releases.forEach(release -> versions.put(release.unit().source().manifest(), release.to()));
        Map<String, List<ReleasablePackage>> packages = inventory.all().stream()
                .collect(Collectors.groupingBy(
                        ReleaseUnit::ecosystem, Collectors.mapping(ReleaseUnit::source, Collectors.toList())));
        Set<String> projects = new HashSet<>();
        for (ReleaseUnit unit : inventory.all()) {
            if (projects.add(unit.project().manifest())) {
                ReleaseSupport.Moves moves =
                        new ReleaseSupport.Moves(packages.getOrDefault(unit.ecosystem(), List.of()), versions, ranges);
                unit.project()
                        .project()
                        .lockfiles()
                        .forEach(path -> edits.file(path)
                                .ifPresent(lockfile ->
                                        edits.setLockfile(path, unit.rules().relocked(lockfile, moves))));
            }
        }
        edits.followLockfiles();
    }

    /** A package that has nothing of its own to say gets no new changelog, unless only that would record its version. */
    void writeChangelogs(List<PackageReleaseEntry> releases, String date) {
        for (PackageReleaseEntry release : releases) {
            ReleaseUnit unit = release.unit();
            String path = Changelog.pathOf(unit, files);
            Optional<TextFile> before = read(path);
            boolean follows = release.decision().reasons().stream().allMatch(reason -> reason.startsWith("shares "));
            if (before.isPresent() || !release.entry().isEmpty() || !follows) {
                String title = Changelog.title(unit, inventory);
                String entry = ("## " + title + release.to() + date + "\n\n" + release.entry()).strip();
                String text = before.map(TextFile::text).orElse("");
                Patch patch = Patch.between(
                        text,
                        Changelog.withEntry(
                                text, title.isEmpty() ? unit.source().name() : "Changelog", entry),
                        0);
                edits.add(
                        ReleaseEdit.PatchChangelog.of(
                                path, before.isPresent() ? Step.Action.MODIFY : Step.Action.CREATE, patch),
                        ReleaseEditors.CHANGELOG);
            }
        }
    }

    void consume(List<Changeset> used, Optional<PrereleaseModeFile> mode) {
        if (mode.isEmpty() || mode.get().label() == null) {
            Stream.concat(used.stream().map(Changeset::file), mode.map(PrereleaseModeFile::file).stream())
                    .forEach(file -> change(file, Step.Action.DELETE, ""));
        } else if (mode.get().used() == null) {
            for (Changeset changeset : used) {
                String shelved = PrereleaseModeFile.USED_DIRECTORY + "/"
                        + FileSnapshot.fileName(changeset.file().name());
                change(changeset.file(), Step.Action.DELETE, "");
                edits.add(
                        ReleaseEdit.PatchChangeset.of(
                                shelved,
                                Step.Action.CREATE,
                                Patch.between("", changeset.file().text(), 0)),
                        ReleaseEditors.CHANGESET);
            }
        } else if (!used.isEmpty()) {
            change(mode.get().file(), Step.Action.MODIFY, mode.get().listing(used));
        }
    }

    private void change(TextFile file, Step.Action action, String text) {
        edits.include(file.name(), Optional.of(file));
        edits.add(
                ReleaseEdit.PatchChangeset.of(file.name(), action, Patch.between(file.text(), text, 0)),
                ReleaseEditors.CHANGESET);
    }

    private Optional<TextFile> read(String path) {
        edits.include(path, files.read(path));
        return edits.file(path);
    }
}
