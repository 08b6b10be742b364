package dev.versionx.server.rpc;

import dev.versionx.error.VersionxException;
import dev.versionx.json.Json;
import dev.versionx.text.InputLimits;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A JSON-RPC request or, with no id, a notification. Absent params are an empty object. */
public record RpcMessage(@Nullable JsonNode id, String method, JsonNode params) {
    /** Where a stateless request names its version of MCP, in {@code _meta}. */
    public static final String VERSION_KEY = "io.modelcontextprotocol/protocolVersion";

    /** The most that a line or an HTTP body may hold. The largest messages are plans with their lockfile patches. */
    public static final int MAX_BYTES = InputLimits.REQUEST.mostAsInt();

    public static JsonNode parse(byte[] bytes) {
        try {
            String text = StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
            JsonNode json = Json.parse(text.startsWith("\uFEFF") ? text.substring(1) : text);
            if (json.isMissingNode()) {
                throw new RpcError(RpcError.PARSE_ERROR, "Parse error: the message is empty");
            }
            return json;
        } catch (CharacterCodingException e) {
            throw new RpcError(RpcError.PARSE_ERROR, "Parse error: the message is not UTF-8");
        } catch (Json.Mismatch e) {
            throw new RpcError(RpcError.PARSE_ERROR, "Parse error: " + e.getMessage());
        } catch (VersionxException tooLarge) {
            throw new RpcError(RpcError.INVALID_REQUEST, tooLarge);
        }
    }

    public static RpcMessage of(JsonNode json) {
        require(json.isObject(), "a message must be a JSON object");
        require(
                json.path("jsonrpc").isString()
                        && json.path("jsonrpc").asString().equals("2.0"),
                "jsonrpc must be \"2.0\"");
        require(json.path("method").isString(), "method must be a string");
        require(!json.has("id") || idOf(json) != null, "id must be a string or a number");
        JsonNode params = json.hasNonNull("params") ? json.path("params") : Json.object();
        require(params.isContainer(), "params must be an object");
        return new RpcMessage(idOf(json), json.path("method").asString(), params);
    }

    /** MCP allows less than JSON-RPC does. */
    public static RpcMessage ofMcp(JsonNode json) {
        RpcMessage message = of(json);
        JsonNode id = message.id();
        require(id == null || id.isString() || id.isInt() || id.isLong(), "id must be a string or an integer");
        require(message.params().isObject(), "params must be an object");
        return message;
    }

    /** We send no requests, and answering a stray response could go back and forth for ever. */
    public static boolean isResponse(JsonNode json) {
        return !json.has("method") && (json.has("result") || json.has("error"));
    }

    /** The id to answer to, even where the rest of the message is invalid. */
    public static @Nullable JsonNode idOf(JsonNode json) {
        JsonNode id = json.path("id");
        return id.isString() || id.isNumber() || id.isNull() ? id : null;
    }

    public static ObjectNode envelope(@Nullable JsonNode id) {
        return Json.object().put("jsonrpc", "2.0").set("id", id);
    }

    public static RpcError tooLarge() {
        return new RpcError(
                RpcError.INVALID_REQUEST,
                InputLimits.REQUEST.exceeded("The message", "Give apply a plan_id instead of the plan."));
    }

    /** A request's id, as the SDK takes it. */
    public Object plainId() {
        JsonNode present = Objects.requireNonNull(id);
        return present.isString() ? present.asString() : present.numberValue();
    }

    /** Whether this belongs to the stateless era, where each request names its own protocol version. */
    public boolean isStateless() {
        return method.equals("server/discover") || params.path("_meta").has(VERSION_KEY);
    }

    public boolean isCancellation() {
        return id == null && method.equals("notifications/cancelled");
    }

    private static void require(boolean holds, String rule) {
        if (!holds) {
            throw new RpcError(RpcError.INVALID_REQUEST, "Invalid request: " + rule);
        }
    }
}
