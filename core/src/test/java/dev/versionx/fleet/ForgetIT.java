package dev.versionx.fleet;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.Fleet;
import dev.versionx.PlanOptions;
import dev.versionx.Plans;
import dev.versionx.across.Reports;
import dev.versionx.error.ErrorCode;
import dev.versionx.testing.Estate;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ForgetIT {
    @Test
    void aDirectoryThatWasOnlyPlannedInIsNamedAndCanBeForgottenUntilItsNextPlan(@TempDir Path temporary) {
        Estate estate = new Estate(temporary).repository("lib", "").virtual("lib");
        estate.manifest("../trial", "trial", "").sh("../trial", "mkdir src");
        Path directory = estate.sandbox().root().resolveSibling("trial");
        Core trial = Core.open(estate.sandbox().context().withCwd(directory));
        trial.init(PlanOptions.apply());
        Core.open(estate.sandbox().context().withCwd(directory.resolveSibling("lib")))
                .init(PlanOptions.planOnly());
        Fleet fleet = estate.core().fleet(Selection.of("fleet"));

        assertThat(fleet.status().undeclared()).containsExactly("trial");
        assertThat(fleet.diff().undeclared()).containsExactly("trial");
        assertThat(fleet.configure("update.min_age", "1d", PlanOptions.planOnly())
                        .notes())
                .anyMatch(note -> note.contains("planned in: trial."));
        assertThat(fleet.check().notes()).anyMatch(note -> note.contains("planned in: trial."));
        assertFails(ErrorCode.INVALID_ARGUMENT, () -> fleet.forget(Path.of("../lib")), "is declared", "versionx.toml");
        assertFails(ErrorCode.NOT_FOUND, () -> fleet.forget(Path.of("../none/such")), "is not known");
        assertFails(ErrorCode.NOT_FOUND, () -> fleet.forget(Path.of("../trial/src")), "Did you mean " + directory);

        assertThat(fleet.forget(Path.of("../trial"))).isEqualTo(directory);

        assertThat(fleet.status().members()).map(Reports.Entry::name).containsExactly("lib");
        assertThat(Plans.open(estate.sandbox().context()).workspaces()).doesNotContain(directory);
        assertThat(trial.history(5)).hasSize(1);
        assertFails(ErrorCode.NOT_FOUND, () -> fleet.forget(directory), "already forgotten");

        trial.undo();
        assertThat(fleet.status().undeclared()).containsExactly("trial");
        estate.sh("..", "rm -r trial");
        assertThat(fleet.forget(Path.of("../trial"))).isEqualTo(directory);
    }
}
