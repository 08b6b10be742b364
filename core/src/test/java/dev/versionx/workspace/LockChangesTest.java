package dev.versionx.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.plan.Bump;
import dev.versionx.plan.LockChange;
import dev.versionx.plan.Step;
import dev.versionx.step.ManifestEditHandlers;
import dev.versionx.testing.Sandbox;
import dev.versionx.text.TextFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LockChangesTest {
    private static final String LOCKFILE = "package-lock.json";
    private static final String BEFORE = lockfile("2.1.0", "4.1.2", "2.4.2");
    private static final String AFTER = lockfile("2.1.3", "6.0.1", "4.1.2");

    private static final List<LockChange> DIRECT = List.of(
            new LockChange("chalk", "4.1.2", "6.0.1", Bump.MAJOR),
            new LockChange("chalk", "2.4.2", null, null),
            new LockChange("ms", "2.1.0", "2.1.3", Bump.PATCH));

    @Test
    void aDirectDependencyShowsItsOwnMoveBesideNestedCopies(@TempDir Path temporary) {
        Sandbox sandbox = new Sandbox(temporary)
                .write("package.json", "{\"dependencies\": {\"ms\": \"*\", \"chalk\": \"*\", \"other\": \"*\"}}")
                .write(LOCKFILE, BEFORE);
        Workspace workspace = new Workspace(sandbox.context(), sandbox.root(), null);
        PlannedEdits edits = new PlannedEdits(workspace.filesRead());
        edits.setLockfile(LOCKFILE, AFTER);

        edits.showDirectMoves(workspace.projects());

        Step.PatchLockfile step = (Step.PatchLockfile) edits.steps().get(0);
        assertThat(step.changes()).isEqualTo(DIRECT);
        PlannedEdits applied = new PlannedEdits(workspace.filesRead());
        applied.add(step, ManifestEditHandlers.LOCKFILE);
        applied.add(step.reversed(), ManifestEditHandlers.LOCKFILE);
        assertThat(applied.file(LOCKFILE).orElseThrow().text()).isEqualTo(BEFORE);
    }

    @Test
    void aListThatHidesOrInventsAVersionDoesNotAgreeWithThePatch() {
        assertThat(agrees(DIRECT)).isTrue();
        assertThat(agrees(DIRECT.subList(1, 3))).isFalse();
        assertThat(agrees(List.of(DIRECT.get(0), DIRECT.get(2)))).isFalse();
        for (LockChange invented : List.of(
                new LockChange("other", "1.0.0", null, null),
                new LockChange("other", null, "1.0.0", null),
                new LockChange("other", "1.0.0", "1.0.0", null),
                new LockChange("other", "1.0.0", "1.0.1", Bump.PATCH),
                new LockChange("ms", "2.1.3", "2.1.0", Bump.PATCH))) {
            assertThat(agrees(List.of(DIRECT.get(0), DIRECT.get(1), DIRECT.get(2), invented)))
                    .as(invented.toString())
                    .isFalse();
        }
    }

    private static boolean agrees(List<LockChange> changes) {
        return LockChanges.agree(
                changes,
                Optional.of(TextFile.of(LOCKFILE, BEFORE)),
                Optional.of(TextFile.of(LOCKFILE, AFTER)),
                LOCKFILE);
    }

    private static String lockfile(String ms, String chalk, String nestedChalk) {
        return """
                {"lockfileVersion": 3, "packages": {
                  "": {"dependencies": {"ms": "*", "chalk": "*", "other": "*"}},
                  "node_modules/ms": {"version": "%s"},
                  "node_modules/chalk": {"version": "%s"},
                  "node_modules/other": {"version": "1.0.0"},
                  "node_modules/other/node_modules/ms": {"version": "2.1.3"},
                  "node_modules/other/node_modules/chalk": {"version": "%s"}}}
                """.formatted(ms, chalk, nestedChalk);
    }
}
