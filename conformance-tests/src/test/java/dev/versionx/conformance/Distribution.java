package dev.versionx.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.host.Parallel;
import dev.versionx.json.Json;
import dev.versionx.testing.Sandbox;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import tools.jackson.databind.JsonNode;

/** The built {@code bin/versionx}, run as a user would run it in a sandbox's project. */
public final class Distribution {
    private static final Duration PATIENCE = Duration.ofMinutes(5);

    private final Sandbox sandbox;
    private final boolean warm;

    /** How a process ended. */
    public record Result(int status, String stdout, String stderr) {
        /** Asserts that it succeeded. */
        public Result ok() {
            assertThat(status).as("%s%s", stdout, stderr).isZero();
            return this;
        }

        /** All of stdout, as one JSON document. */
        public JsonNode json() {
            return Json.parse(stdout);
        }
    }

    /** A process whose output is being collected. Closing kills it if it still runs. */
    public static final class Running implements AutoCloseable {
        private final Process process;
        private final CompletableFuture<String> stdout;
        private final CompletableFuture<String> stderr;

        public Running(ProcessBuilder builder) {
            try {
                process = builder.start();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            stdout = collect(process.getInputStream());
            stderr = collect(process.getErrorStream());
        }

        public Process process() {
            return process;
        }

        /** Ends its input, and waits for it. */
        public Result finish() {
            try {
                process.getOutputStream().close();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            return await();
        }

        /** Waits for it, with its input still open. */
        public Result await() {
            try {
                return process.onExit()
                        .thenApply(ended -> new Result(ended.exitValue(), stdout.join(), stderr.join()))
                        .orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS)
                        .join();
            } finally {
                close();
            }
        }

        @Override
        public void close() {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }

        private static CompletableFuture<String> collect(InputStream stream) {
            return CompletableFuture.supplyAsync(
                    () -> {
                        try (stream) {
                            return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
                        } catch (IOException e) {
                            throw new UncheckedIOException(e);
                        }
                    },
                    work -> Parallel.DAEMON_THREADS.newThread(work).start());
        }
    }

    /** Each command starts a JVM, unless {@code -Dversionx.daemon=true} makes it {@link #warm}. */
    public Distribution(Sandbox sandbox) {
        this(sandbox, Boolean.getBoolean("versionx.daemon"));
    }

    private Distribution(Sandbox sandbox, boolean warm) {
        this.sandbox = sandbox;
        this.warm = warm;
    }

    /**
     * Commands go through a daemon that the tests share. Prefer this, unless the test kills the program, watches its
     * children, or is about the JVM's start. A sandbox that sets {@code VERSIONX_NO_DAEMON} itself does not share.
     */
    public static Distribution warm(Sandbox sandbox) {
        return new Distribution(sandbox, true);
    }

    /** This module's build folder, for tools that tests fetch or compile. */
    public static Path buildFolder() {
        return property("versionx.build");
    }

    public static Path launcher() {
        Path launcher = property("versionx.dist").resolve("bin/versionx");
        assertThat(launcher).as("The distribution, which `mvn package` builds").isExecutable();
        return launcher;
    }

    /** The words that run a program against the distribution's jars, whose class archive then speeds its start. */
    public static List<String> java(String classPath, String mainClass) {
        try {
            Path build = launcher().toRealPath().getParent();
            return List.of(
                    Path.of(System.getProperty("java.home"), "bin/java").toString(),
                    "-XX:TieredStopAtLevel=1",
                    "-XX:+UseSerialGC",
                    "-XX:-UsePerfData",
                    "-Xlog:disable",
                    "-XX:SharedArchiveFile=" + build.resolve("versionx.jsa"),
                    "-cp",
                    build.resolve("versionx.jar") + File.pathSeparator + classPath,
                    mainClass);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Path property(String name) {
        return Path.of(Objects.requireNonNull(System.getProperty(name), name + " is set by Maven"))
                .normalize();
    }

    /** {@code versionx} with these arguments, not yet started. */
    public ProcessBuilder command(String... arguments) {
        ProcessBuilder builder = program(launcher().toString());
        builder.command().addAll(List.of(arguments));
        return builder;
    }

    /** Any program, in the sandbox's project and with only its environment. */
    public ProcessBuilder program(String... words) {
        ProcessBuilder builder =
                new ProcessBuilder(words).directory(sandbox.root().toFile());
        builder.environment().clear();
        if (warm && !sandbox.env().containsKey("VERSIONX_NO_DAEMON")) {
            SharedDaemon.linkInto(sandbox);
        }
        builder.environment().put("VERSIONX_NO_DAEMON", warm ? "0" : "1");
        builder.environment().putAll(sandbox.env());
        return builder;
    }

    public Running start(String... arguments) {
        return new Running(command(arguments));
    }

    public Result run(String... arguments) {
        return start(arguments).finish();
    }

    /** Runs a bash script, with {@code versionx} on its PATH. A pipeline fails if any part of it does. */
    public Result shell(String script) {
        ProcessBuilder builder = program("bash", "-o", "pipefail", "-c", script);
        builder.environment().merge("PATH", launcher().getParent().toString(), (rest, ours) -> ours + ":" + rest);
        return new Running(builder).finish();
    }
}
