package dev.versionx.runtime;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.PlanOptions;
import dev.versionx.Plugins;
import dev.versionx.Runtimes;
import dev.versionx.error.ErrorCode;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Signing;
import dev.versionx.runtime.pin.DirectoryPins;
import dev.versionx.runtime.pin.Pin;
import dev.versionx.runtime.pin.Toolset;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** asdf's contract and rtx's additions, callback by callback. */
class ScriptPluginIT extends PluginCase {
    @Test
    void aPluginListsDownloadsAndInstallsAndItsPlanSaysThatNothingIsVerified() {
        link();

        Plan plan = use("demo@1.2");

        assertThat(step(plan).signing()).isEqualTo(Signing.UNVERIFIED);
        assertThat(run("demo")).isEqualTo("version 1.2.9");
        assertThat(log()).containsExactly("list-all", "download", "install");
        assertThat(data().resolve("downloads/demo")).isEmptyDirectory();
    }

    @Test
    void aPlanNamesNoMirrorSinceScriptsDoNotUseOne() {
        box.env().put("VERSIONX_DEMO_MIRROR", "http://127.0.0.1:1/demo");
        link();

        assertThat(step(planInstall("demo@1.2")).mirror()).isNull();
    }

    @Test
    void scriptsGetAsdfsAndRtxsVariablesAndTheRefAsItWasWritten() {
        script("download", "env > \"$HOME/env\"; echo x > \"$RTX_DOWNLOAD_PATH/what\"");
        link();
        box.write(".rtx.toml", "[tools]\ndemo = { version = 'ref:feature/x', virtual-env = '.venv' }\n");

        install();

        Path installed = data().resolve("installs/demo/ref-feature-x");
        assertThat(box.read(box.home().resolve("env").toString()).lines())
                .contains(
                        "ASDF_INSTALL_TYPE=ref",
                        "ASDF_INSTALL_VERSION=feature/x",
                        "ASDF_INSTALL_PATH=" + installed,
                        "RTX_INSTALL_PATH=" + installed,
                        "ASDF_PLUGIN_PATH=" + data().resolve("plugins/demo"),
                        "RTX_TOOL_OPTS__VIRTUAL_ENV=.venv",
                        "RTX_PROJECT_ROOT=" + box.root(),
                        "ASDF_CONCURRENCY=" + box.context().jobs());
    }

    @Test
    void theListIsKeptForADayAndAskedAgainForAVersionThatItLacks() {
        box.write("../home/versions", "1.0.0");
        script("list-all", "cat \"$HOME/versions\"");
        link();
        runtimes().available("demo");
        box.write("../home/versions", "1.0.0 1.1.0");

        assertThat(runtimes().available("demo").versions()).containsExactly("1.0.0");
        assertThat(step(planInstall("demo@1.1")).version()).isEqualTo("1.1.0");

        box.write("../home/versions", "1.0.0 1.1.0 1.2.0");
        Context later = box.context().withClock(Clock.offset(Clock.systemUTC(), Duration.ofHours(25)));
        assertThat(Runtimes.open(later.withOffline(true)).available("demo").latest())
                .isEqualTo("1.1.0");
        assertThat(Runtimes.open(later).available("demo").latest()).isEqualTo("1.2.0");
    }

    @Test
    void latestStableAndAliasesDecideAndAFailingLatestStableFallsBackToTheList() {
        script("latest-stable", "[ -z \"$1\" ] && echo 1.2.9");
        script("list-aliases", "echo 'lts/old 1.0'");
        link();

        assertThat(step(planInstall("demo@latest")).version()).isEqualTo("1.2.9");
        assertThat(step(planInstall("demo@latest:1")).version()).isEqualTo("1.20.0");
        assertThat(step(planInstall("demo@lts/old")).version()).isEqualTo("1.0.0");
    }

    @Test
    void anUnknownVersionListsTheNearestUnlessItIsOlderThanTheWholeList() {
        link();

        assertFails(ErrorCode.NOT_FOUND, () -> planInstall("demo@1.3.0"), "1.2.9", "1.20.0");
        assertThat(step(planInstall("demo@0.9.0")).version()).isEqualTo("0.9.0");
    }

