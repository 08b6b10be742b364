package dev.versionx.server;

import dev.versionx.host.Context;
import io.modelcontextprotocol.modern.JsonRpc;
import io.modelcontextprotocol.modern.server.McpServer;
import io.modelcontextprotocol.modern.server.McpTransportResponse;
import java.util.function.Consumer;
import tools.jackson.databind.node.ObjectNode;

/** Stateless requests on stdio. */
final class StatelessConnection {
    private final McpServer server;

    StatelessConnection(Methods methods) {
        server = StatelessEra.server(methods);
    }

    /** Returns once the response has gone to {@code out}. */
    void answer(Message request, Context context, Consumer<Object> out) {
        ObjectNode params = (ObjectNode) request.params();
        if (!params.has("_meta")) {
            // A bare server/discover: whoever asks which versions we speak need not know one already.
            params.putObject("_meta")
                    .put(StatelessEra.VERSION_KEY, StatelessEra.VERSION)
                    .putObject(StatelessEra.CAPABILITIES_KEY);
        }
        McpTransportResponse response = server.handleBlocking(
                        Sdk.carry(context), new JsonRpc.JSONRPCRequest(request.method(), request.plainId(), params))
                .block();
        if (response instanceof McpTransportResponse.Streaming stream) {
            stream.messages().doOnNext(out).blockLast();
        } else if (response instanceof McpTransportResponse.Result result) {
            out.accept(result.response());
        } else if (response instanceof McpTransportResponse.Error error) {
            out.accept(error.response());
        }
    }
}
