package dev.versionx.runtime;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.PlanOptions;
import dev.versionx.error.ErrorCode;
import dev.versionx.runtime.pin.DirectoryPins;
import dev.versionx.runtime.pin.Pin;
import dev.versionx.runtime.pin.Toolset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PinsTest extends RuntimeCase {
    private List<String> pins(String directory) {
        return DirectoryPins.of(box.context().withCwd(box.root().resolve(directory))).active().stream()
                .map(Pin::toString)
                .toList();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        versionx.toml|[runtimes]~go = 1.20~python = ['3.13', 3.10]|go@1.20 python@3.13 python@3.10
        .rtx.toml|[env]~A = 'b'~[tools]~python = {version='3.10', virtualenv='.venv'}~nodejs = 'prefix:20'|python@3.10 node@prefix:20
        mise.toml|unknown = 1~[tools]~'npm:prettier' = '3'~node = 'sub-2:lts'|npm:prettier@3 node@lts!-2
        .tool-versions|# all~nodejs  20.0.0 18 # two~golang ref:master|node@20.0.0 node@18 go@ref:master
        .nvmrc|# ours~lts/*~key=value|node@lts/*
        .node-version|v20|node@v20
        .python-version|3.13~3.12|python@3.13 python@3.12
        .python-version|./bin/python|python@system
        .java-version|temurin-21|java@temurin-21
        .ruby-version|ruby-3.3.0|ruby@3.3.0
        .go-version|1.22.1|go@1.22.1
        go.mod|module a~go 1.21 // language|go@prefix:1.21
        go.mod|module a~go 1.21.0~toolchain go1.22.5|go@1.22.5
        rust-toolchain.toml|[toolchain]~channel = '1.80'~components = ['clippy']|rust@1.80
        rust-toolchain|nightly-2024-01-01|rust@nightly-2024-01-01
        package.json|{"packageManager": "pnpm@9.1.0+sha512.ab", "volta": {"node": "20.1.0", "npm": "9", "pnpm": "8"}}|pnpm@9.1.0 node@20.1.0
        """)
    void eachKindOfFileIsRead(String name, String text, String expected) {
        box.write(name, text.replace('~', '\n') + "\n");
        assertThat(String.join(" ", pins("."))).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        .tool-versions|jq 1.6~node|.tool-versions:2:1
        .tool-versions|<<<<<<< HEAD|.tool-versions:1:9
        .nvmrc|# nothing|names no version
        .nvmrc|>=twenty|">=twenty"
        versionx.toml|[runtime]~node = '20'|Did you mean runtimes?
        mise.toml|[tools]~node = {os = 'linux'}|mise.toml:2
        .rtx.toml|[tools|.rtx.toml:1
        package.json|{"packageManager": "pnpm"}|NAME@VERSION
        """)
    void aPinThatCannotBeReadIsAnErrorThoughAFartherOneCould(String name, String text, String words) {
        box.write(".nvmrc", "20\n").write("sub/" + name, text.replace('~', '\n') + "\n");
        assertFails(ErrorCode.CONFIG_INVALID, () -> pins("sub"), words);
    }

    @Test
    void aVariableWinsThenTheNearestFileThenTheUsersOwn() {
        box.write("../home/.config/versionx/config.toml", "[runtimes]\nnode = '16'\nuv = '0.4'\n")
                .write("../home/.tool-versions", "uv 0.1\nbun 1\n")
                .write(".tool-versions", "node 18\npython 3.10\ngo 1.20\n")
                .write(".python-version", "3.9\n")
                .write("sub/.nvmrc", "20\n");
        box.env().putAll(Map.of("VERSIONX_GO_VERSION", "1.22", "RTX_GO_VERSION", "1.21", "RTX_INSTALL_VERSION", "5"));
        assertThat(pins("sub")).containsExactly("node@20", "python@3.10", "go@1.22", "uv@0.4", "bun@1");
    }

    @Test
    void aliasesAreFollowedAndALoopIsAnError() {
        mirror.node("20.1.0", "Iron");
        runtimes().alias("node", "work", "lts/iron", PlanOptions.apply());
        box.write(".rtx.toml", "[tools]\nnode = 'mine'\n[alias.node]\nmine = 'work'\na = 'b'\nb = 'a'\n");
        assertThat(step(install()).version()).isEqualTo("20.1.0");
        assertThat(run("node")).isEqualTo("v20.1.0");
        assertFails(ErrorCode.CONFIG_INVALID, () -> install("node@a"), "leads back");
    }

    @Test
    void resolvingUsesNoNetworkAndReportsWhatItConsulted() {
        mirror.node("20.1.0", "Iron");
        install("node@lts");
        box.write(".nvmrc", "lts/iron\n").write("sub/a", "");
        mirror.server().requests().clear();
        Toolset toolset = Toolset.of(box.context().withCwd(box.root().resolve("sub")));
        assertThat(toolset.binPaths()).containsExactly(data().resolve("installs/node/20.1.0/bin"));
        assertThat(toolset.consulted().paths())
                .contains(
                        box.root().resolve("sub/.nvmrc"),
                        box.root().resolve(".nvmrc"),
                        box.root().resolve("versionx.lock"),
                        data().resolve("installs/node"),
                        data().resolve("plugins"));
        assertThat(mirror.paths()).isEmpty();
    }

    @Test
    void aPathNeedsTrustAgainWhenItChangesAndIsNeverDeleted() {
        box.write(".tool-versions", "shfmt path:./own\n")
                .write("own/bin/shfmt", "")
                .write("other/bin/shfmt", "");
        assertFails(ErrorCode.CONFIG_UNTRUSTED, () -> runtimes().active(List.of()), "the path of shfmt");
        assertThat(core().status().untrusted()).hasSize(1);
        core().trust();
        assertThat(runtimes().active(List.of()).binPaths())
                .containsExactly(box.root().resolve("own/bin"));
        assertThat(runtimes()
                        .uninstall(List.of("shfmt"), false, PlanOptions.apply())
                        .steps())
                .isEmpty();
        assertThat(runtimes()
                        .uninstall(List.of("shfmt@path:./own"), false, PlanOptions.apply())
                        .steps())
                .isEmpty();
        assertThat(box.root().resolve("own/bin/shfmt")).exists();
        box.write(".tool-versions", "shfmt path:./other\n");
        assertFails(ErrorCode.CONFIG_UNTRUSTED, () -> runtimes().active(List.of()));
    }
}
