package dev.versionx.server.stdio;

import dev.versionx.host.Context;
import dev.versionx.server.mcp.McpMethods;
import dev.versionx.server.mcp.McpSdkSupport;
import dev.versionx.server.mcp.StatelessMcpAdapter;
import dev.versionx.server.rpc.RpcMessage;
import io.modelcontextprotocol.modern.JsonRpc;
import io.modelcontextprotocol.modern.server.McpServer;
import io.modelcontextprotocol.modern.server.McpTransportResponse;
import java.util.function.Consumer;
import tools.jackson.databind.node.ObjectNode;

/** Stateless requests on stdio. */
final class StatelessConnection {
    private final McpServer server;

    StatelessConnection(McpMethods methods) {
        server = StatelessMcpAdapter.server(methods);
    }

    /** Returns once the response has gone to {@code out}. */
    void answer(RpcMessage request, Context context, Consumer<Object> out) {
        ObjectNode params = (ObjectNode) request.params();
        if (!params.has("_meta")) {
            // A bare server/discover: whoever asks which versions we speak need not know one already.
            params.putObject("_meta")
                    .put(RpcMessage.VERSION_KEY, StatelessMcpAdapter.VERSION)
                    .putObject(StatelessMcpAdapter.CAPABILITIES_KEY);
        }
        McpTransportResponse response = server.handleBlocking(
                        McpSdkSupport.carry(context),
                        new JsonRpc.JSONRPCRequest(request.method(), request.plainId(), params))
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
