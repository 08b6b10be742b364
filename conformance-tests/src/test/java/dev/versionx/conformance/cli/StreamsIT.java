package dev.versionx.conformance.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution.Result;
import dev.versionx.conformance.Distribution.Running;
import dev.versionx.host.Cancellation;
import dev.versionx.json.Json;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class StreamsIT extends WorkspaceFixture {
    private static final String ERASE_LINE = "\r\033[K";

    @Override
    boolean testsTheProcess() {
        return true;
    }

    @Test
    void onATerminalAPlanIsAColouredDiffWithProgressBeforeIt() {
        String screen = onTerminal("versionx update --plan");
        assertThat(screen)
                .contains(ERASE_LINE)
                .containsPattern("\033\\[31m[^\033]*\\^1\\.0\\.0")
                .containsPattern("\033\\[32m[^\033]*\\^1\\.3\\.0")
                .contains("4 files")
                .doesNotContain("\"steps\"");
        assertThat(onTerminal("NO_COLOR=1 versionx update --plan --quiet"))
                .contains("^1.3.0")
                .doesNotContain("\033");
        workspace.assertUnchanged();
        assertThat(onTerminal("versionx help update")).contains("\033[1m").doesNotContain("\\u001b");
    }

    @Test
    void aClosedInputIsEmptyAndADeletedDirectoryIsNamed() {
        assertThat(versionx.shell("versionx apply - <&-").stderr()).contains("error[plan_invalid]");
        assertThat(versionx.shell("mkdir gone; cd gone; rmdir ../gone; versionx version")
                        .stderr())
                .contains("error[io]: The current directory has been deleted");
    }

    @Test
    void stdoutAloneDecidesBetweenADiffAndJson() {
        assertThat(onTerminal("versionx init --plan </dev/null 2>/dev/null")).contains("\033[32m");
        assertThat(Json.parse(onTerminal("versionx init --plan --quiet | cat"))
                        .path("kind")
                        .asString())
                .isEqualTo("init");
        assertThat(Json.parse(onTerminal("versionx init --plan --json --quiet"))
                        .path("kind")
                        .asString())
                .isEqualTo("init");
    }

    @Test
    void withNoTerminalProgressNeedsVerbose() {
        assertThat(versionx.run("outdated").ok().stderr()).isEmpty();
        Result verbose = versionx.run("outdated", "--verbose", "--json").ok();
        assertThat(verbose.stderr()).isNotEmpty().doesNotContain("\033");
        assertThat(verbose.json().toString()).contains("1.3.0");
    }

    @Test
    void aFullDiskStopsAChangeAndAClosedPipeDoesNot() {
        Result full = versionx.shell("versionx update >/dev/full");
        assertThat(full.status()).isEqualTo(4);
        assertThat(full.stderr()).contains("Cannot write to standard output");
        workspace.assertUnchanged();

        assertThat(versionx.shell("versionx update | true")).isEqualTo(new Result(0, "", ""));
        workspace.assertUpdated();
    }

    @Test
    void ctrlCStopsPlanningThatWaitsForARegistry() throws InterruptedException {
        interruptAt("/right", "update");
    }

    @Test
    void ctrlCDuringAnInstallRollsBackTheFilesAlreadyWritten() throws InterruptedException {
        interruptAt("/right/-/right-2.0.0.tgz", "sync");
        assertThat(versionx.run("history", "--json")
                        .ok()
                        .json()
                        .at("/runs/0/status")
                        .asString())
                .isEqualTo("rolled_back");
    }

    @Test
    void ctrlCStopsAWaitForInput() throws IOException {
        try (Running running = interruptible("apply", "-")) {
            // More than a pipe holds, so that this returns only once the program is reading.
            running.process().getOutputStream().write(new byte[1 << 20]);
            interrupt(running);
        }
    }

    private void interruptAt(String path, String command) throws InterruptedException {
        CountDownLatch asked = new CountDownLatch(1);
        workspace.registry.server().handle(path, exchange -> {
            asked.countDown();
            new Cancellation().sleep(Duration.ofMinutes(10));
        });
        try (Running running = interruptible(command)) {
            assertThat(asked.await(3, TimeUnit.MINUTES)).isTrue();
            List<ProcessHandle> children = running.process().descendants().toList();
            interrupt(running);
            assertThat(children).allSatisfy(child -> assertThat(child.onExit()).succeedsWithin(Duration.ofMinutes(1)));
        }
        assertThat(sandbox.run("git", "status", "--porcelain")).isEmpty();
    }

    /** A build that runs in a shell's background ignores SIGINT, and so would its children. */
    private Running interruptible(String... arguments) {
        ProcessBuilder builder = versionx.command(arguments);
        builder.command().addAll(0, List.of("env", "--default-signal=INT"));
        return new Running(builder);
    }

    private void interrupt(Running running) {
        versionx.shell("kill -INT " + running.process().pid()).ok();
        Result result = running.await();
        assertThat(result.stderr()).startsWith("error[cancelled]");
        assertThat(result.status()).isEqualTo(130);
    }

    private String onTerminal(String line) {
        sandbox.needs("script").env().put("TERM", "xterm");
        return versionx.shell("script -qec '" + line + "' /dev/null").ok().stdout();
    }
}
