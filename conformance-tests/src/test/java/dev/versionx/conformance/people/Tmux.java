package dev.versionx.conformance.people;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.testing.Sandbox;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A shell at 80×24, in a tmux server of its own. */
final class Tmux implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final Distribution versionx;

    Tmux(Sandbox sandbox, String shell) {
        versionx = Distribution.warm(sandbox.needs("tmux"));
        // A relative socket, since its whole path may be too long.
        versionx.shell("SHELL=/bin/sh tmux -u -S ../tmux -f /dev/null new-session -d -x 80 -y 24 " + shell
                        + " >/dev/null 2>&1")
                .ok();
    }

    static Tmux bash(Sandbox sandbox) {
        return new Tmux(sandbox, "env PS1='ready> ' bash --norc").shows("ready>");
    }

    /** Each is tmux's name for a key, or text to type. */
    Tmux keys(String... keys) {
        run(Stream.concat(Stream.of("send-keys"), Arrays.stream(keys)).toArray(String[]::new));
        return this;
    }

    /** Waits until the screen matches all of these patterns. */
    Tmux shows(String... patterns) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        for (String screen = screen(); !matches(screen, patterns); screen = screen()) {
            assertThat(deadline - System.nanoTime())
                    .as("Waiting for %s in:%n%s", List.of(patterns), screen)
                    .isPositive();
            LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
        }
        return this;
    }

    private static boolean matches(String screen, String... patterns) {
        return Arrays.stream(patterns)
                .allMatch(pattern -> Pattern.compile(pattern, Pattern.MULTILINE)
                        .matcher(screen)
                        .find());
    }

    String screen() {
        return run("capture-pane", "-p");
    }

    String run(String... words) {
        ProcessBuilder tmux = versionx.program("tmux", "-u", "-S", "../tmux");
        tmux.command().addAll(List.of(words));
        return new Distribution.Running(tmux).finish().ok().stdout();
    }

    /** The server ends with its shell. Hung up on, a shell would save its history into a directory that is being deleted. */
    @Override
    public void close() {
        List<ProcessHandle> running =
                ProcessHandle.of(Long.parseLong(
                                run("display", "-p", "#{pane_pid}").strip()))
                        .stream()
                        .flatMap(shell -> Stream.concat(shell.descendants(), Stream.of(shell)))
                        .toList();
        running.forEach(ProcessHandle::destroyForcibly);
    }
}
