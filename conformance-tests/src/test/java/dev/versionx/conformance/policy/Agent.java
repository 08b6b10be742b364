package dev.versionx.conformance.policy;

import dev.versionx.host.Origin;
import dev.versionx.json.Json;
import dev.versionx.testing.Sandbox;
import dev.versionx.tools.Dispatcher;
import dev.versionx.tools.operation.Operation;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** A caller that has only the tools, in this process. */
final class Agent implements AutoCloseable {
    private final Dispatcher dispatcher = Dispatcher.forAgents(false);
    private final Sandbox sandbox;

    Agent(Sandbox sandbox) {
        this.sandbox = sandbox;
    }

    List<Operation<?, ?>> tools() {
        return dispatcher.tools();
    }

    /** The result or the error, once any job has ended. */
    JsonNode call(String tool, JsonNode arguments) {
        JsonNode result = once(tool, arguments);
        while (result.has("job_id")) {
            result = once("job_wait", Json.object().set("job_id", result.get("job_id")));
        }
        return result;
    }

    private JsonNode once(String tool, JsonNode arguments) {
        return dispatcher
                .call(tool, arguments, sandbox.context().withOrigin(new Origin(Origin.Transport.MCP_STDIO, "test")))
                .content();
    }

    /** The status of the apply, or the code of the first error. */
    String planAndApply(String tool, String arguments) {
        JsonNode planned = call(tool, Json.parse(arguments));
        return outcome(
                planned.has("error") ? planned : call("apply", Json.object().set("plan_id", planned.get("plan_id"))));
    }

    static String outcome(JsonNode result) {
        return result.has("error")
                ? result.path("error").path("code").asString()
                : result.path("status").asString("answered");
    }

    @Override
    public void close() {
        dispatcher.close();
    }
}
