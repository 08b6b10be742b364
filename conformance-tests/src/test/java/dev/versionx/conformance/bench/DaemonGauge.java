package dev.versionx.conformance.bench;

import dev.versionx.server.daemon.RunningDaemons;
import dev.versionx.testing.Sandbox;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;

/** What Linux says of a daemon's process. */
record DaemonGauge(long pid) {
    static Optional<DaemonGauge> of(Sandbox sandbox) {
        try {
            return RunningDaemons.of(sandbox.context()).members().stream()
                    .findFirst()
                    .map(member -> new DaemonGauge(member.pid()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** It moves in steps of 10 ms, so only a mean over many runs says anything of a quick command. */
    double cpuMillis() {
        return (double) ProcessHandle.of(pid)
                .flatMap(process -> process.info().totalCpuDuration())
                .orElseThrow()
                .toMillis();
    }

    /** A field of /proc/PID/status. Sizes are in KiB. */
    long status(String field) {
        try {
            return Files.readAllLines(file("status")).stream()
                    .filter(line -> line.startsWith(field + ":"))
                    .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                    .sum();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void resetPeak() {
        try {
            Files.writeString(file("clear_refs"), "5");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    int openFiles() {
        return Objects.requireNonNull(file("fd").toFile().list()).length;
    }

    private Path file(String name) {
        return Path.of("/proc/" + pid, name);
    }
}
