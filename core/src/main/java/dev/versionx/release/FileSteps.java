package dev.versionx.release;

import dev.versionx.config.Config;
import dev.versionx.ecosystem.Releasable;
import dev.versionx.ecosystem.Releasing;
import dev.versionx.ecosystem.SemVer;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.ecosystem.Spot;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.plan.ReleaseEdit;
import dev.versionx.plan.Step;
import dev.versionx.release.changeset.Changeset;
import dev.versionx.release.changeset.PreMode;
import dev.versionx.release.decide.Level;
import dev.versionx.release.steps.ReleaseEditors;
import dev.versionx.text.Patch;
import dev.versionx.text.TextFile;
import dev.versionx.text.Untrusted;
import dev.versionx.workspace.Edits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The edits of a release. */
final class FileSteps {
    private static final Pattern MARKED = Pattern.compile(
            "(?m)(?:x-release-please|versionx)-start-version(?s:.*?)(?:x-release-please|versionx)-end|^.*(?:x-release-please|versionx)-version.*$");

    private final Inventory inventory;
    private final Settings settings;
    private final Snapshot files;
    private final Edits edits;

    /** {@code edits} must see what is read through {@code files} from now on. */
    FileSteps(Inventory inventory, Settings settings, Snapshot files, Edits edits) {
        this.inventory = inventory;
        this.settings = settings;
        this.files = files;
        this.edits = edits;
    }

    /** Of packages that share a version, the first one's step writes it. */
    void setVersions(List<Released> releases) {
        Set<Spot> written = new HashSet<>();
        for (Released release : releases) {
            Unit unit = release.unit();
            Spot spot = unit.source().version();
            Level level = release.decision().level();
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
                                    from.map(old -> level.max(Level.between(
                                                    old, release.decision().version())))
                                            .orElse(level)
                                            .bump(),
                                    release.reasons())
                            .described(),
                    ReleaseEditors.VERSION);
        }
    }

    void setRanges(Map<Spot, String> ranges) {
        Map<String, String> ecosystems = new HashMap<>();
        Set<Spot> versions = new HashSet<>();
        for (Unit unit : inventory.all()) {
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

    void relock(List<Released> releases, Map<Spot, String> ranges) {
        Map<String, String> versions = new HashMap<>();
        releases.forEach(release -> versions.put(release.unit().source().manifest(), release.to()));
        Map<String, List<Releasable>> packages = inventory.all().stream()
                .collect(Collectors.groupingBy(Unit::ecosystem, Collectors.mapping(Unit::source, Collectors.toList())));
        Set<String> projects = new HashSet<>();
        for (Unit unit : inventory.all()) {
            if (projects.add(unit.project().manifest())) {
                Releasing.Moves moves =
                        new Releasing.Moves(packages.getOrDefault(unit.ecosystem(), List.of()), versions, ranges);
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

    void replaceInExtraFiles(List<Released> releases) {
        List<String> common = settings.config().extraFiles();
        if (!common.isEmpty()
                && releases.stream()
                                .map(release -> release.from() + " " + release.to())
                                .distinct()
                                .count()
                        > 1) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    Config.FILE
                            + ": release.extra_files needs one version for all packages, and this release has several",
                    "Move it to [release.packages.NAME].");
        }
        Set<List<String>> done = new HashSet<>();
        for (Released release : releases) {
            Stream.concat(common.stream(), settings.of(release.unit()).extraFiles().stream())
                    .map(path -> Snapshot.join(".", path))
                    .filter(path -> !release.from().equals(release.to()) && done.add(List.of(path, release.from())))
                    .forEach(path -> replaceIn(path, release));
        }
    }

    /** Where the file has markers, only the marked lines count. */
    private void replaceIn(String path, Released release) {
        String text = (Snapshot.isInside(path) ? read(path) : Optional.<TextFile>empty())
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.CONFIG_INVALID,
                        Config.FILE + ": the extra file " + Untrusted.quote(path) + " is not in the workspace",
                        "Give its path from the top of the workspace."))
                .text();
        Spot spot = release.unit().source().version();
        String from = spot == null ? release.from() : spot.text();
        Pattern old = Pattern.compile("(?<!\\d)(?<!\\d\\.)" + Pattern.quote(from) + "(?!\\.?\\d)");
        UnaryOperator<String> raise = part -> old.matcher(part).replaceAll(Matcher.quoteReplacement(release.to()));
        String raised = MARKED.matcher(text).find()
                ? MARKED.matcher(text).replaceAll(marked -> Matcher.quoteReplacement(raise.apply(marked.group())))
                : raise.apply(text);
        if (raised.equals(text)) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    path + " does not hold " + from + ", the version of "
                            + release.unit().id(),
                    "Write that version there, or take the file out of extra_files.");
        }
        edits.add(
                ReleaseEdit.ReplaceVersion.of(path, release.unit().id(), from, release.to(), edits.patch(path, raised)),
                ReleaseEditors.EXTRA_FILE);
    }

    /** A package that has nothing of its own to say gets no new changelog, unless only that would record its version. */
    void writeChangelogs(List<Released> releases, String date) {
        for (Released release : releases) {
            Unit unit = release.unit();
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

    void consume(List<Changeset> used, Optional<PreMode> mode) {
        if (mode.isEmpty() || mode.get().label() == null) {
            Stream.concat(used.stream().map(Changeset::file), mode.map(PreMode::file).stream())
                    .forEach(file -> change(file, Step.Action.DELETE, ""));
        } else if (mode.get().used() == null) {
            for (Changeset changeset : used) {
                String shelved =
                        PreMode.SHELF + "/" + Snapshot.fileName(changeset.file().name());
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
