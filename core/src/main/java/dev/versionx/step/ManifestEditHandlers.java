package dev.versionx.step;

import dev.versionx.config.Config;
import dev.versionx.config.ConfigFile;
import dev.versionx.files.FileSnapshot;
import dev.versionx.plan.Step;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.workspace.Ecosystems;
import dev.versionx.workspace.LockChanges;
import dev.versionx.workspace.PlannedEdits;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/** The editors of manifests, lockfiles and versionx.toml. */
public final class ManifestEditHandlers {
    private static final String MISSTATED = "the patch does not do what its list of changes says";

    public static final EditHandler<Step.SetDependency> DEPENDENCY = new EditHandler<>() {
        @Override
        public boolean accepts(Step.SetDependency step, Path root) {
            return !Ecosystems.reading(step.path()).isEmpty();
        }

        @Override
        public Optional<TextFile> edit(Step.SetDependency step, PlannedEdits files) {
            return Optional.of(files.file(step.path())
                    .flatMap(manifest -> Ecosystems.reading(step.path()).stream()
                            .flatMap(ecosystem -> ecosystem.edit(manifest, step).stream())
                            .findFirst()
                            .map(manifest::withText))
                    .orElseThrow(() -> PlannedEdits.unfit(
                            step,
                            UntrustedText.quote(step.name()) + " cannot be set from " + UntrustedText.quote(step.from())
                                    + " to " + UntrustedText.quote(step.to()))));
        }
    };

    public static final EditHandler<Step.PatchLockfile> LOCKFILE = new EditHandler<>() {
        @Override
        public boolean accepts(Step.PatchLockfile step, Path root) {
            return Ecosystems.isLockfile(step.path());
        }

        @Override
        public Optional<TextFile> edit(Step.PatchLockfile step, PlannedEdits files) {
            Optional<TextFile> after = files.patched(step, step.action(), step.patch());
            if (!LockChanges.agree(step.changes(), files.file(step.path()), after, step.path())
                    || !LockChanges.haveTrueBumps(step.changes(), step.path())) {
                throw PlannedEdits.unfit(step, MISSTATED);
            }
            return after;
        }
    };

    public static final EditHandler<Step.PatchConfig> CONFIG = new EditHandler<>() {
        @Override
        public boolean accepts(Step.PatchConfig step, Path root) {
            return FileSnapshot.fileName(step.path()).equals(Config.FILE)
                    || step.path().equals(Config.USER_FILE);
        }

        @Override
        public Optional<TextFile> edit(Step.PatchConfig step, PlannedEdits files) {
            Optional<TextFile> after = files.patched(step, step.action(), step.patch());
            if (!step.changes().equals(PlannedEdits.settings(step.path(), files.file(step.path()), after))
                    || !files.file(step.path())
                            .map(ConfigFile::env)
                            .orElse(Map.of())
                            .equals(after.map(ConfigFile::env).orElse(Map.of()))) {
                throw PlannedEdits.unfit(step, MISSTATED);
            }
            return after;
        }
    };

    private ManifestEditHandlers() {}
}
