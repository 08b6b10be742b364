package dev.versionx.inputs;

import dev.versionx.testing.Sandbox;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * What {@code conformance-tests/fuzz} runs. Jazzer finds the methods that start with "fuzzer" by their names. An input's
 * first byte picks its target, so that one warm JVM serves them all.
 */
public final class Fuzzer {
    private static final List<Target> TARGETS = Target.all().toList();
    private static final List<Tally> TALLIES = new ArrayList<>();
    private static Path found;

    private static final class Tally {
        private final Target target;
        private final Sandbox sandbox;
        private final boolean chosen;
        private final Set<String> findings = new HashSet<>();
        private long runs;

        Tally(Target target, Sandbox sandbox, boolean chosen) {
            this.target = target;
            this.sandbox = sandbox;
            this.chosen = chosen;
        }
    }

    private Fuzzer() {}

    /** Writes the seeds into the folder given, and prints the targets' names. */
    public static void main(String[] arguments) throws IOException {
        Path corpus = Files.createDirectories(Path.of(arguments[0]));
        for (Target target : TARGETS) {
            for (String seed : target.seeds()) {
                byte[] input = (" " + seed).getBytes(StandardCharsets.UTF_8);
                input[0] = (byte) TARGETS.indexOf(target);
                Files.write(corpus.resolve(target + "-" + target.seeds().indexOf(seed)), input);
            }
            System.out.println(target);
        }
    }

    /** Takes the folder for findings, a scratch folder, and the targets' names. */
    public static void fuzzerInitialize(String[] arguments) throws IOException {
        found = Path.of(arguments[0]);
        for (Target target : TARGETS) {
            Sandbox sandbox = new Sandbox(Files.createDirectories(Path.of(arguments[1], target.name())));
            TALLIES.add(new Tally(target, sandbox, List.of(arguments).contains(target.name())));
        }
    }

    /** Keeps the first input for each kind of failure and its place, and goes on. */
    public static void fuzzerTestOneInput(byte[] data) throws IOException {
        if (data.length == 0 || data[0] < 0 || data[0] >= TALLIES.size() || !TALLIES.get(data[0]).chosen) {
            return;
        }
        Tally tally = TALLIES.get(data[0]);
        byte[] input = Arrays.copyOfRange(data, 1, data.length);
        tally.runs++;
        try {
            tally.target.run(tally.sandbox, input);
        } catch (RuntimeException | AssertionError | VirtualMachineError failure) {
            String place = Arrays.stream(failure.getStackTrace())
                    .map(String::valueOf)
                    .filter(frame -> frame.contains("dev.versionx."))
                    .findFirst()
                    .orElse("");
            if (tally.findings.add(failure.getClass() + place)) {
                Path folder = Files.createDirectories(found.resolve(tally.target.name()));
                StringWriter trace = new StringWriter();
                failure.printStackTrace(new PrintWriter(trace));
                Files.write(folder.resolve("case-" + tally.findings.size()), input);
                Files.write(
                        folder.resolve("case-" + tally.findings.size() + ".trace"),
                        trace.toString().getBytes(StandardCharsets.UTF_8));
            }
        }
    }

    public static void fuzzerTearDown() {
        TALLIES.stream()
                .filter(tally -> tally.chosen)
                .forEach(tally -> System.out.printf(
                        "%-28s %9d runs %3d findings%n", tally.target, tally.runs, tally.findings.size()));
    }
}
