package dev.versionx.release;

import dev.versionx.config.ReleaseConfig;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.error.ErrorCode;
import dev.versionx.release.changeset.Changeset;
import dev.versionx.release.changeset.PreMode;
import dev.versionx.release.decide.Versions;
import dev.versionx.release.history.History;
import dev.versionx.release.history.Revision;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What decides a release here.
 *
 * @param changesets those that no earlier prerelease has used
 * @param label the prerelease's, from the request or from the pre mode of changesets
 * @param byDefault whether commits count only because there are no changesets
 */
record Sources(
        List<Changeset> changesets,
        Optional<PreMode> mode,
        @Nullable String label,
        boolean usesCommits,
        boolean byDefault) {
    static Sources read(Snapshot files, Settings settings, @Nullable String pre) {
        ReleaseConfig.Source source = settings.config().source();
        if (source == ReleaseConfig.Source.COMMITS) {
            return new Sources(List.of(), Optional.empty(), pre, true, false);
        }
        List<Changeset> all = Changeset.all(files);
        Optional<PreMode> mode = PreMode.read(files);
        Optional<String> entered =
                mode.map(PreMode::label).map(label -> ReleaseRequest.requireLabel(label, ErrorCode.CONFIG_INVALID));

        boolean byDefault =
                source == null && all.isEmpty() && !settings.changesets().exists();
        return new Sources(
                all.stream()
                        .filter(changeset ->
                                mode.filter(state -> state.holdsBack(changeset)).isEmpty())
                        .toList(),
                mode,
                pre != null ? pre : entered.orElse(null),
                byDefault || source == ReleaseConfig.Source.BOTH,
                byDefault);
    }

    void fill(Grounds grounds, List<Unit> active, Standings standings, Snapshot files) {
        changesets.forEach(grounds::add);
        String spent = byDefault ? lastUseOfChangesets(standings.history()) : null;
        for (Unit unit : active) {
            Standing standing = standings.of(unit);
            boolean graduates = label == null
                    && standing.version().isPrerelease()
                    && !Versions.isPlaceholder(standing.version())
                    && (standing.wasReleased() || mode.isPresent() || grounds.isNeverTagged(unit));
            if (usesCommits) {
                grounds.addCommits(unit, graduates, spent);
            }
            if (graduates) {
                grounds.addGraduation(unit);
                // Pre mode has kept the changesets themselves.
                if (mode.isEmpty()) {
                    grounds.addPrereleaseEntries(unit, files);
                }
            }
        }
    }

    /** Without this, the plan straight after a release by changesets would release what they had passed over. */
    private static @Nullable String lastUseOfChangesets(History history) {
        return history.revisions().stream()
                .filter(revision -> revision.touches().stream()
                        .anyMatch(touch -> touch.status() == 'D' && Changeset.isAt(touch.path())))
                .map(Revision::id)
                .findFirst()
                .orElse(null);
    }
}
