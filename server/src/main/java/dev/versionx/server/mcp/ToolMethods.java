package dev.versionx.server.mcp;

import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.server.rpc.RpcError;
import dev.versionx.tools.ApprovalPrompt;
import dev.versionx.tools.Dispatcher;
import dev.versionx.tools.operation.Operation;
import dev.versionx.tools.operation.OperationReply;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The catalog's operations as MCP tools. */
final class ToolMethods {
    /** Clients of earlier versions reject a whole result that holds a link. Versions are dates, and sort as text. */
    private static final String FIRST_VERSION_WITH_LINKS = "2025-06-18";

    private ToolMethods() {}

    static ObjectNode list(Dispatcher dispatcher) {
        ObjectNode result = Json.object();
        ArrayNode tools = result.putArray("tools");
        for (Operation<?, ?> operation : dispatcher.tools()) {
            ObjectNode tool = tools.addObject()
                    .put("name", operation.name())
                    .put("title", operation.title())
                    .put("description", operation.description())
                    .set("inputSchema", operation.inputSchema())
                    .set("outputSchema", operation.outputSchema());
            tool.putObject("annotations")
                    .put("readOnlyHint", operation.readOnly())
                    .put("destructiveHint", operation.destructive())
                    .put("idempotentHint", operation.idempotent())
                    .put("openWorldHint", operation.openWorld());
        }
        return result;
    }

    static ObjectNode call(
            Dispatcher dispatcher, JsonNode params, String protocolVersion, Context context, Elicitation elicitation) {
        String name = McpParams.string(params, "name");
        OperationReply first = dispatcher.call(name, McpParams.object(params, "arguments"), context);
        OperationReply reply = ApprovalPrompt.of(dispatcher, first, context)
                .flatMap(consent ->
                        elicitation.ask(consent).map(Elicitation::agrees).map(consent::answer))
                .orElse(first);
        if (!dispatcher.hasTool(name)) {
            throw new RpcError(RpcError.INVALID_PARAMS, reply.error().orElseThrow());
        }
        ObjectNode result = Json.object();
        ArrayNode content = result.putArray("content");
        content.addObject().put("type", "text").put("text", reply.text());
        if (protocolVersion.compareTo(FIRST_VERSION_WITH_LINKS) >= 0) {
            reply.link()
                    .ifPresent(uri -> content.addObject()
                            .put("type", "resource_link")
                            .put("uri", uri)
                            .put("name", "plan")
                            .put("mimeType", ResourceMethods.MIME_TYPE));
        }
        return result.set("structuredContent", reply.content())
                .put("isError", reply.error().isPresent());
    }
}
