package dev.versionx.server.mcp;

import dev.versionx.json.Json;
import dev.versionx.prompts.Prompt;
import dev.versionx.prompts.Prompts;
import dev.versionx.server.rpc.RpcError;
import dev.versionx.text.UntrustedText;
import java.util.HashMap;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The prompt files as MCP prompts. */
final class PromptMethods {
    private PromptMethods() {}

    static ObjectNode list() {
        ObjectNode result = Json.object();
        ArrayNode prompts = result.putArray("prompts");
        for (Prompt prompt : Prompts.all()) {
            ArrayNode arguments = prompts.addObject()
                    .put("name", prompt.name())
                    .put("title", prompt.title())
                    .put("description", prompt.description())
                    .putArray("arguments");
            for (Prompt.Argument argument : prompt.arguments()) {
                arguments
                        .addObject()
                        .put("name", argument.name())
                        .put("description", argument.description())
                        .put("required", argument.required());
            }
        }
        return result;
    }

    static Prompt named(String name) {
        return Prompts.find(name)
                .orElseThrow(
                        () -> new RpcError(RpcError.INVALID_PARAMS, "There is no prompt " + UntrustedText.quote(name)));
    }

    static ObjectNode get(JsonNode params) {
        Prompt prompt = named(McpParams.string(params, "name"));
        JsonNode arguments = McpParams.object(params, "arguments");
        Map<String, String> values = new HashMap<>();
        arguments.propertyNames().forEach(key -> values.put(key, McpParams.string(arguments, key)));
        ObjectNode result = Json.object().put("description", prompt.description());
        ObjectNode content =
                result.putArray("messages").addObject().put("role", "user").putObject("content");
        try {
            content.put("type", "text").put("text", prompt.render(values));
        } catch (IllegalArgumentException e) {
            throw new RpcError(RpcError.INVALID_PARAMS, UntrustedText.line(String.valueOf(e.getMessage()), 300));
        }
        return result;
    }
}
