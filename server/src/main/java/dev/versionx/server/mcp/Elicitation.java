package dev.versionx.server.mcp;

import dev.versionx.tools.ApprovalPrompt;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** How one era puts a question to the client's user. */
interface Elicitation {
    /** For a client that cannot ask. */
    Elicitation NONE = consent -> Optional.empty();

    /** The box starts unticked, so a client that accepts a form's defaults approves nothing. */
    Map<String, Object> FORM = Map.of(
            "type", "object",
            "properties", Map.of("approve", Map.of("type", "boolean", "title", "Apply this plan", "default", false)),
            "required", List.of("approve"));

    /** The client's ElicitResult, or nothing where none could be had. */
    Optional<JsonNode> ask(ApprovalPrompt consent);

    static boolean agrees(JsonNode result) {
        JsonNode box = result.path("content").path("approve");
        return result.path("action").asString("").equals("accept") && box.isBoolean() && box.asBoolean();
    }
}
