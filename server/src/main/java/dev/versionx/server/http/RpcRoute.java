package dev.versionx.server.http;

import dev.versionx.host.Origin;
import dev.versionx.json.Json;
import dev.versionx.server.mcp.McpMethods;
import dev.versionx.server.mcp.McpSdkSupport;
import dev.versionx.server.rpc.InFlightCalls;
import dev.versionx.server.rpc.RpcBatch;
import dev.versionx.server.rpc.RpcError;
import dev.versionx.server.rpc.RpcMessage;
import dev.versionx.tools.Dispatcher;
import dev.versionx.tools.operation.OperationReply;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Plain JSON-RPC 2.0: the method is a tool's name, the params are its arguments, the result is its structured content. */
final class RpcRoute {

    private final McpMethods methods;
    private final InFlightCalls calls;
    private final AdmissionQueue capacity;

    RpcRoute(McpMethods methods, InFlightCalls calls, AdmissionQueue capacity) {
        this.capacity = capacity;
        this.methods = methods;
        this.calls = calls;
    }

    /** Nothing, where the body held only notifications. */
    Optional<JsonNode> answer(byte[] body, @Nullable String client) {
        Origin origin = McpSdkSupport.origin(Origin.Transport.RPC, client);
        try {
            JsonNode json = RpcMessage.parse(body);
            AdmissionQueue.Share share;
            try (InFlightCalls.Call queued = calls.open(origin, null, null)) {
                share = capacity.call(
                        RpcMessage.idOf(json), body.length, queued.context().cancellation());
            }
            try (share) {
                return json.isArray()
                        ? RpcBatch.answer(json, each -> answerOne(each, origin))
                        : answerOne(json, origin);
            }
        } catch (RpcError e) {
            return Optional.of(e.response(null));
        }
    }

    private Optional<JsonNode> answerOne(JsonNode json, Origin origin) {
        RpcMessage message;
        try {
            message = RpcMessage.of(json);
        } catch (RpcError e) {
            return Optional.of(e.response(RpcMessage.idOf(json)));
        }
        JsonNode response = run(message, origin);
        return message.id() == null ? Optional.empty() : Optional.of(response);
    }

    private JsonNode run(RpcMessage message, Origin origin) {
        Dispatcher dispatcher = methods.dispatcher();
        // Arguments have names and no positions, but many clients send an empty array for none.
        JsonNode arguments = message.params().isEmpty() ? Json.object() : message.params();
        try (InFlightCalls.Call call = calls.open(origin, null, null)) {
            OperationReply reply = dispatcher.call(message.method(), arguments, call.context());
            return reply.error()
                    .map(failure -> dispatcher.hasTool(message.method())
                            ? RpcError.of(failure)
                            : new RpcError(RpcError.METHOD_NOT_FOUND, failure))
                    .map(error -> error.response(message.id()))
                    .orElseGet(() -> RpcMessage.envelope(message.id()).set("result", reply.content()));
        }
    }
}
