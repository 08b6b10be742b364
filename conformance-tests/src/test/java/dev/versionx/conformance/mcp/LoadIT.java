package dev.versionx.conformance.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.conformance.Distribution;
import dev.versionx.host.Parallel;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Fifty clients plan and apply at once over HTTP. {@code -Dload.seconds=60} makes it a long run. */
class LoadIT {
    private static final int CLIENTS = 50;
    private static final int SHARING = 10;
    private static final int ROUNDS = 2;
    private static final Duration LASTS = Duration.ofSeconds(Integer.getInteger("load.seconds", 0));

    @Test
    void noResultIsLostDoubledOrCrossed(@TempDir Path temporary) {
        Sandbox sandbox = new Sandbox(temporary);
        sandbox.env().put("VERSIONX_STATE_TIMEOUT", "5m");
        List<Integer> clients = IntStream.range(0, CLIENTS).boxed().toList();
        clients.forEach(client -> sandbox.write(workspace(client) + "/versionx.toml", "[workspace]\n"));
        try (McpClient server = McpClient.http(new Distribution(sandbox), Era.STATELESS)) {
            long start = System.nanoTime();
            AtomicInteger tried = new AtomicInteger();
            List<List<String>> landed = Parallel.map(sandbox.context(), CLIENTS, clients, (unused, client) -> {
                List<String> names = new ArrayList<>();
                for (int round = 0; round < ROUNDS || System.nanoTime() - start < LASTS.toNanos(); round++) {
                    String name = "client" + client + "round" + round;
                    tried.incrementAndGet();
                    if (lands(server, workspace(client), name)) {
                        names.add(name);
                    } else {
                        assertThat(client)
                                .as("a client that another could come before")
                                .isLessThan(SHARING);
                    }
                }
                return names;
            });

            System.out.printf(
                    "%d plans and %d applied in %d s%n",
                    tried.get(),
                    landed.stream().mapToInt(List::size).sum(),
                    Duration.ofNanos(System.nanoTime() - start).toSeconds());
            assertThat(server.otherMessages())
                    .as("responses that nobody awaited")
                    .isEmpty();
            clients.stream().collect(Collectors.groupingBy(LoadIT::workspace)).forEach((workspace, own) -> {
                List<String> names = own.stream()
                        .flatMap(client -> landed.get(client).stream())
                        .toList();
                assertThat(Pattern.compile("client\\w+")
                                .matcher(sandbox.read(workspace + "/versionx.toml"))
                                .results()
                                .map(MatchResult::group))
                        .isNotEmpty()
                        .containsExactlyInAnyOrderElementsOf(names);
                assertThat(Core.open(sandbox.context().withCwd(sandbox.root().resolve(workspace)))
                                .history(Integer.MAX_VALUE))
                        .hasSameSizeAs(names);
            });
        }
    }

    private static String workspace(int client) {
        return client < SHARING ? "shared" : "own" + client;
    }

    /** In a shared workspace another client may come first, and that is the only refusal. */
    private static boolean lands(McpClient server, String workspace, String name) {
        JsonNode planned = server.call(
                        "config_plan", Map.of("cwd", workspace, "key", "update.limits." + name, "value", "patch"))
                .ok();
        assertThat(planned.path("summary").asString()).contains(name);
        ToolResult applied = server.call("apply", Map.of("plan_id", planned.path("plan_id")));
        if (applied.json().path("isError").asBoolean()) {
            applied.failed("prerequisites_changed");
            return false;
        }
        assertThat(applied.ok().path("plan_id")).isEqualTo(planned.path("plan_id"));
        assertThat(applied.ok().path("status").asString()).isEqualTo("applied");
        assertThat(applied.ok().path("workspace").asString()).endsWith("/" + workspace);
        return true;
    }
}
