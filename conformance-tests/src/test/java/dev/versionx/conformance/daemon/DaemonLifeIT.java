package dev.versionx.conformance.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution.Result;
import dev.versionx.conformance.Distribution.Running;
import dev.versionx.conformance.mcp.McpClient;
import dev.versionx.host.Cancellation;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;

class DaemonLifeIT extends DaemonFixture {
    @Test
    void tenClientsAtOnceGetOneDaemonThatOnlyTheUserCanReach() {
        assertThat(versionx.run("daemon", "status").ok().stdout()).isEqualTo("No daemon is running.\n");
        Result ten = versionx.shell("umask 000; for i in $(seq 10); do versionx daemon start & done; wait")
                .ok();
        assertThat(daemons()).hasSize(1);
        long pid = daemons().get(0);
        assertThat(ten.stdout()).isEqualTo(("running: pid " + pid + "\n").repeat(10));
        assertThat(versionx.shell("cd ~/.local/share/versionx && stat -c %a . daemon daemon/*.sock")
                        .stdout())
                .isEqualTo("700\n700\n600\n");

        assertThat(versionx.run("daemon", "status", "--json")
                        .json()
                        .at("/running/0/pid")
                        .asLong())
                .isEqualTo(pid);
        assertThat(versionx.run("daemon", "stop").ok().stdout()).startsWith("stopped: pid " + pid);
        awaitExit(pid);
        assertThat(directory()).isDirectoryNotContaining("glob:**.{sock,daemon}");
    }

    @Test
    void aKilledDaemonFailsItsRequestsClearlyAndIsReplacedQuietly() throws IOException {
        long first = start();
        try (Running reading = versionx.start("apply", "-", "--json")) {
            // More than a pipe holds, so that this returns only once the daemon is reading.
            reading.process().getOutputStream().write(new byte[1 << 20]);
            ProcessHandle.of(first).orElseThrow().destroyForcibly();
            Result lost = reading.await();
            assertThat(lost.status()).isEqualTo(4);
            assertThat(lost.json().at("/error/message").asString()).contains("The daemon ended");
        }
        awaitExit(first);
        assertThat(versionx.run("status").ok().stderr()).isEmpty();
        assertThat(daemons()).hasSize(1).doesNotContain(first);
    }

    @Test
    void theCommandAfterADaemonWasKilledInAnApplyEndsItsGitAndRollsItBack() {
        sandbox.write("package.json", "{\"name\": \"app\", \"version\": \"1.0.0\"}\n")
                .write("../home/.gitconfig", "[user]\nname = Test\nemail = test@example.invalid\n")
                .commit();
        long pid = start();
        // Until git has its message, the journal may not know of it, and it cannot commit.
        sandbox.write(".git/hooks/pre-commit", """
                #!/bin/bash
                echo $PPID >~/git
                until read -t 0 </proc/$PPID/fd/0; do sleep 0.05; done
                kill -KILL %d
                sleep 600
                """.formatted(pid));
        Result lost = versionx.shell("""
                chmod +x .git/hooks/pre-commit
                versionx release plan --bump app=minor >~/plan.json && setsid -w versionx apply ~/plan.json
                """);
        assertThat(lost.stderr()).contains("The daemon ended");
        assertThat(sandbox.read("package.json")).contains("1.1.0");
        awaitExit(pid);
        ProcessHandle git = ProcessHandle.of(
                        Long.parseLong(sandbox.read("../home/git").strip()))
                .orElseThrow();
        versionx.run("status").ok();
        assertThat(git.info().command()).isEmpty();
        assertThat(sandbox.run("git", "status", "--porcelain")).isEmpty();
    }

    @Test
    void stoppingItCancelsItsCommandsAndTellsThemWhy() throws IOException {
        try (Running reading = versionx.start("apply", "-")) {
            reading.process().getOutputStream().write(new byte[1 << 20]);
            stopDaemons();
            Result stopped = reading.await();
            assertThat(stopped.status()).isEqualTo(130);
            assertThat(stopped.stderr()).contains("error[cancelled]", "The daemon was stopped");
        }
    }

    @Test
    void itLeavesWhenIdleButNotWhileAnEditorIsConnected() {
        sandbox.env().put("VERSIONX_DAEMON_IDLE", "1s");
        try (McpClient editor = McpClient.stdio(versionx)) {
            List<Long> serving = daemons();
            new Cancellation().sleep(Duration.ofSeconds(2));
            assertThat(editor.toolNames()).contains("status");
            assertThat(daemons()).hasSize(1).isEqualTo(serving);
        }
        await(() -> daemons().isEmpty());
    }

    @Test
    void itLeavesWhenItsDataDirectoryIsGoneHoweverLongThatPathIs() {
        sandbox.env().put("VERSIONX_DATA_DIR", "~/" + "long name/".repeat(20));
        long pid = start();
        assertThat(versionx.run("status").ok().stdout())
                .startsWith(sandbox.root().toString());
        assertThat(daemons()).containsExactly(pid);
        versionx.shell("rm -r ~/long*").ok();
        awaitExit(pid);
    }

    @Test
    void itKeepsNothingOfTheClientThatStartedIt() {
        // If the daemon held descriptor 7, cat would wait for ever.
        versionx.shell("TOKEN=hunter2 versionx version 7>&1 | cat").ok();
        long pid = start();
        assertThat(sandbox.read("/proc/" + pid + "/environ")).contains("HOME=").doesNotContain("hunter2");
        assertThat(versionx.shell("readlink /proc/" + pid + "/cwd").stdout()).isEqualTo("/\n");
    }

    @Test
    void whereNoneCanOrMayRunACommandRunsInItsOwnJvm() {
        sandbox.needs("setpriv");
        Result all = versionx.shell("""
                set -e
                versionx version --no-daemon
                setpriv --no-new-privs versionx version
                test ! -e ~/.local/share/versionx/daemon
                mkdir -p ~/.local/share/versionx && mkdir -m 777 ~/.local/share/versionx/daemon
                versionx version
                versionx daemon start
                """);
        assertThat(all.stdout()).matches("(versionx \\S+\n){3}");
        assertThat(all.stderr()).startsWith("error[io]: No daemon can run here");
        assertThat(directory()).isEmptyDirectory();
    }

    @Test
    void aJvmThatCannotStartShowsItsOwnError() {
        Result result = versionx.shell("VERSIONX_JAVA_OPTS=-XX:NoSuchOption versionx version");
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.stderr()).contains("NoSuchOption");
    }

    @Test
    void anotherMountNamespaceAndAnotherBuildEachGetTheirOwn() {
        Assumptions.assumeTrue(versionx.shell("unshare -rm true").status() == 0, "This test needs user namespaces");
        Result three = versionx.shell("""
                set -e
                versionx daemon start
                unshare -rm versionx daemon start
                cp -a "$(dirname "$(command -v versionx)")/.." ~/other && ~/other/bin/versionx daemon start
                """).ok();
        assertThat(three.stdout().lines().distinct()).hasSize(3);

        versionx.shell("rm -r ~/other").ok();
        await(() -> daemons().size() == 2);
    }
}
