package dev.versionx.conformance.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.conformance.Distribution.Result;
import dev.versionx.host.Cancellation;
import dev.versionx.server.daemon.RunningDaemons;
import dev.versionx.testing.Sandbox;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A project whose commands use the daemon, and leave none behind. */
abstract class DaemonFixture {
    Sandbox sandbox;
    Distribution versionx;

    @BeforeEach
    void project(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary).write("package.json", "{\"name\": \"app\"}\n");
        sandbox.env().put("VERSIONX_NO_DAEMON", "0");
        versionx = new Distribution(sandbox);
    }

    @AfterEach
    void stopDaemons() throws IOException {
        if (Files.isDirectory(directory())) {
            RunningDaemons.of(sandbox.context()).dismiss(new Cancellation());
        }
    }

    Path directory() {
        return sandbox.context().directories().data().resolve("daemon");
    }

    List<Long> daemons() {
        try {
            return RunningDaemons.of(sandbox.context()).members().stream()
                    .map(RunningDaemons.Member::pid)
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    long start() {
        return versionx.run("daemon", "start", "--json").ok().json().path("pid").asLong();
    }

    /** Waits for the condition, as long as a very busy machine could need. */
    static void await(BooleanSupplier condition) {
        for (int tries = 0; !condition.getAsBoolean(); tries++) {
            assertThat(tries).as("the wait for a condition").isLessThan(3000);
            new Cancellation().sleep(Duration.ofMillis(50));
        }
    }

    /** An orphan that has exited may wait long for a container's first process to reap it. */
    void awaitExit(long pid) {
        await(() -> ProcessHandle.of(pid)
                .flatMap(process -> process.info().command())
                .isEmpty());
    }

    Result onTerminal(String line) {
        sandbox.needs("script").env().put("TERM", "xterm");
        sandbox.env().put("LINE", line);
        return versionx.shell("script -qec \"$LINE\" /dev/null");
    }
}
