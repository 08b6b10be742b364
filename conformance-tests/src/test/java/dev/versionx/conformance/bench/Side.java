package dev.versionx.conformance.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.conformance.Distribution.Result;
import dev.versionx.conformance.Distribution.Running;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** One program's way to do a piece of work. */
final class Side {
    private final Sandbox sandbox;
    private final List<String> command;
    private List<String> wrapper = List.of();
    private String mode = "run";
    private String reset = "";
    private Function<String, Object> answer = output -> output;

    /** One run. The processor time and the peak include those of the daemon, if it did the work. */
    record Sample(double millis, double cpuMillis, long peakKib, Object answer) {}

    Side(Sandbox sandbox, String... command) {
        this.sandbox = sandbox;
        this.command = List.of(command);
    }

    static Side versionx(Sandbox sandbox, String... words) {
        return new Side(
                sandbox,
                Stream.concat(Stream.of(Distribution.launcher().toString()), Stream.of(words))
                        .toArray(String[]::new));
    }

    /** A command that goes before the stopwatch, and so is not timed. */
    Side within(String... words) {
        wrapper = List.of(words);
        return this;
    }

    Side untilToolsAreListed() {
        mode = "mcp";
        return this;
    }

    /** A script that runs before each run, and is not timed. */
    Side after(String script) {
        reset = script;
        return this;
    }

    /** Reduces what a run printed, or did, to something that both sides must agree on. */
    Side answering(Function<String, Object> answer) {
        this.answer = answer;
        return this;
    }

    Sample run(Path stopwatch) {
        Distribution shell = new Distribution(sandbox);
        if (!reset.isEmpty()) {
            shell.shell(reset).ok();
        }
        Path figures = sandbox.home().resolve("figures");
        Path output = sandbox.home().resolve("output");
        ProcessBuilder builder = shell.program(
                        Stream.of(wrapper, List.of(stopwatch.toString(), figures.toString(), mode), command)
                                .flatMap(List::stream)
                                .toArray(String[]::new))
                .redirectOutput(output.toFile());
        Optional<DaemonGauge> daemon = DaemonGauge.of(sandbox).filter(unused -> !command.contains("--no-daemon"));
        daemon.ifPresent(DaemonGauge::resetPeak);
        double cpuBefore = daemon.map(DaemonGauge::cpuMillis).orElse(0.0);
        Result result = new Running(builder).finish();
        assertThat(result.status()).as("%s%n%s", command, result.stderr()).isZero();
        long[] measured = Arrays.stream(sandbox.read(figures.toString()).split(" ", -1))
                .mapToLong(Long::parseLong)
                .toArray();
        return new Sample(
                measured[0] / 1000.0,
                measured[1] / 1000.0 + daemon.map(DaemonGauge::cpuMillis).orElse(0.0) - cpuBefore,
                measured[2] + daemon.map(gauge -> gauge.status("VmHWM")).orElse(0L),
                answer.apply(sandbox.read(output.toString())));
    }
}
