package dev.versionx.conformance.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution.Result;
import dev.versionx.conformance.Distribution.Running;
import dev.versionx.conformance.mcp.McpClient;
import dev.versionx.json.Json;
import dev.versionx.testing.NpmRegistry;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DaemonCommandsIT extends DaemonFixture {
    @Test
    void requestsAtOnceEachHaveTheirOwnDirectoryAndEnvironmentAndSeeEachEdit() {
        Result result = versionx.shell("""
                for i in $(seq 8); do
                  (
                    mkdir ../p$i && cd ../p$i
                    for round in 1 2 3; do
                      echo "node $i.$round.0" >.tool-versions
                      echo $i $round $(VERSIONX_GO_VERSION=1.$i.0 versionx current 2>/dev/null | sort)
                    done
                  ) &
                done
                wait
                """).ok();
        assertThat(result.stdout().lines())
                .hasSize(24)
                .allMatch(line -> line.matches("(.) (.) go 1.\\1.0 node \\1.\\2.0"));
        assertThat(daemons()).hasSize(1);
    }

    @Test
    void anEditThatKeepsAFilesSizeAndTimeIsSeenAndSoIsANewOrRemovedFile() {
        Result result = versionx.shell("""
                set -e
                put() { echo "$2" >"$1"; touch -d 2020-01-01 "$1" .; }
                installs=~/.local/share/versionx/installs/node
                for n in 1 2; do
                  put package.json '{"name": "app'$n'"}'; versionx status | grep -o 'app[0-9]'
                  put versionx.toml "update.min_age = '${n}h'"; versionx config | grep min_age | grep -o '[0-9]h'
                  put .nvmrc 22; mkdir -p $installs/22.$n.0; versionx current node
                done
                rmdir $installs/22.2.0; versionx current node
                put .tool-versions 'node 20.1.0'; versionx current node
                rm .tool-versions; versionx current node
                """).ok();
        assertThat(result.stdout().lines())
                .containsExactly("app1", "1h", "22.1.0", "app2", "2h", "22.2.0", "22.1.0", "20.1.0", "22.1.0");
        assertThat(daemons()).hasSize(1);
    }

    @Test
    void itWrapsToEachCallersTerminal() {
        String narrow = onTerminal("stty cols 30; versionx status").ok().stdout();
        assertThat(daemons()).hasSize(1);
        assertThat(narrow)
                .isNotEqualTo(onTerminal("stty cols 200; versionx status").ok().stdout())
                .isEqualTo(onTerminal("stty cols 30; versionx status --no-daemon")
                        .ok()
                        .stdout());
    }

    @Test
    void rawRunsInAJvmOfItsOwn() {
        // Each JVM that starts says on its own stderr that it has picked these up.
        sandbox.env().put("JAVA_TOOL_OPTIONS", "-Dunused=1");
        assertThat(versionx.run("install").ok().stderr()).doesNotContain("Picked up");
        assertThat(versionx.run("install", "--raw").ok().stderr()).contains("Picked up");
    }

    @Test
    void newFilesFollowEachCallersUmask() {
        assertThat(versionx.shell("""
                for mask in 022 077; do
                  (umask $mask && versionx init --quiet && stat -c %a versionx.toml && rm versionx.toml)
                done
                """).ok().stdout()).isEqualTo("644\n600\n");
    }

    @Test
    void streamsAndStatusesAreThoseOfAJvmOfItsOwn() {
        String script = """
                printf 'left alone' | { versionx version; cat; }
                versionx nonsense; echo $?
                versionx init >/dev/full; echo $?
                versionx status | true; echo $?
                versionx plan show - <.; echo $?
                """;
        Result served = versionx.shell(script);
        assertThat(daemons()).hasSize(1);
        assertThat(served.stdout()).endsWith("left alone1\n4\n0\n4\n");
        assertThat(served).isEqualTo(versionx.shell("export VERSIONX_NO_DAEMON=1\n" + script));

        assertThat(versionx.shell("versionx init --plan | versionx plan show -")
                        .ok()
                        .stdout())
                .contains("versionx.toml");
        assertThat(versionx.shell("versionx apply <(versionx init --plan)").ok().stdout())
                .startsWith("applied");
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "1"})
    void theClientItselfBecomesTheProgramThatExecRuns(String noDaemon) {
        sandbox.env().put("VERSIONX_NO_DAEMON", noDaemon);
        Result result = versionx.shell("""
                report='echo $$; cat; printf %s "$1$ODD" | od -An -tx1; grep -E "Sig(Blk|Ign)" /proc/self/status; exit 7'
                run() { (echo $BASHPID; ODD=$'\\376' exec "$@" sh -c "$report" sh $'\\377' <<<input); echo $?; }
                run versionx --log-level info -j 2 exec --; run
                """).ok();
        List<String> lines = result.stdout().lines().toList();
        assertThat(lines.get(1)).as("its pid").isEqualTo(lines.get(0));
        assertThat(lines.subList(2, 7)).contains("input", " ff fe", "7").isEqualTo(lines.subList(9, 14));
        assertThat(daemons()).hasSize(noDaemon.equals("0") ? 1 : 0);
    }

    @Test
    void onATerminalItHasColoursAndAsksItsQuestions() {
        assertThat(onTerminal("versionx init --plan").ok().stdout()).contains("\033[32m");
        versionx.shell("versionx init --plan >~/plan.json").ok();
        Result agreed = versionx.shell("echo y | script -qec 'versionx plan approve ~/plan.json' /dev/null");
        assertThat(agreed.ok().stdout()).contains("Approve this plan?");
        assertThat(versionx.shell("echo n | script -qec 'versionx plan approve ~/plan.json' /dev/null")
                        .status())
                .isEqualTo(3);
    }

    @Test
    void aCommitFromATerminalRunsWhereGitCanAskForAPassphrase() {
        sandbox.write("package.json", "{\"name\": \"app\", \"version\": \"1.0.0\"}\n")
                .write("../home/.gitconfig", "[user]\nname = Test\nemail = test@example.invalid\n")
                .commit()
                .write(".git/hooks/pre-commit", "#!/bin/sh\necho Passphrase: >/dev/tty\n");
        versionx.shell("chmod +x .git/hooks/pre-commit && versionx release plan --bump app=minor >~/plan.json")
                .ok();
        String id = Json.parse(sandbox.read("../home/plan.json")).path("id").asString();
        assertThat(onTerminal("versionx apply " + id).ok().stdout()).contains("Passphrase:", "applied");
        assertThat(sandbox.run("git", "tag")).isEqualTo("v1.1.0\n");
    }

    @ParameterizedTest
    @CsvSource({"INT, 130", "TERM, 143", "KILL, 137"})
    void aClientThatIsSignalledDuringAnApplyLeavesNoneOfIt(String signal, int status) {
        sandbox.needs("npm").write("package.json", "{\"dependencies\": {\"left\": \"1.0.0\"}}\n");
        String tarball = "/left/-/left-1.0.0.tgz";
        try (NpmRegistry registry = new NpmRegistry()) {
            registry.configure(sandbox).publish("left", "1.0.0").server().hold(tarball);
            long daemon = start();
            ProcessBuilder sync = versionx.command("sync");
            sync.command().addAll(0, List.of("env", "--default-signal=INT"));
            try (Running running = new Running(sync)) {
                await(() -> registry.server().requests().stream()
                        .anyMatch(seen -> seen.path().equals(tarball)));
                assertThat(sandbox.root().resolve("package-lock.json")).exists();
                versionx.shell("kill -" + signal + " " + running.process().pid())
                        .ok();
                assertThat(running.await().status()).isEqualTo(status);
            }
            await(() -> !Files.exists(sandbox.root().resolve("package-lock.json")));
            await(() -> versionx.run("history", "--json")
                    .json()
                    .at("/runs/0/status")
                    .asString()
                    .equals("rolled_back"));
            assertThat(daemons()).containsExactly(daemon);
        }
    }

    @Test
    void editorsShareOneProcessAndABurstThatIsReadOnlyAfterwardsIsAnswered() throws IOException {
        try (McpClient one = McpClient.stdio(versionx);
                McpClient other = McpClient.stdio(versionx, "--read-only")) {
            assertThat(one.toolNames()).contains("apply");
            assertThat(other.toolNames()).doesNotContain("apply");
            assertThat(daemons()).hasSize(1);
        }
        String call = "{\"jsonrpc\":\"2.0\",\"id\":%d,\"method\":\"tools/call\",\"params\":{\"name\":\"status\"}}"
                + " ".repeat(1000) + "\n";
        Process server = versionx.command("mcp").start();
        try (OutputStream requests = server.getOutputStream()) {
            // The requests and the replies are each more than a pipe holds.
            for (int id = 0; id < 300; id++) {
                requests.write(call.formatted(id).getBytes(StandardCharsets.UTF_8));
            }
        }
        assertThat(server.inputReader().lines()).hasSize(300);
        assertThat(server.onExit().join().exitValue()).isZero();
    }
}
