package dev.versionx.conformance.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.json.Json;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * A client of the built server, which it starts and ends.
 *
 * <pre>{@code
 * try (McpClient client = McpClient.stdio(new Distribution(sandbox))) {
 *     client.apply(client.call("update_plan", Map.of("to", "latest"))).ok();
 * }
 * }</pre>
 */
public abstract sealed class McpClient implements AutoCloseable permits StdioClient, StreamableClient {
    /** The name that the audit log records. */
    public static final String NAME = "test-client";

    private static final Map<String, String> INFO = Map.of("name", NAME, "version", "1");

    final Era era;
    private final AtomicInteger ids = new AtomicInteger();
    private final Map<JsonNode, CompletableFuture<JsonNode>> awaited = new ConcurrentHashMap<>();
    private final List<JsonNode> others = new CopyOnWriteArrayList<>();

    /** A request that has been sent. */
    public record Pending(int id, CompletableFuture<JsonNode> response) {}

    McpClient(Era era) {
        this.era = era;
    }

    public static McpClient stdio(Distribution versionx, String... flags) {
        return stdio(versionx, Era.CLASSIC, flags);
    }

    public static McpClient stdio(Distribution versionx, Era era, String... flags) {
        return new StdioClient(versionx, era, flags).connected();
    }

    public static McpClient http(Distribution versionx, String... flags) {
        return http(versionx, Era.CLASSIC, flags);
    }

    public static McpClient http(Distribution versionx, Era era, String... flags) {
        return new StreamableClient(versionx, era, flags).connected();
    }

    public abstract ServerProcess server();

    abstract void send(ObjectNode message);

    public ToolResult call(String tool) {
        return call(tool, Map.of());
    }

    /** Follows a long call to its end, with {@code job_wait}. */
    public ToolResult call(String tool, Map<String, ?> arguments) {
        ToolResult result = callOnce(tool, arguments);
        while (result.job().isPresent()) {
            result = callOnce("job_wait", Map.of("job_id", result.job().get()));
        }
        return result;
    }

    public ToolResult callOnce(String tool, Map<String, ?> arguments) {
        return new ToolResult(result("tools/call", Map.of("name", tool, "arguments", arguments)));
    }

    /** Applies the plan that a planning tool gave. */
    public ToolResult apply(ToolResult planned) {
        return call("apply", Map.of("plan_id", planned.ok().path("plan_id")));
    }

    public List<String> toolNames() {
        return result("tools/list", Map.of())
                .path("tools")
                .valueStream()
                .map(tool -> tool.path("name").asString())
                .toList();
    }

    /** Asserts that the request has a result. */
    public JsonNode result(String method, Map<String, ?> params) {
        return part("result", await(start(method, params)));
    }

    /** Asserts that the request has a JSON-RPC error. */
    public JsonNode error(String method, Map<String, ?> params) {
        return part("error", await(start(method, params)));
    }

    public Pending start(String method, Map<String, ?> params) {
        Pending pending = new Pending(ids.incrementAndGet(), new CompletableFuture<>());
        ObjectNode request = message(method, params).put("id", pending.id());
        if (era == Era.STATELESS) {
            request.withObject("/params/_meta")
                    .put("io.modelcontextprotocol/protocolVersion", era.version())
                    .set("io.modelcontextprotocol/clientInfo", Json.tree(INFO))
                    .withObjectProperty("io.modelcontextprotocol/clientCapabilities");
        }
        awaited.put(request.path("id"), pending.response());
        send(request);
        return pending;
    }

    /** The whole response. */
    public JsonNode await(Pending pending) {
        return server().await(pending.response());
    }

    public void cancel(Pending pending) {
        send(message("notifications/cancelled", Map.of("requestId", pending.id())));
    }

    /** What the server has sent besides one response to each request, such as progress. */
    public List<JsonNode> otherMessages() {
        return List.copyOf(others);
    }

    @Override
    public void close() {
        server().close();
    }

    McpClient connected() {
        if (era == Era.CLASSIC) {
            result(
                    "initialize",
                    Map.of("protocolVersion", era.version(), "capabilities", Map.of(), "clientInfo", INFO));
            send(message("notifications/initialized", Map.of()));
        }
        return this;
    }

    void receive(String text) {
        JsonNode message = Json.parse(text);
        CompletableFuture<JsonNode> response = message.has("method") ? null : awaited.remove(message.path("id"));
        if (response == null) {
            others.add(message);
        } else {
            response.complete(message);
        }
    }

    static ObjectNode message(String method, Map<String, ?> params) {
        return Json.object().put("jsonrpc", "2.0").put("method", method).set("params", Json.tree(params));
    }

    private static JsonNode part(String key, JsonNode response) {
        assertThat(response.has(key)).as("%s has a %s", response, key).isTrue();
        return response.path(key);
    }
}
