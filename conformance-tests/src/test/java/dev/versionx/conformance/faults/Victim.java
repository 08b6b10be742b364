package dev.versionx.conformance.faults;

import dev.versionx.Core;
import dev.versionx.Plans;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.Progress;
import dev.versionx.json.Json;
import dev.versionx.plan.Plan;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/**
 * The process that gets killed. A JVM's start costs ten times as much as an apply, so it serves many lanes, as a daemon
 * does: each runs until faults.c holds it at its point, and one SIGKILL then cuts them all short.
 */
final class Victim {
    /** With {@code recovers}, it does not apply the plan, but runs the next command where the plan applies. */
    record Order(String cwd, Map<String, String> env, String planId, boolean recovers) {}

    private Victim() {}

    public static void main(String[] lanes) throws IOException, InterruptedException, ExecutionException {
        for (Path lane : List.of(lanes).stream().map(Path::of).toList()) {
            Order order = Json.bind(Json.parse(Files.readString(lane.resolve("order"))), Order.class);
            FutureTask<String> work = new FutureTask<>(() -> carryOut(order, warningsTo(lane.resolve("warnings"))));
            Thread thread = new Thread(work);
            thread.setDaemon(true);
            thread.start();
            while (!work.isDone() && Files.notExists(lane.resolve("reached-hold"))) {
                thread.join(5);
            }
            if (work.isDone()) {
                Files.writeString(lane.resolve("error"), work.get());
            }
        }
        System.out.close();
        System.in.read();
    }

    private static Progress warningsTo(Path file) {
        return new Progress() {
            @Override
            public void report(String message) {}

            @Override
            public void warn(String message) {
                try {
                    Files.writeString(file, message + "\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }
        };
    }

    private static String carryOut(Order order, Progress progress) {
        Context context =
                Context.of(Path.of(order.cwd()), order.env(), Clock.systemUTC()).withProgress(progress);
        try {
            Plan plan = Plans.open(context).get(order.planId());
            if (order.recovers()) {
                Core.open(context, plan).history(1);
            } else {
                Core.open(context, plan).apply(plan);
            }
            return "";
        } catch (VersionxException e) {
            return e.code().id() + ": " + e.getMessage() + "\n" + e.hint();
        }
    }
}
