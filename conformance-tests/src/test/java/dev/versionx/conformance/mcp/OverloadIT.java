package dev.versionx.conformance.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.json.Json;
import dev.versionx.testing.Errand;
import dev.versionx.testing.Installs;
import dev.versionx.testing.Loopback;
import dev.versionx.testing.Mirror;
import dev.versionx.testing.Playground;
import dev.versionx.testing.Trial;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;

/** What the server does with more than it can take, with clients that never leave, and with one that leaves mid-apply. */
class OverloadIT {
    private static final String STATUS = "{\"jsonrpc\":\"2.0\",\"id\":7,\"method\":\"status\"}";
    private static final String PING = STATUS.replace("status", "ping");
    private static final String INITIALIZE =
            "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"initialize\",\"params\":{\"protocolVersion\":\"2025-03-26\"}}";

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private Playground ground;
    private Distribution versionx;

    @BeforeEach
    void create(@TempDir Path temporary) {
        ground = new Playground(temporary, 1);
        ground.save("base");
        versionx = new Distribution(ground.sandbox());
    }

    @AfterEach
    void close() {
        ground.close();
    }

    @EnumSource(names = {"HTTP_CLASSIC", "HTTP_STATELESS"})
    @ParameterizedTest
    void aFullServerRefusesClearlyAndStillHearsTheCancellationThatRollsAnApplyBack(Connection connection) {
        Trial trial = Trial.of(ground, "base", Errand.USE);
        trial.reset();
        Loopback mirror = ground.mirror();
        mirror.requests().clear();
        Runnable release = mirror.hold(Mirror.nodeArchive("22.2.0"));
        ground.sandbox()
                .env()
                .putAll(Map.of(
                        "VERSIONX_HTTP_MAX_CALLS",
                        "1",
                        "VERSIONX_HTTP_QUEUE_TIMEOUT",
                        "0",
                        "VERSIONX_CALL_TIMEOUT",
                        "5m",
                        "VERSIONX_HTTP_TIMEOUT",
                        "5m"));
        try (McpClient client = connection.open(versionx, "--no-auth")) {
            ServerProcess server = client.server();
            await(() -> post(server, "/rpc", STATUS).statusCode() == 200);
            McpClient.Pending apply = startApply(client, trial);
            await(() -> !mirror.requests().isEmpty());
            assertThat(ground.picture()).isNotEqualTo(trial.before());

            for (Map.Entry<String, String> request : Map.of("/rpc", STATUS, "/mcp", INITIALIZE.replace(":1,", ":7,"))
                    .entrySet()) {
                HttpResponse<String> refused = post(server, request.getKey(), request.getValue());
                JsonNode body = Json.parse(refused.body());
                assertThat(refused.statusCode()).isEqualTo(503);
                assertThat(refused.headers().firstValue("Retry-After")).hasValue("1");
                assertThat(body.path("id").asInt()).isEqualTo(7);
                assertThat(body.at("/error/data/code").asString()).isEqualTo("busy");
            }

            client.cancel(apply);
            await(() -> post(server, "/rpc", STATUS).statusCode() == 200);
            assertRolledBackByTheServer(trial);
            assertThat(apply.response()).isNotDone();
        } finally {
            release.run();
        }
    }

    @Test
    void aReleaseThatIsCancelledInsideItsCommitLeavesNoCommitAndNoLock() {
        Trial trial = Trial.of(ground, "base", Errand.RELEASE);
        trial.reset();
        Path reached = ground.top().resolve("reached");
        Path hook = Installs.program(
                ground.sandbox().root().resolve(".git/hooks/pre-commit"), ": > " + reached + "; sleep 600");
        try (McpClient client = McpClient.stdio(versionx)) {
            McpClient.Pending apply = startApply(client, trial);
            await(() -> Files.exists(reached));
            client.cancel(apply);
            assertRolledBackByTheServer(trial);

            assertThat(hook.toFile().delete()).isTrue();
            client.call("apply", Map.of("plan_id", trial.plan().id().hex())).ok();
            trial.assertIs(trial.after(), "applied again");
        }
    }

    @Test
    void anIdleSessionEndsAndItsClientIsToldToStartAgain() {
        try (ServerProcess server =
                ServerProcess.http(versionx, Map.of("VERSIONX_SESSION_TIMEOUT", "1s"), "--no-auth")) {
            String session = post(server, "/mcp", INITIALIZE)
                    .headers()
                    .firstValue("Mcp-Session-Id")
                    .orElseThrow();
            // The server's second starts when it has done with the request, and each ping starts it again.
            int status = 200;
            for (long pause = 1100; status == 200 && pause < 120_000; pause *= 2) {
                ground.context().cancellation().sleep(Duration.ofMillis(pause));
                HttpResponse<String> next = post(server, "/mcp", INITIALIZE);
                assertThat(next.statusCode()).isEqualTo(200);
                assertThat(Json.parse(next.body()).has("result")).isTrue();
                status = post(server, "/mcp", PING, "Mcp-Session-Id", session).statusCode();
            }

            assertThat(status).isEqualTo(404);
            assertThat(post(server, "/mcp", "[" + PING + "]", "Mcp-Session-Id", session)
                            .statusCode())
                    .isEqualTo(404);
        }
    }

    private static McpClient.Pending startApply(McpClient client, Trial trial) {
        return client.start(
                "tools/call",
                Map.of(
                        "name",
                        "apply",
                        "arguments",
                        Map.of("plan_id", trial.plan().id().hex())));
    }

    /** No other command has run that could have done it for the server. */
    private void assertRolledBackByTheServer(Trial trial) {
        await(() -> Files.notExists(ground.sandbox().root().resolve(".git/.versionx-apply.lock")));
        trial.assertIs(trial.before(), "after the cancellation");
        assertThat(trial.core().history(1).get(0).error()).contains("cancelled");
    }

    private void await(BooleanSupplier condition) {
        for (int attempt = 0; !condition.getAsBoolean(); attempt++) {
            assertThat(attempt).as("attempts").isLessThan(6000);
            ground.context().cancellation().sleep(Duration.ofMillis(30));
        }
    }

    private HttpResponse<String> post(ServerProcess server, String path, String body, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(server.url().resolve(path))
                .header("Content-Type", "application/json")
                .header("Accept", "application/json, text/event-stream")
                .POST(HttpRequest.BodyPublishers.ofString(body));
        CompletableFuture<HttpResponse<String>> response = http.sendAsync(
                (headers.length == 0 ? request : request.headers(headers)).build(),
                HttpResponse.BodyHandlers.ofString());
        return server.await(response);
    }
}
