package dev.versionx.server.mcp;

import dev.versionx.config.Target;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.text.Wording;
import dev.versionx.tools.Dispatcher;
import java.util.Arrays;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Suggests values for the arguments of prompts and resource templates, by the argument's name. */
final class ArgumentCompletions {
    /** MCP's limit for one answer. */
    private static final int MOST = 100;

    private ArgumentCompletions() {}

    static ObjectNode complete(Dispatcher dispatcher, JsonNode params, Context context) {
        JsonNode ref = McpParams.object(params, "ref");
        if (ref.path("type").asString("").equals("ref/prompt")) {
            PromptMethods.named(McpParams.string(ref, "name"));
        }
        JsonNode argument = McpParams.object(params, "argument");
        String typed = McpParams.string(argument, "value");
        Stream<String> candidates = switch (McpParams.string(argument, "name")) {
            case "id", "plan_id" ->
                dispatcher
                        .read("plan_list", Json.object().put("limit", MOST), context)
                        .content()
                        .path("plans")
                        .valueStream()
                        .map(plan -> plan.path("plan_id").asString());
            case "to" -> Arrays.stream(Target.values()).map(Wording::id);
            default -> Stream.empty();
        };
        ObjectNode result = Json.object();
        ArrayNode values = result.putObject("completion").putArray("values");
        candidates.filter(value -> value.startsWith(typed)).forEach(values::add);
        return result;
    }
}
