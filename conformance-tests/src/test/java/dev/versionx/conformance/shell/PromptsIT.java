package dev.versionx.conformance.shell;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.json.Json;
import dev.versionx.runtime.Platform;
import dev.versionx.testing.Installs;
import dev.versionx.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PromptsIT extends ShellCase {
    private static final String HOSTILE = "it's \"q\" $(touch pwned) `touch pwned` \\ ,%41 é\nline\t!";
    private static final String PLACE = "it's \"q\" $(touch pwned) `touch pwned`,%\nx";

    /** Bash and zsh show real prompts on a pipe. The others show none without a terminal, so each line fires their hook. */
    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
        bash  ; --norc -i  ; eval "$(versionx activate bash)"  ; ``
        zsh   ; -f -i +Z   ; eval "$(versionx activate zsh)"   ; ``
        fish  ; -N         ; versionx activate fish | source   ; emit fish_prompt
        xonsh ; --no-rc    ; execx($(versionx activate xonsh)) ; events.on_pre_prompt.fire()
        nu    ; -n         ; source activate.nu                ; _versionx_hook
        """)
    void aShellGoesInAndOutAndItsEnvironmentComesBackExactly(
            String shell, String flags, String activation, String prompt) throws IOException {
        String program = shell.equals("nu") ? nushell() : shell;
        sandbox.needs(program);
        sandbox.env()
                .putAll(Map.of(
                        "VERSIONX_TRUSTED_CONFIG_PATHS",
                        sandbox.root().toString(),
                        "JAVA_HOME",
                        System.getProperty("java.home"),
                        "GONE",
                        HOSTILE,
                        "LIBS",
                        "old"));
        sandbox.write(
                        PLACE + "/versionx.toml",
                        "env_path = ['bin']\n[runtimes]\nnode = '20'\njava = 'temurin-21'\n[env]\nGONE = false\nEMPTY = ''\nLIBS = 'new;{{env.LIBS}}'\nTEXT = "
                                + Json.MAPPER.writeValueAsString(HOSTILE) + "\n")
                .write(PLACE + "/sub/file", "");
        Files.createSymbolicLink(sandbox.root().resolve("app"), Path.of(PLACE));
        Path snap = Installs.program(sandbox.root().resolve("snap"), "env -0 >'" + sandbox.root() + "'/\"$1\".env");
        String in = "cd " + sandbox.root() + "/app";
        String out = "cd " + sandbox.root();
        String script = snap + " start\n"
                + Stream.of(
                                activation,
                                snap + " before",
                                in,
                                snap + " first",
                                out,
                                snap + " left",
                                in + "/sub",
                                snap + " second",
                                out,
                                snap + " again",
                                in,
                                (shell.equals("xonsh") ? "_" : "") + "versionx shell node@22",
                                snap + " chosen",
                                (shell.equals("xonsh") ? "_" : "") + "versionx deactivate",
                                in + "/sub",
                                snap + " end")
                        .map(line -> line + "\n" + prompt + "\n")
                        .collect(Collectors.joining());
        sandbox.write("script", script);

        Distribution.Result result = bash(program + " " + flags + (prompt.isEmpty() ? " <script" : " script"))
                .ok();

        Map<String, String> first = snapshot("first");
        assertThat(first)
                .as(result.stderr())
                .containsAllEntriesOf(Map.of(
                        "TEXT",
                        HOSTILE,
                        "LIBS",
                        "new;old",
                        "EMPTY",
                        "",
                        "JAVA_HOME",
                        data + "/installs/java/temurin-21.0.1"))
                .doesNotContainKey("GONE");
        assertThat(first.get("PATH"))
                .startsWith(sandbox.root().resolve(PLACE) + "/bin:" + data + "/installs/node/20.1.0/bin:");
        assertThat(snapshot("second")).isEqualTo(first);
        assertThat(List.of(snapshot("left"), snapshot("again"))).containsOnly(snapshot("before"));
        assertThat(snapshot("chosen").get("PATH")).contains("22.3.0").doesNotContain("20.1.0");
        Map<String, String> end = snapshot("end");
        assertThat(end.remove("VERSIONX_NODE_VERSION")).isEqualTo("22.3.0");
        assertThat(end).isEqualTo(snapshot("start"));
        assertThat(sandbox.files().keySet()).noneMatch(name -> name.endsWith("/pwned") || name.equals("pwned"));
        // activate, each of two places, shell, the place with its new variable, and deactivate.
        assertThat(jvms()).as(result.stderr()).isLessThanOrEqualTo(6);
    }

    private String nushell() {
        org.junit.jupiter.api.Assumptions.assumeTrue(
                Platform.of(sandbox.context()) == Platform.LINUX_X64, "The package has only this platform's binary");
        sandbox.write("activate.nu", versionx.run("activate", "nu").ok().stdout());
        return Tools.npm("@nushell/linux-x64@0.115.1")
                .resolve("node_modules/@nushell/linux-x64/bin/nu")
                .toString();
    }

    private Map<String, String> snapshot(String name) {
        return Arrays.stream(sandbox.read(name + ".env").split("\0", -1))
                .map(entry -> entry.split("=", 2))
                .filter(entry -> entry.length == 2
                        && !entry[0].matches("_|PWD|OLDPWD|LAST_EXIT_CODE|LAST_RETURN_CODE|XONSH_CAPTURE_ALWAYS"))
                .collect(Collectors.toMap(entry -> entry[0], entry -> entry[1]));
    }

    @Test
    void theUsersOwnChangesStayAndABrokenFileSpeaksOnce() {
        sandbox.write("a/.tool-versions", "node 20\njava temurin-21\n")
                .write("b/.nvmrc", "22\n")
                .write("bad/.rtx.toml", "[tools\n")
                .write("script", """
            f() { echo passed
            }; export -f f; base=$PATH; export JAVA_HOME=; eval "$(versionx activate bash --status)"
            for round in 1 2; do PATH=$base; unset __VERSIONX_STATE; JAVA_HOME=; cd a; _versionx_hook
              PATH=/mine:$PATH:/last; JAVA_HOME=/set/by/hand; _versionx_hook
              cd ../b; _versionx_hook; echo "${PATH/$base/BASE} $JAVA_HOME"; versionx hook-env -s bash
              cd ../bad; _versionx_hook; _versionx_hook; echo "${PATH/$base/BASE}"; cd ..
            done
            cd b; versionx x -- bash -c f; false; _versionx_hook; echo "status $?"
            """);
        Distribution.Result result = bash("VERSIONX_JAVA_HOME=" + System.getProperty("java.home") + " bash script")
                .ok();
        String round = "/mine:" + data + "/installs/node/22.3.0/bin:BASE:/last /set/by/hand\n/mine:BASE:/last\n";
        assertThat(result.stdout()).isEqualTo(round + round + "passed\nstatus 1\n");
        assertThat(result.stderr().lines().filter(line -> line.contains(".rtx.toml:1")))
                .hasSize(2);
        assertThat(result.stderr()).contains("versionx: node@22.3.0\n").doesNotContain("node@20");
        assertThat(jvms()).isEqualTo(4);
    }

    @Test
    void direnvLoadsAndUnloadsAProject() {
        sandbox.needs("direnv").write("a/.tool-versions", "node 20\n").write("a/.envrc", "use rtx\n");
        assertThat(bash("""
            mkdir -p ~/.config/direnv/lib; versionx direnv activate >~/.config/direnv/lib/use_versionx.sh
            base=$PATH; hook() { eval "$(direnv export bash)"; }
            cd a; direnv allow; hook; node
            echo 'node 22' >.tool-versions; touch -d '1 hour' .tool-versions; hook; node
            cd ..; hook; [ "$PATH" = "$base" ] && [ -z "$__VERSIONX_STATE" ]
            """).ok().stdout()).isEqualTo("20.1.0\n22.3.0\n");
    }
}
