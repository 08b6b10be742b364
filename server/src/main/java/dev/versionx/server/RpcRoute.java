package dev.versionx.server;

import dev.versionx.host.Origin;
import dev.versionx.json.Json;
import dev.versionx.tools.Dispatcher;
import dev.versionx.tools.Reply;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Plain JSON-RPC 2.0: the method is a tool's name, the params are its arguments, the result is its structured content. */
final class RpcRoute {

    private final Methods methods;
    private final Calls calls;
    private final Capacity capacity;

    RpcRoute(Methods methods, Calls calls, Capacity capacity) {
        this.capacity = capacity;
        this.methods = methods;
        this.calls = calls;
    }

    /** Nothing, where the body held only notifications. */
    Optional<JsonNode> answer(byte[] body, @Nullable String client) {
        Origin origin = Sdk.origin(Origin.Transport.RPC, client);
        try {
            JsonNode json = Message.parse(body);
            Capacity.Share share;
            try (Calls.Call queued = calls.open(origin, null, null)) {
                share = capacity.call(
                        Message.idOf(json), body.length, queued.context().cancellation());
            }
            try (share) {
                return json.isArray() ? Batch.answer(json, each -> answerOne(each, origin)) : answerOne(json, origin);
            }
        } catch (RpcError e) {
            return Optional.of(e.response(null));
        }
    }

    private Optional<JsonNode> answerOne(JsonNode json, Origin origin) {
        Message message;
        try {
            message = Message.of(json);
        } catch (RpcError e) {
            return Optional.of(e.response(Message.idOf(json)));
        }
        JsonNode response = run(message, origin);
        return message.id() == null ? Optional.empty() : Optional.of(response);
    }

    private JsonNode run(Message message, Origin origin) {
        Dispatcher dispatcher = methods.dispatcher();
        // Arguments have names and no positions, but many clients send an empty array for none.
        JsonNode arguments = message.params().isEmpty() ? Json.object() : message.params();
        try (Calls.Call call = calls.open(origin, null, null)) {
            Reply reply = dispatcher.call(message.method(), arguments, call.context());
            return reply.error()
                    .map(failure -> dispatcher.hasTool(message.method())
                            ? RpcError.of(failure)
                            : new RpcError(RpcError.METHOD_NOT_FOUND, failure))
                    .map(error -> error.response(message.id()))
                    .orElseGet(() -> Message.envelope(message.id()).set("result", reply.content()));
        }
    }
}
