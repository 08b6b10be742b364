package dev.versionx.release;

import dev.versionx.config.ReleaseConfig;
import dev.versionx.error.ErrorCode;
import dev.versionx.files.FileSnapshot;
import dev.versionx.git.CommitChanges;
import dev.versionx.git.CommitHistory;
import dev.versionx.release.changeset.Changeset;
import dev.versionx.release.changeset.PrereleaseModeFile;
import dev.versionx.release.decide.VersionIncrements;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The sources from which a release's bumps are taken: changesets, commits, or both.
 *
 * @param changesets those that no earlier prerelease has used
 * @param label the prerelease's, from the request or from the pre mode of changesets
 * @param byDefault whether commits count only because there are no changesets
 */
record ReleaseInputs(
        List<Changeset> changesets,
        Optional<PrereleaseModeFile> mode,
        @Nullable String label,
        boolean usesCommits,
        boolean byDefault) {
    static ReleaseInputs read(FileSnapshot files, ReleaseSettings settings, @Nullable String pre) {
        ReleaseConfig.Source source = settings.config().source();
        if (source == ReleaseConfig.Source.COMMITS) {
            return new ReleaseInputs(List.of(), Optional.empty(), pre, true, false);
        }
        List<Changeset> all = Changeset.all(files);
        Optional<PrereleaseModeFile> mode = PrereleaseModeFile.read(files);
        Optional<String> entered = mode.map(PrereleaseModeFile::label)
                .map(label -> ReleaseRequest.requireLabel(label, ErrorCode.CONFIG_INVALID));

        boolean byDefault =
                source == null && all.isEmpty() && !settings.changesets().exists();
        return new ReleaseInputs(
                all.stream()
                        .filter(changeset ->
                                mode.filter(state -> state.holdsBack(changeset)).isEmpty())
                        .toList(),
                mode,
                pre != null ? pre : entered.orElse(null),
                byDefault || source == ReleaseConfig.Source.BOTH,
                byDefault);
    }

    void fill(ReleaseTriggers triggers, List<ReleaseUnit> active, ReleaseBaselines baselines, FileSnapshot files) {
        changesets.forEach(triggers::add);
        String spent = byDefault ? lastUseOfChangesets(baselines.history()) : null;
        for (ReleaseUnit unit : active) {
            ReleaseBaseline baseline = baselines.of(unit);
            boolean graduates = label == null
                    && baseline.version().isPrerelease()
                    && !VersionIncrements.isPlaceholder(baseline.version())
                    && (baseline.wasReleased() || mode.isPresent() || triggers.isNeverTagged(unit));
            if (usesCommits) {
                triggers.addCommits(unit, graduates, spent);
            }
            if (graduates) {
                triggers.addGraduation(unit);
                // Pre mode has kept the changesets themselves.
                if (mode.isEmpty()) {
                    triggers.addPrereleaseEntries(unit, files);
                }
            }
        }
    }

    /** Without this, the plan straight after a release by changesets would release what they had passed over. */
    private static @Nullable String lastUseOfChangesets(CommitHistory history) {
        return history.revisions().stream()
                .filter(revision -> revision.touches().stream()
                        .anyMatch(touch -> touch.status() == 'D' && Changeset.isAt(touch.path())))
                .map(CommitChanges::id)
                .findFirst()
                .orElse(null);
    }
}
