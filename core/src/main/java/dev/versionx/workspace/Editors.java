package dev.versionx.workspace;

import dev.versionx.config.Config;
import dev.versionx.config.ConfigFile;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.plan.Step;
import dev.versionx.text.TextFile;
import dev.versionx.text.Untrusted;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/** The editors of manifests, lockfiles and versionx.toml. */
public final class Editors {
    private static final String MISSTATED = "the patch does not do what its list of changes says";

    public static final Editor<Step.SetDependency> DEPENDENCY = new Editor<>() {
        @Override
        public boolean accepts(Step.SetDependency step, Path root) {
            return Ecosystems.ofManifest(step.path()).isPresent();
        }

        @Override
        public Optional<TextFile> edit(Step.SetDependency step, Edits files) {
            return Optional.of(files.file(step.path())
                    .flatMap(manifest -> Ecosystems.ofManifest(step.path())
                            .flatMap(ecosystem -> ecosystem.edit(manifest, step))
                            .map(manifest::withText))
                    .orElseThrow(() -> Edits.unfit(
                            step,
                            Untrusted.quote(step.name()) + " cannot be set from " + Untrusted.quote(step.from())
                                    + " to " + Untrusted.quote(step.to()))));
        }
    };

    public static final Editor<Step.PatchLockfile> LOCKFILE = new Editor<>() {
        @Override
        public boolean accepts(Step.PatchLockfile step, Path root) {
            return Ecosystems.isLockfile(step.path());
        }

        @Override
        public Optional<TextFile> edit(Step.PatchLockfile step, Edits files) {
            Optional<TextFile> after = files.patched(step, step.action(), step.patch());
            if (!LockChanges.agree(step.changes(), files.file(step.path()), after, step.path())
                    || !LockChanges.haveTrueBumps(step.changes(), step.path())) {
                throw Edits.unfit(step, MISSTATED);
            }
            return after;
        }
    };

    public static final Editor<Step.PatchConfig> CONFIG = new Editor<>() {
        @Override
        public boolean accepts(Step.PatchConfig step, Path root) {
            return Snapshot.fileName(step.path()).equals(Config.FILE)
                    || step.path().equals(Config.USER_FILE);
        }

        @Override
        public Optional<TextFile> edit(Step.PatchConfig step, Edits files) {
            Optional<TextFile> after = files.patched(step, step.action(), step.patch());
            if (!step.changes().equals(Edits.settings(step.path(), files.file(step.path()), after))
                    || !files.file(step.path())
                            .map(ConfigFile::env)
                            .orElse(Map.of())
                            .equals(after.map(ConfigFile::env).orElse(Map.of()))) {
                throw Edits.unfit(step, MISSTATED);
            }
            return after;
        }
    };

    private Editors() {}
}
