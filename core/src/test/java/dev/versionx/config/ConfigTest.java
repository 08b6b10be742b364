package dev.versionx.config;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.versionx.Core;
import dev.versionx.PlanOptions;
import dev.versionx.error.ErrorCode;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.testing.Sandbox;
import dev.versionx.text.TextFile;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigTest {
    @Test
    void aBareWordIsTakenForTheListOrTheStringThatItsKeyNeeds() {
        assertThat(ConfigEdit.apply(TextFile.of(Config.FILE, ""), "update.ignore", "@acme/a"))
                .contains("[\"@acme/a\"]");
        assertThat(ConfigEdit.apply(TextFile.of(Config.FILE, ""), "runtimes.python", "3.10"))
                .contains("\"3.10\"");
    }

    private Sandbox sandbox;
    private Core core;

    @BeforeEach
    void setUp(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary).write("package.json", "{\"name\": \"app\"}");
        core = Core.open(sandbox.context());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "min_aeg = '3d'|versionx.toml:3:1|Did you mean min_age?",
                "min_age = 'soon'|versionx.toml:3:1|not a length of time",
                "ignore = ['a', 1]|versionx.toml:3:16|update.ignore[1] must be a string",
                "to = 'newest'|versionx.toml:3:1|one of patch, compatible, latest",
                "limits = { a = 'minor' }|versionx.toml:3:12|such as <19",
                "ignore = [|versionx.toml:3:11|Fix versionx.toml"
            })
    void aFaultHasItsFileLineAndColumn(String line, String place, String words) {
        sandbox.write("versionx.toml", "# ours\n[update]\n" + line);
        assertFails(ErrorCode.CONFIG_INVALID, core::config, place, words);
    }

    @Test
    void nearerFilesOverrideFartherOnesKeyByKey() {
        sandbox.write("../home/.config/versionx/config.toml", "[update]\nmin_age = '7d'\nto = 'patch'\nignore = ['a']");
        sandbox.write("versionx.toml", "[update]\nmin_age = 0\nignore = ['b']");
        Config.Update update = core.config().updates();
        assertThat(update.minimumAge()).isZero();
        assertThat(update.to()).isEqualTo(Target.PATCH);
        assertThat(update.ignore()).containsExactly("b");
    }

    @Test
    void anEditKeepsCommentsQuotesLineEndsAndTheMarkAndCanBeUndone() {
        String before = "\uFEFF# ours\r\n[update]\r\n\tmin_age = '3d'  # why\r\nignore = [\r\n  \"a\", # old\r\n]\r\n";
        sandbox.write("versionx.toml", before);
        Plan plan = core.configure("update.min_age", "1w", PlanOptions.apply());
        assertThat(plan.steps(Step.PatchConfig.class).get(0).changes())
                .containsExactly(new Step.Setting("update.min_age", "\"3d\"", "\"1w\""));
        assertThat(sandbox.read("versionx.toml")).isEqualTo(before.replace("3d", "1w"));
        core.configure("update.ignore", null, PlanOptions.apply());
        assertThat(core.config().updates().ignore()).isEmpty();
        core.apply(core.undo());
        core.apply(core.undo());
        assertThat(sandbox.read("versionx.toml")).isEqualTo(before);
    }

    @Test
    void settingAKeyCreatesTheFileAndItsTables() {
        core.configure("update.limits.\"@types/node\"", "<21", PlanOptions.apply());
        core.configure("update.ignore", "[\"a\", \"b\"]", PlanOptions.apply());
        assertThat(core.config().updates().limits()).containsExactly(entry("@types/node", new Limit("<21")));
        assertThat(core.config().updates().ignore()).containsExactly("a", "b");
    }

    @Test
    void anEditThatWouldBreakTheFileIsRefused() {
        assertFails(
                ErrorCode.INVALID_ARGUMENT,
                () -> core.configure("update.minage", "3d", PlanOptions.apply()),
                "Did you mean min_age?");
        assertFails(
                ErrorCode.INVALID_ARGUMENT, () -> core.configure("update..", "3d", PlanOptions.apply()), "update..");
        assertFails(ErrorCode.NOT_FOUND, () -> core.configure("update.to", null, PlanOptions.apply()), "update.to");
        assertThat(sandbox.files()).containsOnlyKeys("package.json");
    }

    @Test
    void aFaultyKeyCanBeRemovedOrSetRightAndThatCanBeUndone() {
        for (String line : new String[] {"min_aeg = '3d'", "min_age = 'soon'"}) {
            String text = "[update]\n" + line + "\n";
            sandbox.write("versionx.toml", text);
            core.configure("update." + line.substring(0, 7), line.contains("soon") ? "24h" : null, PlanOptions.apply());
            assertThat(core.config().updates().minimumAge()).hasHours(24);
            core.apply(core.undo());
            assertThat(sandbox.read("versionx.toml")).isEqualTo(text);
        }
    }

    @Test
    void initWritesAValidFileOnceAndUndoRemovesIt() {
        core.init(PlanOptions.apply());
        assertThat(sandbox.read("versionx.toml")).contains("package.json: npm, 1 package");
        assertThat(core.config().updates().minimumAge()).hasHours(24);
        assertThat(core.init(PlanOptions.planOnly()).steps()).isEmpty();
        core.apply(core.undo());
        assertThat(sandbox.files()).containsOnlyKeys("package.json");
    }
}
