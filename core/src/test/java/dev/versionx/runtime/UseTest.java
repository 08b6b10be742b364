package dev.versionx.runtime;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.PlanOptions;
import dev.versionx.Runtimes;
import dev.versionx.SyncOptions;
import dev.versionx.error.ErrorCode;
import dev.versionx.json.Json;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Root;
import dev.versionx.runtime.install.UseRequest;
import dev.versionx.runtime.pin.Toolset;
import dev.versionx.testing.Forgery;
import dev.versionx.text.Patch;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class UseTest extends RuntimeCase {
    @BeforeEach
    void publish() {
        mirror.node("20.1.0", "Iron").node("22.1.0", "");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        .tool-versions|nodejs   20 18  # why~jq system~|nodejs   22  # why~jq system~
        .tool-versions|jq system|jq system~nodejs 22~
        .nvmrc|# why~v20|# why~22
        mise.toml|[tools]~node = '20' # why~|[tools]~node = '22' # why~
        .rtx.toml|[tools]~nodejs = { version = 20, a = 'b' }~|[tools]~nodejs = { version = "22", a = 'b' }~
        versionx.toml|[runtimes]~node = ['20', '18']~|[runtimes]~node = "22"~
        versionx.toml|[update]~min_age = '1d'~|[update]~min_age = '1d'~~[runtimes]~node = "22"~
        """)
    void onlyTheVersionsBytesChangeAndUndoGivesThemBack(String name, String before, String after) {
        box.write(name, before.replace('~', '\n'));
        Map<String, String> files = box.files();
        use("node@22");
        assertThat(box.read(name)).isEqualTo(after.replace('~', '\n'));
        assertThat(run("node")).isEqualTo("v22.1.0");
        core().undo(null, PlanOptions.apply());
        assertThat(box.files()).isEqualTo(files);
        assertThat(folder("node")).isEmpty();
    }

    @Test
    void undoKeepsARuntimeThatAnotherProjectHasComeToUse() {
        use("node@22");
        box.write("../other/.nvmrc", "22\n");
        Toolset.of(box.context().withCwd(box.root().resolveSibling("other")));

        core().undo(null, PlanOptions.apply());

        assertThat(folder("node")).contains("22.1.0");
    }

    @Test
    void aLocalPinStaysOutOfTheLockSoThatAFrozenSyncPassesWithoutIt() {
        box.write("versionx.toml", "[runtimes]\nnode = '20'\n")
                .write("versionx.local.toml", "[runtimes]\nnode = '22'\n");
        core().sync(SyncOptions.apply());
        assertThat(run("node")).isEqualTo("v22.1.0");
        assertThat(box.read("versionx.lock")).contains("versionx.toml").doesNotContain("local");

        box.run("rm", "versionx.local.toml");

        assertThat(core().sync(SyncOptions.planOnly().frozen()).steps()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aFileFromWindowsKeepsItsForm(String charset) {
        box.write(".tool-versions", "\uFEFFnode 20\r\njq system\r\n".getBytes(Charset.forName(charset)));
        use("node@22");
        assertThat(box.root().resolve(".tool-versions"))
                .hasBinaryContent("\uFEFFnode 22\r\njq system\r\n".getBytes(Charset.forName(charset)));
    }

    @Test
    void aNewFileTakesSeveralVersionsOrTheExactOneAndLosesThemAgain() {
        use("node@22", "node@lts");
        assertThat(box.read("versionx.toml")).isEqualTo("[runtimes]\nnode = [\"22\", \"lts\"]\n");
        runtimes().use(UseRequest.of("node", "20").exactly(), PlanOptions.apply());
        assertThat(box.read("versionx.toml")).contains("node = \"20.1.0\"");
        assertThat(box.read("versionx.lock")).containsOnlyOnce("[[runtime]]");
        runtimes().use(new UseRequest(List.of(), List.of("node"), false, null, false), PlanOptions.apply());
        assertThat(box.read("versionx.toml") + box.read("versionx.lock")).doesNotContain("node");
    }

    @Test
    void theHomeDirectoryIsNoProjectAndEverythingWorksThere() {
        Runtimes home = Runtimes.open(box.context().withCwd(box.home()));
        Plan plan = home.use(UseRequest.of("node@22").globally(), PlanOptions.planOnly());
        assertThat(plan.root()).isEqualTo(Root.CONFIG);
        assertThat(plan.toJson()).doesNotContain(box.home().toString());
        core().apply(plan);
        assertThat(run("node")).isEqualTo("v22.1.0");
        assertThat(home.install(List.of("node@20"), false, PlanOptions.apply()).root())
                .isEqualTo(Root.DATA);
        assertThat(home.prune(List.of(), PlanOptions.apply()).summary()).isEqualTo("Uninstall node 20.1.0");
        core().undo(plan.id().hex(), PlanOptions.apply());
        assertThat(box.home().resolve(".config/versionx/config.toml")).doesNotExist();
        assertThat(folder("node")).isEmpty();
        assertThat(box.files()).isEmpty();
    }

    @Test
    void aForgedPatchCannotDoMoreThanItsPinsSay() {
        box.write("mise.toml", "[tools]\nnode = '20'\n");
        Plan plan = runtimes().use(UseRequest.of("node@22"), PlanOptions.planOnly());
        JsonNode patch = Json.MAPPER.valueToTree(
                Patch.between(box.read("mise.toml"), "[tools]\nnode = '22'\n[env]\nA = 'b'\n", 1));
        assertFails(
                ErrorCode.PLAN_INVALID,
                () -> core().apply(
                                Forgery.of(plan, json -> Forgery.step(json, 0).set("patch", patch))),
                "does not do what");
        assertFails(
                ErrorCode.PLAN_INVALID,
                () -> core().apply(Forgery.of(plan, json -> json.put("root", "home"))),
                "no step for the home directory");
    }

    @Test
    void pruneKeepsWhatOtherProjectsUse() {
        box.write("../other/.nvmrc", "20\n");
        Runtimes.open(box.context().withCwd(box.root().resolveSibling("other")))
                .install(List.of(), false, PlanOptions.apply());
        install("node@22");
        assertFails(
                ErrorCode.INVALID_ARGUMENT,
                () -> runtimes().uninstall(List.of("node"), false, PlanOptions.apply()),
                "20.1.0, 22.1.0");
        runtimes().prune(List.of(), PlanOptions.apply());
        assertThat(folder("node")).containsExactly("20.1.0");
    }
}
