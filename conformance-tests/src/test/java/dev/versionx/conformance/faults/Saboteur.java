package dev.versionx.conformance.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.conformance.Distribution.Result;
import dev.versionx.conformance.Distribution.Running;
import dev.versionx.testing.Playground;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Runs the real program in a playground, under faults.c. */
final class Saboteur {
    private static final int KILLED = 128 + 9;

    private final Playground ground;
    private final Path own;

    /** {@code own} is a directory outside the playground. */
    Saboteur(Playground ground, Path own) {
        this.ground = ground;
        this.own = own;
        String source = Distribution.checkout()
                .resolve("conformance-tests/src/test/c/faults.c")
                .toString();
        ground.sandbox()
                .needs("gcc")
                .run("gcc", "-Wall", "-Wextra", "-Werror", "-shared", "-fPIC", "-o", file("faults.so"), source, "-ldl");
    }

    Trace trace(String... arguments) {
        try {
            Path log = Files.writeString(own.resolve("log"), "");
            run(Map.of("FAULT_LOG", log.toString()), arguments).ok();
            return new Trace(ground.top(), Files.readAllLines(log));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** False where the command ended before it came to that point. */
    boolean kills(int point, String... arguments) {
        Result result = run(Map.of("FAULT_AT", String.valueOf(point)), arguments);
        assertThat(result.status())
                .as("%s at point %d: %s", List.of(arguments), point, result)
                .isIn(0, KILLED);
        return result.status() == KILLED;
    }

    /** The disk is full from this point until the command has ended. */
    Result fillsTheDisk(int point, String... arguments) {
        own.resolve("full").toFile().delete();
        return run(Map.of("FAULT_AT", String.valueOf(point), "FAULT_FULL", file("full")), arguments);
    }

    private Result run(Map<String, String> fault, String... arguments) {
        ProcessBuilder builder = new Distribution(ground.sandbox()).command(arguments);
        builder.environment().putAll(fault);
        builder.environment()
                .putAll(Map.of(
                        "VERSIONX_NO_DAEMON", "1", "LD_PRELOAD", file("faults.so"), "FAULT_UNDER", ground.top() + "/"));
        return new Running(builder).finish();
    }

    private String file(String name) {
        return own.resolve(name).toString();
    }
}
