package dev.versionx.conformance.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.testing.Checkout;
import dev.versionx.testing.Sandbox;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs pairs, and adds a row for each to benchmarks.md in the build folder. */
final class Table {
    private final Path file = Distribution.buildFolder().resolve("benchmarks.md");
    private final Path stopwatch = Distribution.buildFolder().resolve("stopwatch");
    private final List<String> rows = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private final long started = System.nanoTime();
    private final String load = read("/proc/loadavg").split(" ", -1)[0];

    Table(Sandbox sandbox) {
        String source = Checkout.top()
                .resolve("conformance-tests/src/test/c/stopwatch.c")
                .toString();
        sandbox.needs("cc").run("cc", "-O2", "-Wall", "-Wextra", "-Werror", "-o", stopwatch.toString(), source);
    }

    /** The sides take turns, and turns at going first. Ours first runs as often again unmeasured, to warm the daemon. */
    void compare(String work, Side ours, String peerName, Side peer, double target, int usualRounds) {
        int rounds = rounds(usualRounds);
        for (int round = 0; round < rounds; round++) {
            ours.run(stopwatch);
        }
        peer.run(stopwatch);
        List<Side.Sample> mine = new ArrayList<>();
        List<Side.Sample> theirs = new ArrayList<>();
        for (int turn = 0; turn < 2 * rounds; turn++) {
            if (turn % 4 == 0 || turn % 4 == 3) {
                mine.add(ours.run(stopwatch));
            } else {
                theirs.add(peer.run(stopwatch));
            }
        }
        assertThat(Stream.concat(mine.stream(), theirs.stream())
                        .map(Side.Sample::answer)
                        .distinct())
                .as("the answers to " + work)
                .hasSize(1);
        double[] ratios = IntStream.range(0, rounds)
                .mapToDouble(
                        round -> mine.get(round).millis() / theirs.get(round).millis())
                .sorted()
                .toArray();
        rows.add(String.format(
                Locale.ROOT,
                "| %s | %s | %s | %.2f× (%.2f–%.2f) | %s×%s | %s | %s |",
                work,
                peerName,
                both(mine, theirs, "%.1f", samples -> median(samples, Side.Sample::millis)),
                ratios[rounds / 2],
                ratios[rounds / 4],
                ratios[rounds - 1 - rounds / 4],
                String.valueOf(target).replaceFirst("\\.0$", ""),
                ratios[rounds / 2] <= target ? "" : ", **missed**",
                both(
                        mine,
                        theirs,
                        "%.1f",
                        samples -> samples.stream()
                                        .mapToDouble(Side.Sample::cpuMillis)
                                        .sum()
                                / rounds),
                both(mine, theirs, "%.0f", samples -> median(samples, sample -> sample.peakKib() / 1024.0))));
        write();
        System.err.println("Measured: " + work + " beside " + peerName);
    }

    /** {@code -Drounds=N} gives no row more than that many. */
    static int rounds(int usual) {
        return Math.max(1, Math.min(usual, Integer.getInteger("rounds", usual)));
    }

    void note(String text) {
        notes.add(text);
        write();
    }

    private static String both(
            List<Side.Sample> mine,
            List<Side.Sample> theirs,
            String format,
            ToDoubleFunction<List<Side.Sample>> figure) {
        return String.format(
                Locale.ROOT, format + " / " + format, figure.applyAsDouble(mine), figure.applyAsDouble(theirs));
    }

    private static double median(List<Side.Sample> samples, ToDoubleFunction<Side.Sample> figure) {
        return samples.stream().mapToDouble(figure).sorted().toArray()[samples.size() / 2];
    }

    private static String processor() {
        return read("/proc/cpuinfo")
                .lines()
                .filter(line -> line.startsWith("model name"))
                .map(line -> line.substring(line.indexOf(':') + 1).strip())
                .findFirst()
                .orElse("unnamed");
    }

    private static String read(String path) {
        try {
            return Files.readString(Path.of(path));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void write() {
        try {
            Files.writeString(file, """
                    | Work | Peer | ms, ours / peer's | Ratio (quartiles) | Target | CPU ms | Peak MiB |
                    |---|---|---|---|---|---|---|
                    %s

                    %sMeasured on %d cores (%s) with Java %s, in %d s. The load average was %s at the start.
                    """.formatted(
                            String.join("\n", rows),
                            notes.stream().map(note -> note + "\n\n").collect(Collectors.joining()),
                            Runtime.getRuntime().availableProcessors(),
                            processor(),
                            System.getProperty("java.version"),
                            Duration.ofNanos(System.nanoTime() - started).toSeconds(),
                            load));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
