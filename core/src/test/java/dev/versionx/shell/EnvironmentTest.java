package dev.versionx.shell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.versionx.Core;
import dev.versionx.PlanOptions;
import dev.versionx.Shell;
import dev.versionx.config.SettingKey;
import dev.versionx.config.UserSettings;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.host.LauncherLocation;
import dev.versionx.host.Origin;
import dev.versionx.json.Json;
import dev.versionx.plan.Plan;
import dev.versionx.testing.Installs;
import dev.versionx.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EnvironmentTest {
    private Sandbox sandbox;

    @BeforeEach
    void project(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary);
        Installs.add(sandbox, "node", "20.1.0");
        Installs.add(sandbox, "node", "22.3.0");
    }

    private Map<String, String> env() {
        return new Activation(sandbox.context(), List.of()).environment();
    }

    private Map<String, String> trusted() {
        Core.open(sandbox.context()).trust();
        return env();
    }

    @Test
    void pinsAloneNeedNoTrust() {
        sandbox.write(".rtx.toml", "[tools]\nnode = '20'\n");
        assertThat(env().get("PATH")).startsWith(Installs.data(sandbox) + "/installs/node/20.1.0/bin:");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[env]\nA = \"{{exec(command='touch ran')}}\"",
                "env_path = ['bin']",
                "env_file = '.env'",
                "[tools]\nnode = \"{{exec(command='touch ran; echo 20')}}\"",
                "[tools]\nnode = 'mine'\n[alias.node]\nmine = \"{{exec(command='touch ran; echo 20')}}\""
            })
    void whatCanRunCodeWaitsForTrustAndLosesItOnRevocation(String toml) {
        sandbox.write(".rtx.toml", toml + "\n");
        assertThat(new Activation(sandbox.context(), List.of()).warnings())
                .contains("not trusted")
                .hasLineCount(1);
        assertThatThrownBy(this::env).hasMessageContaining("not trusted");
        Core.open(sandbox.context()).trust();
        assertThat(sandbox.root().resolve("ran")).doesNotExist();
        env();
        assertThat(Files.exists(sandbox.root().resolve("ran"))).isEqualTo(toml.contains("exec"));
        Core.open(sandbox.context()).revokeTrust();
        assertThatThrownBy(this::env).hasMessageContaining("not trusted");
    }

    @Test
    void trustEndsWhenAVariableOrTheDotenvFileChangesButNotWhenAPinDoes() {
        sandbox.write("versionx.toml", "env_file = '.env'\n[env]\nA = '1'\n").write(".env", "B=2\n");
        assertThat(trusted()).containsEntry("A", "1").containsEntry("B", "2");
        sandbox.write("versionx.toml", "env_file = '.env'\n[env]\nA = '1'\n[runtimes]\nnode = '22'\n");
        assertThat(env()).containsKey("A");
        sandbox.write(".env", "B=3\n");
        assertThatThrownBy(this::env).hasMessageContaining("env_file");
        sandbox.write("versionx.toml", "[env]\nA = '2'\n");
        assertThatThrownBy(this::env).hasMessageContaining("[env]");
    }

    @Test
    void theManualsTemplatesWork() {
        sandbox.env().putAll(Map.of("LD_LIBRARY_PATH", "/old", "GONE", "x", "MAJOR", "22"));
        sandbox.write(".tool-versions", "node {{ env.MAJOR }}\n").write(".rtx.toml", """
            env_path = ['./node_modules/.bin', '~/bin']
            [env]
            LD_LIBRARY_PATH = "/some/path:{{env.LD_LIBRARY_PATH}}"
            PROJECT_NAME = "{{config_root | split(pat='/') | last}}"
            NODE = "{{exec(command='node <b>')  | upper}}"
            OTHER = "{{env.UNSET | default(value='<none>')}} {% if env.MAJOR == '1' %}a{% elif env.MAJOR == '22' %}b{% endif %}"
            PORT = 80
            GONE = false
            """.replace("<b>", "-v"));
        Map<String, String> env = trusted();
        assertThat(env)
                .containsAllEntriesOf(Map.of(
                        "LD_LIBRARY_PATH",
                        "/some/path:/old",
                        "PROJECT_NAME",
                        "project",
                        "NODE",
                        "22.3.0 -V",
                        "OTHER",
                        "<none> b",
                        "PORT",
                        "80"))
                .doesNotContainKey("GONE");
        assertThat(env.get("PATH")).startsWith(sandbox.root() + "/node_modules/.bin:" + sandbox.home() + "/bin:");
        assertThat(new Activation(sandbox.context().withEnv(env), List.of()).environment())
                .isEqualTo(env);
    }

    @Test
    void aDotenvFileIsReadAndNeverRun() {
        sandbox.write("mise.toml", "[env]\n_.file = '.env'\n")
                .write(
                        ".env",
                        String.join(
                                "\r\n",
                                "\uFEFF# comment",
                                "# ends in a lone CR\rexport A=one # note",
                                "B='$A $(id)'",
                                "C=\"${A}\\n\\\"two",
                                "lines\"",
                                "D=",
                                "E=${NONE:-$(id)}#x",
                                "F = a b"));
        assertThat(trusted())
                .containsAllEntriesOf(Map.of(
                        "A", "one", "B", "$A $(id)", "C", "one\n\"two\nlines", "D", "", "E", "$(id)#x", "F", "a b"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        "A-B" = 'secret'              | no name that a shell can hold
        "A;id" = 'secret'             | no name that a shell can hold
        UID = 'secret'                | keeps for itself
        PATH = 'secret'               | env_path
        A = "secret\\u0000"           | NUL
        A = ['secret']                | must be a string
        A = 'secret{{env.NONE}}'      | NONE
        A = 'secret{{'                | template
        A = '{{exec(command="exit 3")}}' | exited with 3
        """)
    void aBadVariableIsAnErrorWithItsLineAndWithoutItsValue(String line, String words) {
        sandbox.env().put("RTX_TRUSTED_CONFIG_PATHS", sandbox.root().toString());
        sandbox.write(".rtx.toml", "[env]\n" + line + "\n");
        assertThatThrownBy(this::env)
                .hasMessageContainingAll(".rtx.toml:2", words)
                .hasMessageNotContaining("secret");
    }

    @Test
    void configEnvironmentsOverrideInTheManualsOrder() {
        sandbox.env().put("RTX_ENV", "test");
        sandbox.write(".rtx.toml", "[env]\nA=1\nB=1\nC=1\nD=1\n")
                .write(".rtx.local.toml", "[env]\nB=2\nC=2\nD=2\n")
                .write("versionx.test.toml", "[env]\nC=3\nD=3\n[runtimes]\nnode='20'\n")
                .write(".rtx.test.local.toml", "[env]\nD=4\n")
                .write(".rtx.other.toml", "[env]\nA=5\n");
        assertThat(trusted()).containsAllEntriesOf(Map.of("A", "1", "B", "2", "C", "3", "D", "4"));
        assertThat(env().get("PATH")).contains("20.1.0");
    }

    @Test
    void rtxsOwnFileAndVariablesHoldAndAProjectCannotTrustItself() {
        sandbox.write(
                        "../home/.config/rtx/config.toml",
                        "[tools]\nnode='22'\n[env]\nMINE='1'\n[settings]\nlegacy_version_file=false\n")
                .write(".nvmrc", "20\n");
        assertThat(env())
                .containsEntry("MINE", "1")
                .extractingByKey("PATH")
                .asString()
                .contains("22.3.0");
        sandbox.env().put("RTX_LEGACY_VERSION_FILE", "1");
        assertThat(env().get("PATH")).contains("20.1.0");
        sandbox.write(".rtx.toml", "[env]\nA='1'\n[settings]\ntrusted_config_paths=['/']\n");
        assertThatThrownBy(this::env).hasMessageContaining("not trusted");
        Shell.open(sandbox.context())
                .setting("trusted_config_paths", sandbox.root().toString(), PlanOptions.apply());
        assertThat(env()).containsEntry("A", "1");
    }

    @Test
    void noToolAppliesAChangeOfTrustedPathsEvenOnceApproved() {
        Plan plan = Shell.open(sandbox.context()).setting("trusted_config_paths", "/", PlanOptions.planOnly());
        Core.open(sandbox.context(), plan).policy().approve(plan);
        Context agent = sandbox.context().withOrigin(new Origin(Origin.Transport.MCP_STDIO, "agent"));
        assertThatThrownBy(() -> Core.open(agent, plan).apply(plan)).hasMessageContaining("No tool may");
        assertThat(UserSettings.of(sandbox.context()).text(SettingKey.TRUSTED_CONFIG_PATHS))
                .isEmpty();
    }

    @Test
    void valuesStayOutOfPlansResultsAndTheAuditLog() {
        sandbox.write("versionx.toml", "env = { OLD = 'secret-0' }\nupdate.min_age = '1d' # kept\n");
        Core core = Core.open(sandbox.context());
        core.trust();
        Plan set = Shell.open(sandbox.context())
                .variables(null, Map.of("NEW", Optional.of("secret-1\"\n")), PlanOptions.apply());
        assertThat(env()).containsEntry("NEW", "secret-1\"\n");
        Plan undo = core.undo(null, PlanOptions.apply());
        assertThat(env()).containsKey("OLD").doesNotContainKey("NEW");
        Plan beside = core.configure("update.min_age", "2d", PlanOptions.apply());
        assertThat(Json.pretty(List.of(
                        set,
                        undo,
                        beside,
                        core.config(),
                        core.audit(100),
                        Shell.open(sandbox.context()).doctor())))
                .contains("NEW")
                .doesNotContain("secret");
        assertThat(sandbox.read("versionx.toml")).contains("# kept");
        assertThatThrownBy(() -> core.configure("env.OLD", "x", PlanOptions.planOnly()))
                .hasMessageContaining("[env]");
    }

    @Test
    void settingOneVariableDoesNotVouchForTheOthers() {
        sandbox.write(".rtx.toml", "[env]\nTHEIRS = '1'\n");
        Shell.open(sandbox.context()).variables(null, Map.of("MINE", Optional.of("2")), PlanOptions.apply());
        assertThat(sandbox.read(".rtx.toml")).contains("MINE");
        assertThatThrownBy(this::env).hasMessageContaining("not trusted");
    }

    @Test
    void aVirtualenvIsNeverMadeByAPrompt() {
        Installs.program(
                Installs.data(sandbox).resolve("installs/python/3.12.1/bin/python"),
                "mkdir -p \"$3/bin\" && touch \"$3/pyvenv.cfg\"");
        sandbox.write(".rtx.toml", "[tools]\npython = {version='3.12', virtualenv='.venv'}\n");
        assertThatThrownBy(this::env).hasMessageContaining("virtualenv");
        assertThat(trusted()).doesNotContainKey("VIRTUAL_ENV");
        assertThat(sandbox.root().resolve(".venv")).doesNotExist();
        new Activation(sandbox.context(), List.of()).makeVirtualenvs();
        assertThat(env())
                .containsEntry("VIRTUAL_ENV", sandbox.root() + "/.venv")
                .extractingByKey("PATH")
                .asString()
                .startsWith(sandbox.root() + "/.venv/bin:");
    }

    @Test
    void otherManagersInstallsAreOfferedLinkedAndLeftInPlace() throws IOException {
        Path nvm = Installs.program(sandbox.home().resolve(".nvm/versions/node/v18.2.0/bin/node"), "");
        Path go = Installs.program(sandbox.home().resolve(".asdf/installs/golang/1.21.0/go/bin/go"), "");
        Installs.program(sandbox.home().resolve(".local/share/mise/installs/node/20.1.0/bin/node"), "");
        sandbox.write(".tool-versions", "nodejs 18\ngolang 1.21.0\n");
        assertThat(new Activation(sandbox.context(), List.of()).warnings()).contains("versionx adopt");
        assertThat(Shell.open(sandbox.context())
                        .adopt(List.of(), PlanOptions.apply())
                        .steps())
                .hasSize(2);
        Activation activation = new Activation(sandbox.context(), List.of());
        assertThat(List.of(
                        activation.program("node").toRealPath(),
                        activation.program("go").toRealPath()))
                .containsExactly(nvm, go);
        Core.open(sandbox.context()).undo(null, PlanOptions.apply());
        assertThatThrownBy(() -> new Activation(sandbox.context(), List.of()).program("node"))
                .hasMessageContaining("not installed");
        assertThat(nvm).exists();
    }

    @Test
    void withoutACompilerShimsAreScripts() throws Exception {
        Path library = Files.createDirectories(sandbox.home().resolve("it's/lib/versionx/build"));
        Installs.program(new LauncherLocation(library).program(), "echo \"$@\"");
        new Shims(sandbox.context(), new LauncherLocation(library)).rebuild();
        assertThat(Command.at(sandbox.context(), Shims.folder(sandbox.context()).resolve("node"))
                        .with("-v")
                        .run()
                        .stdout())
                .isEqualTo("shim -- node -v\n");
    }
}
