package dev.versionx.conformance.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StalledReaderIT extends DaemonFixture {
    /** Just short of the 20 s after which a command that will not stop is given up. It should take one. */
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(18);

    @ParameterizedTest
    @CsvSource({"0, stdout", "1, stdout", "0, stderr", "1, stderr"})
    void ctrlCDoesNotWaitForAReaderThatHasStopped(String noDaemon, String stream) throws IOException {
        sandbox.env().put("VERSIONX_NO_DAEMON", noDaemon);
        // Each command says more than a pipe holds: a row and a warning for each tool that is not installed.
        sandbox.write(
                ".tool-versions",
                IntStream.range(0, 3000).mapToObj(i -> "tool" + i + " 1.0.0\n").collect(Collectors.joining()));
        ProcessBuilder command = versionx.program(
                "env", "--default-signal=INT", Distribution.launcher().toString(), "current");
        if (stream.equals("stdout")) {
            command.command().add("--json");
            command.redirectError(ProcessBuilder.Redirect.DISCARD);
        } else {
            command.redirectOutput(ProcessBuilder.Redirect.DISCARD);
        }
        Process process = command.start();
        try {
            InputStream pipe = stream.equals("stdout") ? process.getInputStream() : process.getErrorStream();
            assertThat(pipe.read()).isNotNegative();

            versionx.shell("kill -INT " + process.pid()).ok();

            assertThat(process.onExit()).succeedsWithin(LONGEST_WAIT);
            // A command that lost only its warnings may have finished all the same.
            assertThat(process.exitValue()).isIn(130, stream.equals("stdout") ? 130 : 0);
        } finally {
            process.destroyForcibly();
        }
    }
}
