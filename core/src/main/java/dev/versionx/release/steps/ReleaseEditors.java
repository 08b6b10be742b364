package dev.versionx.release.steps;

import dev.versionx.ecosystem.ReleaseSupport;
import dev.versionx.ecosystem.VersionSpan;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.plan.ReleaseEdit;
import dev.versionx.plan.Step;
import dev.versionx.release.changeset.Changeset;
import dev.versionx.release.changeset.PrereleaseModeFile;
import dev.versionx.step.EditHandler;
import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.workspace.Ecosystems;
import dev.versionx.workspace.PlannedEdits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The editors of versions, internal ranges, changelogs and changesets. */
public final class ReleaseEditors {
    /** Too few characters to name an address or a path, or to close a string. */
    private static final Pattern RANGE = Pattern.compile("[0-9A-Za-z .,^~<>=!|*+\\[\\]()-]*");

    private static final Pattern VERSION_TEXT = Pattern.compile("v?\\d[0-9A-Za-z.+!_-]*");
    private static final Pattern CHANGELOG_NAME = Pattern.compile("(?i)(changelog|changes|history)\\.md");

    public static final EditHandler<ReleaseEdit.SetVersion> VERSION = new EditHandler<>() {
        @Override
        public boolean accepts(ReleaseEdit.SetVersion step, Path root) {
            return rules(step.ecosystem(), step.path()).isPresent();
        }

        @Override
        public Optional<TextFile> edit(ReleaseEdit.SetVersion step, PlannedEdits files) {
            ReleaseSupport rules = rules(step.ecosystem(), step.path()).orElseThrow();
            if (!VERSION_TEXT.matcher(step.to()).matches()
                    || rules.parse(step.to()).isEmpty()) {
                throw PlannedEdits.unfit(step, UntrustedText.quote(step.to()) + " is no version");
            }
            return step.key() == null
                    ? files.file(step.path())
                    : replace(
                            step,
                            files,
                            rules,
                            Map.of(step.key(), new ReleaseEdit.RangeChange("", step.name(), step.from(), step.to())));
        }
    };

    public static final EditHandler<ReleaseEdit.SetRanges> RANGES = new EditHandler<>() {
        @Override
        public boolean accepts(ReleaseEdit.SetRanges step, Path root) {
            return rules(step.ecosystem(), step.path()).isPresent();
        }

        @Override
        public Optional<TextFile> edit(ReleaseEdit.SetRanges step, PlannedEdits files) {
            Map<String, ReleaseEdit.RangeChange> changes = new HashMap<>();
            for (ReleaseEdit.RangeChange change : step.changes()) {
                if (!RANGE.matcher(change.to()).matches()
                        || changes.put(key(change.section(), change.name()), change) != null) {
                    throw PlannedEdits.unfit(
                            step,
                            UntrustedText.quote(change.name()) + " cannot be set to "
                                    + UntrustedText.quote(change.to()));
                }
            }
            return replace(step, files, rules(step.ecosystem(), step.path()).orElseThrow(), changes);
        }
    };

    public static final EditHandler<ReleaseEdit.ReplaceVersion> EXTRA_FILE = new EditHandler<>() {
        @Override
        public boolean accepts(ReleaseEdit.ReplaceVersion step, Path root) {
            return ExtraVersionFiles.isNamed(root, step.path());
        }

        @Override
        public Optional<TextFile> edit(ReleaseEdit.ReplaceVersion step, PlannedEdits files) {
            Optional<TextFile> after = files.patched(step, Step.Action.MODIFY, step.patch());
            Pattern either = Pattern.compile(Stream.of(step.from(), step.to())
                    .sorted(Comparator.comparing(String::length).reversed())
                    .map(Pattern::quote)
                    .collect(Collectors.joining("|")));
            Function<TextFile, String> masked =
                    file -> either.matcher(file.text()).replaceAll("\0");
            if (!Stream.of(step.from(), step.to()).allMatch(VERSION_TEXT.asMatchPredicate())
                    || !after.map(masked).equals(files.file(step.path()).map(masked))) {
                throw PlannedEdits.unfit(step, "the patch changes more than the version");
            }
            return after;
        }
    };

    public static final EditHandler<ReleaseEdit.PatchChangelog> CHANGELOG = new EditHandler<>() {
        @Override
        public boolean accepts(ReleaseEdit.PatchChangelog step, Path root) {
            return CHANGELOG_NAME.matcher(FileSnapshot.fileName(step.path())).matches()
                    && isLinkedOnlyToProse(root, step.path());
        }

        @Override
        public Optional<TextFile> edit(ReleaseEdit.PatchChangelog step, PlannedEdits files) {
            return files.patched(step, step.action(), step.patch());
        }
    };

    public static final EditHandler<ReleaseEdit.PatchChangeset> CHANGESET = new EditHandler<>() {
        @Override
        public boolean accepts(ReleaseEdit.PatchChangeset step, Path root) {
            return (Changeset.isAt(step.path()) || step.path().equals(PrereleaseModeFile.FILE))
                    && !Files.isSymbolicLink(root.resolve(step.path()));
        }

        @Override
        public Optional<TextFile> edit(ReleaseEdit.PatchChangeset step, PlannedEdits files) {
            return files.patched(step, step.action(), step.patch());
        }
    };

    private ReleaseEditors() {}

    /** What a {@code set_version} step calls this place. */
    public static String key(VersionSpan spot) {
        return key(spot.section(), spot.name());
    }

    private static String key(String section, String name) {
        return section.isEmpty() ? name : section + "." + name;
    }

    private static Optional<ReleaseSupport> rules(String ecosystem, String path) {
        return Ecosystems.ALL.stream()
                .filter(candidate -> candidate.id().equals(ecosystem))
                .flatMap(found -> found.releasing().stream())
                .filter(rules -> rules.holdsVersions(path))
                .findFirst();
    }

    /** A changelog takes free text, which a link must not carry into a script. */
    private static boolean isLinkedOnlyToProse(Path root, String path) {
        try {
            return !Files.exists(root.resolve(path))
                    || root.resolve(path).toRealPath().toString().matches("(?is).*\\.md");
        } catch (IOException e) {
            throw VersionxException.io("follow " + path, e);
        }
    }

    private static Optional<TextFile> replace(
            Step.Edit step, PlannedEdits files, ReleaseSupport rules, Map<String, ReleaseEdit.RangeChange> changes) {
        TextFile file = files.file(step.path()).orElseThrow(() -> PlannedEdits.unfit(step, "there is no such file"));
        Map<String, VersionSpan> spots = new HashMap<>();
        rules.spots(file).forEach(spot -> spots.put(key(spot), spot));
        List<Splice> splices = new ArrayList<>();
        changes.forEach((key, change) -> {
            VersionSpan spot = spots.get(key);
            if (spot == null
                    || !spot.text().equals(change.from())
                    || !file.text().startsWith(spot.text(), spot.offset())) {
                throw PlannedEdits.unfit(
                        step, UntrustedText.quote(key) + " does not read " + UntrustedText.quote(change.from()));
            }
            splices.add(spot.replacedBy(change.to()));
        });
        return Optional.of(file.withText(Splice.applyAll(file.text(), splices)));
    }
}
