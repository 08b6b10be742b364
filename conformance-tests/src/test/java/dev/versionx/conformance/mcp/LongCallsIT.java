package dev.versionx.conformance.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.server.daemon.RunningDaemons;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;

class LongCallsIT {
    private static final Map<String, ?> UPDATE = Map.of("name", "update_plan", "_meta", Map.of("progressToken", "p"));

    private NpmProject project;

    @BeforeEach
    void create(@TempDir Path temporary) {
        project = new NpmProject(temporary);
        // The tests watch the server's children, so it must be theirs alone.
        project.sandbox.env().put("VERSIONX_NO_DAEMON", Boolean.getBoolean("versionx.daemon") ? "0" : "1");
        project.sandbox.env().put("VERSIONX_CALL_TIMEOUT", "5m");
    }

    @AfterEach
    void close() {
        project.close();
    }

    @EnumSource
    @ParameterizedTest
    void aCallReportsProgressAndCancellingItEndsItsChildrenWithNoResponse(Connection connection) {
        NpmProject.Stall stall = project.stall();
        try (McpClient client = connection.open(project.versionx)) {
            McpClient.Pending update = client.start("tools/call", UPDATE);
            client.server().await(stall.reached());
            client.call("status").ok();
            List<ProcessHandle> children = childrenOf(client);
            assertThat(children).isNotEmpty();

            client.cancel(update);

            children.forEach(child -> client.server().await(child.onExit()));
            assertThat(client.call("plan_list").ok().path("plans")).isEmpty();
            assertThat(update.response()).isNotDone();
            assertThat(client.otherMessages()).isNotEmpty().allSatisfy(message -> {
                assertThat(message.path("method").asString()).isEqualTo("notifications/progress");
                assertThat(message.at("/params/progressToken").asString()).isEqualTo("p");
                assertThat(message.at("/params/message").asString()).isNotBlank();
            });
            assertThat(client.otherMessages().stream()
                            .map(message -> message.at("/params/progress").asInt())
                            .toList())
                    .isSorted()
                    .doesNotHaveDuplicates();
        } finally {
            stall.release().run();
        }
    }

    @EnumSource(names = {"STDIO_CLASSIC", "HTTP_STATELESS"})
    @ParameterizedTest
    void aLongCallBecomesAJobAndCallingAgainDoesNotRepeatTheWork(Connection connection) {
        project.sandbox.env().put("VERSIONX_CALL_TIMEOUT", "1s");
        NpmProject.Stall stall = project.stall();
        try (McpClient client = connection.open(project.versionx)) {
            ToolResult first = client.callOnce("update_plan", Map.of());
            assertThat(first.ok().path("status").asString()).isEqualTo("running");
            assertThat(client.callOnce("update_plan", Map.of()).job()).isEqualTo(first.job());

            stall.release().run();

            JsonNode plan = client.call("job_wait", Map.of("job_id", first.job().orElseThrow()))
                    .ok();
            assertThat(client.call("plan_list").ok().path("plans").findValues("plan_id"))
                    .containsExactly(plan.path("plan_id"));
        }
    }

    @Test
    void theEndOfTheInputWaitsForTheRepliesInFlight() throws IOException {
        NpmProject.Stall stall = project.stall();
        try (McpClient client = McpClient.stdio(project.versionx)) {
            McpClient.Pending update = client.start("tools/call", UPDATE);
            client.server().process().getOutputStream().close();
            client.server().await(stall.reached());
            stall.release().run();

            assertThat(new ToolResult(client.await(update).path("result")).ok().has("plan_id"))
                    .isTrue();
            assertThat(client.server().exitStatus()).isZero();
        }
    }

    @EnumSource(names = {"STDIO_CLASSIC", "HTTP_STATELESS"})
    @ParameterizedTest
    void aSignalEndsTheServerAndItsChildren(Connection connection) {
        NpmProject.Stall stall = project.stall();
        try (McpClient client = connection.open(project.versionx)) {
            client.start("tools/call", UPDATE);
            client.server().await(stall.reached());
            List<ProcessHandle> children = childrenOf(client);

            client.server().process().toHandle().destroy();

            assertThat(client.server().exitStatus()).isZero();
            assertThat(children)
                    .isNotEmpty()
                    .allSatisfy(child -> assertThat(child.onExit()).succeedsWithin(Duration.ofMinutes(1)));
        } finally {
            stall.release().run();
        }
    }

    /** Where a daemon does the work, they are the daemon's. */
    private List<ProcessHandle> childrenOf(McpClient client) {
        try {
            return Stream.concat(
                            Stream.of(client.server().process().toHandle()),
                            RunningDaemons.of(project.sandbox.context()).members().stream()
                                    .flatMap(daemon -> ProcessHandle.of(daemon.pid()).stream()))
                    .flatMap(ProcessHandle::descendants)
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
