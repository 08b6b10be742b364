package dev.versionx.conformance.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.conformance.Distribution.Running;
import dev.versionx.json.Json;
import dev.versionx.plan.Plan;
import dev.versionx.testing.Checkout;
import dev.versionx.testing.Sandbox;
import dev.versionx.testing.Trial;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Runs applies and recoveries under faults.c. Each trial's playground is in a lane: a directory of its own below one top. */
final class Saboteur {
    private static final int KILLED = 128 + 9;

    private final Path top;
    private final Map<String, String> env;

    /** The names are those of faults.c's files. */
    enum Fault {
        LOG("log"),
        HOLD("hold"),
        FULL("full"),
        KILL("kill");

        final String file;

        Fault(String file) {
            this.file = file;
        }
    }

    record Shot(Trial trial, int point) {
        Path file(String name) {
            return trial.ground().top().resolveSibling(name);
        }

        /** Whether the last process came as far as the point. */
        boolean reached(Fault fault) {
            return Files.exists(file("reached-" + fault.file));
        }

        /** Of work that came to its end. It is empty for success. */
        String error() throws IOException {
            return Files.readString(file("error"));
        }

        Trace trace() throws IOException {
            return new Trace(trial.ground().top(), Files.readAllLines(file("log")));
        }
    }

    Saboteur(Path top) {
        this.top = top;
        String library = top.resolve("faults.so").toString();
        String source =
                Checkout.top().resolve("conformance-tests/src/test/c/faults.c").toString();
        new Sandbox(top)
                .needs("gcc")
                .run("gcc", "-Wall", "-Wextra", "-Werror", "-shared", "-fPIC", "-o", library, source, "-ldl");
        env = Map.of("LD_PRELOAD", library, "FAULT_LANES", top + "/");
    }

    /** Has one {@link Victim} take all the shots, and then kills it. */
    void fire(Fault fault, boolean recovers, List<Shot> shots) throws IOException {
        for (Shot shot : shots) {
            arm(fault, shot.file(""), shot.point());
            order(shot.trial().ground().sandbox(), shot.trial().plan(), recovers);
        }
        run(shots.stream().map(shot -> shot.file("")).toList());
    }

    /** Says what the next {@link Victim} is to do in the sandbox's lane. */
    void order(Sandbox sandbox, Plan plan, boolean recovers) throws IOException {
        Map<String, String> all = new HashMap<>(sandbox.env());
        all.putAll(env);
        Files.writeString(
                sandbox.root().getParent().resolveSibling("order"),
                Json.tree(new Victim.Order(
                                sandbox.root().toString(), all, plan.id().hex(), recovers))
                        .toString());
    }

    /** Has one {@link Victim} carry out the orders of these lanes, and then kills it. */
    void run(List<Path> lanes) throws IOException {
        List<String> command =
                new ArrayList<>(Distribution.java(System.getProperty("java.class.path"), Victim.class.getName()));
        lanes.forEach(lane -> command.add(lane.toString()));
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectError(top.resolve("stderr").toFile());
        builder.environment().putAll(env);
        Process victim = builder.start();
        victim.getInputStream().readAllBytes();
        victim.toHandle().destroyForcibly();
        assertThat(victim.onExit().join().exitValue())
                .as(Files.readString(top.resolve("stderr")))
                .isEqualTo(KILLED);
        victim.destroy();
    }

    /** The same for the real program, which dies at the point itself. False where it ended first. */
    boolean killsTheProgram(Shot shot) {
        arm(Fault.KILL, shot.file(""), shot.point());
        ProcessBuilder builder = new Distribution(shot.trial().ground().sandbox())
                .command("apply", shot.trial().plan().id().hex());
        builder.environment().putAll(env);
        builder.environment().put("VERSIONX_NO_DAEMON", "1");
        return new Running(builder).finish().status() == KILLED;
    }

    static void arm(Fault fault, Path lane, int point) {
        try {
            for (Fault any : Fault.values()) {
                Files.deleteIfExists(lane.resolve(any.file));
                Files.deleteIfExists(lane.resolve("reached-" + any.file));
            }
            Files.deleteIfExists(lane.resolve("error"));
            Files.writeString(lane.resolve("points"), "");
            Files.write(lane.resolve(fault.file), new byte[point]);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
