package dev.versionx.release;

import dev.versionx.config.Config;
import dev.versionx.ecosystem.VersionSpan;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.json.JsonDocument;
import dev.versionx.plan.ReleaseEdit;
import dev.versionx.release.steps.ExtraVersionFiles;
import dev.versionx.release.steps.ReleaseEditors;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.workspace.PlannedEdits;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Plans the new version in the extra files of versionx.toml and of release-please's config. */
final class ExtraFilePlanner {
    private static final Pattern MARKED = Pattern.compile(
            "(?m)(?:x-release-please|versionx)-start-version(?s:.*?)(?:x-release-please|versionx)-end|^.*(?:x-release-please|versionx)-version.*$");

    private final ReleaseSettings settings;
    private final FileSnapshot files;
    private final PlannedEdits edits;
    private final Set<List<String>> done = new HashSet<>();

    ExtraFilePlanner(ReleaseSettings settings, FileSnapshot files, PlannedEdits edits) {
        this.settings = settings;
        this.files = files;
        this.edits = edits;
    }

    /** It gives the plan's notes. */
    List<String> replace(List<PackageReleaseEntry> releases) {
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
        Optional<JsonDocument> inherited =
                files.read(ExtraVersionFiles.RELEASE_PLEASE).map(JsonDocument::parse);
        List<String> notes = new ArrayList<>();
        for (PackageReleaseEntry release : releases.stream()
                .filter(each -> !written(each).equals(each.to()))
                .toList()) {
            for (String path : Stream.concat(common.stream(), settings.of(release.unit()).extraFiles().stream())
                    .toList()) {
                if (!replaceIn(FileSnapshot.join(".", path), release, false)) {
                    throw new VersionxException(
                            ErrorCode.CONFIG_INVALID,
                            Config.FILE + ": the workspace has no extra file " + UntrustedText.quote(path)
                                    + " that holds " + written(release),
                            "Give its path from the top of the workspace, and write the version of "
                                    + release.unit().id() + " there.");
                }
            }
            for (String path : inherited
                    .map(json -> ExtraVersionFiles.ofReleasePlease(
                            json, release.unit().source().directory()))
                    .orElse(List.of())) {
                if (!replaceIn(path, release, true)) {
                    notes.add(UntrustedText.quote(path) + " of " + ExtraVersionFiles.RELEASE_PLEASE
                            + " is left alone: no marked line holds " + written(release)
                            + ". Mark one, or name the file in release.extra_files.");
                }
            }
        }
        return notes;
    }

    private static String written(PackageReleaseEntry release) {
        VersionSpan spot = release.unit().source().version();
        return spot == null ? release.from() : spot.text();
    }

    /** Where the file has markers, only the marked lines count. It says whether the file holds the version. */
    private boolean replaceIn(String path, PackageReleaseEntry release, boolean needsMarkers) {
        String from = written(release);
        if (!FileSnapshot.isInside(path) || !done.add(List.of(path, from))) {
            return FileSnapshot.isInside(path);
        }
        edits.include(path, files.read(path));
        String text = edits.file(path).map(TextFile::text).orElse("");
        Pattern old = Pattern.compile("(?<!\\d)(?<!\\d\\.)" + Pattern.quote(from) + "(?!\\.?\\d)");
        UnaryOperator<String> raise = part -> old.matcher(part).replaceAll(Matcher.quoteReplacement(release.to()));
        String raised = needsMarkers || MARKED.matcher(text).find()
                ? MARKED.matcher(text).replaceAll(marked -> Matcher.quoteReplacement(raise.apply(marked.group())))
                : raise.apply(text);
        if (!raised.equals(text)) {
            edits.add(
                    ReleaseEdit.ReplaceVersion.of(
                            path, release.unit().id(), from, release.to(), edits.patch(path, raised)),
                    ReleaseEditors.EXTRA_FILE);
        }
        return !raised.equals(text);
    }
}