    @Test
    void execEnvIsSourcedOnceLeavesTheUsersValuesAndDoublesNothing() {
        script("list-bin-paths", "echo bin tools");
        script("exec-env", """
                echo noise
                export DEMO_HOME="${DEMO_HOME:-$ASDF_INSTALL_PATH}" DEMO_LINES=$'a\\nb' DEMO_PATH="$ASDF_INSTALL_PATH/lib:${DEMO_PATH:-}"
                export PATH="$ASDF_INSTALL_PATH/more:$PATH"
                """);
        link();
        use("demo@2.0.0");
        Path top = data().resolve("installs/demo/2.0.0");

        Toolset active = runtimes().active(List.of());

        assertThat(active.env())
                .isEqualTo(Map.of("DEMO_HOME", top.toString(), "DEMO_LINES", "a\nb", "DEMO_PATH", top + "/lib:"));
        assertThat(active.binPaths()).containsExactly(top.resolve("more"), top.resolve("bin"), top.resolve("tools"));
        assertThat(log()).containsOnlyOnce("exec-env", "list-bin-paths");
        assertThat(Toolset.of(box.context().withEnv(active.environment())).environment())
                .containsAllEntriesOf(active.env());
        box.env().put("DEMO_HOME", "mine");
        assertThat(runtimes().active(List.of()).environment()).containsEntry("DEMO_HOME", "mine");
    }

    @Test
    void execPathRedirectsAProgramAndThePluginsOwnShimsComeFirst() {
        script("exec-path", "[ \"$2 $3\" = 'demo bin/demo' ] && echo libexec/real");
        script("../shims/helper", "echo shim");
        link();
        use("demo@2.0.0");
        Path real = data().resolve("installs/demo/2.0.0/libexec/real");
        box.write(real.toString(), "#!/bin/sh\necho redirected\n");
        assertThat(real.toFile().setExecutable(true)).isTrue();

        assertThat(run("demo")).isEqualTo("redirected");
        assertThat(run("helper")).isEqualTo("shim");
    }

    @Test
    void twoPluginsShareALegacyFileAndANearerPinSparesAFileThatCannotBeParsed() {
        script("list-legacy-filenames", "echo main.demo");
        script(
                "parse-legacy-file",
                "grep \"^$ASDF_PLUGIN_NAME \" \"$1\" > /dev/null && sed -n \"s/^$ASDF_PLUGIN_NAME //p\" \"$1\"");
        link();
        plugins().link(List.of("other", repository.toString()), false, PlanOptions.apply());
        box.write("main.demo", "demo 1.2\nother 2\n");

        assertThat(DirectoryPins.of(box.context()).active()).map(Pin::toString).containsExactly("demo@1.2", "other@2");

        box.write("main.demo", "other 2\n");
        assertFails(
                ErrorCode.CONFIG_INVALID, () -> DirectoryPins.of(box.context()), "main.demo", "bin/parse-legacy-file");
        box.write(".tool-versions", "demo 1\n");
        assertThat(DirectoryPins.of(box.context()).active()).map(Pin::toString).containsExactly("demo@1", "other@2");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            download | seq 5000; echo no route >&2; exit 7                      | no route
            install  | mkdir $ASDF_INSTALL_PATH/bin; seq 5000; echo oops; false | oops
            install  | true                                                     | installed nothing
            """)
    void aFailingScriptLeavesNothingAndNamesTheCause(String name, String body, String cause) {
        script(name, body);
        link();

        assertFails(ErrorCode.TOOL_FAILED, () -> use("demo@2.0.0"), "bin/" + name, cause);

        assertThat(folder("demo")).isEmpty();
        assertThat(box.files()).isEmpty();
    }

    @Test
    void anEmptyListIsAnErrorThatIsNotKeptAndStopsNoExactVersion() {
        script("list-all", "true");
        link();

        assertFails(ErrorCode.TOOL_FAILED, () -> runtimes().available("demo"), "printed no version");
        install("demo@2.0.0");

        assertThat(log()).containsExactly("list-all", "list-all", "download", "install");
    }

    @Test
    void uninstallHelpAndExtensionCommandsRun() {
        script("uninstall", "echo \"$ASDF_INSTALL_VERSION\" >> \"$HOME/log\"");
        script("help.overview", "echo A demo");
        script("help.deps", "echo curl");
        box.write(
                repository.resolve("lib/commands/command-say.bash").toString(),
                "echo \"${ASDF_CMD_FILE##*/} $*\"; exit 3\n");
        link();
        install("demo@2.0.0");

        runtimes().uninstall(List.of("demo@2.0.0"), false, PlanOptions.apply());

        assertThat(log()).endsWith("uninstall", "2.0.0");
        assertThat(plugins().help("demo")).isEqualTo("A demo\n\ndeps:\ncurl\n");
        assertThat(plugins().run("demo", List.of("say", "it")))
                .isEqualTo(new Command.Result(3, "command-say.bash it\n", ""));
    }

    @Test
    void aTrialInstallsNothingThatStays() {
        link();

        Plugins.Trial trial = plugins().test("demo");

        assertThat(List.of(trial.versions(), trial.version(), trial.programs()))
                .containsExactly(5, "2.0.0", List.of("demo"));
        assertThat(folder("demo")).isEmpty();
    }
}
