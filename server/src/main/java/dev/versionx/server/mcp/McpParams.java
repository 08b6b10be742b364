package dev.versionx.server.mcp;

import dev.versionx.json.Json;
import dev.versionx.server.rpc.RpcError;
import tools.jackson.databind.JsonNode;

/** Reads the parameters of MCP's own methods. A tool's arguments are the Dispatcher's to check. */
final class McpParams {
    private McpParams() {}

    static String string(JsonNode params, String key) {
        if (!params.path(key).isString()) {
            throw new RpcError(RpcError.INVALID_PARAMS, "Invalid params: " + key + " must be a string");
        }
        return params.path(key).asString();
    }

    /** An absent object is an empty one, and one that arrives as a JSON string is parsed. */
    static JsonNode object(JsonNode params, String key) {
        JsonNode value = params.hasNonNull(key) ? params.path(key) : Json.object();
        try {
            JsonNode parsed = value.isString() ? Json.parse(value.asString()) : value;
            if (parsed.isObject()) {
                return parsed;
            }
            throw new RpcError(RpcError.INVALID_PARAMS, "Invalid params: " + key + " must be an object");
        } catch (Json.Mismatch e) {
            throw new RpcError(RpcError.INVALID_PARAMS, "Invalid params: " + key + " is " + e.getMessage());
        }
    }
}
