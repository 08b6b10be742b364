package dev.versionx.server.stdio;

import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.server.mcp.McpMethods;
import dev.versionx.server.mcp.McpSdkSupport;
import dev.versionx.server.mcp.SessionMcpAdapter;
import dev.versionx.server.rpc.RpcMessage;
import io.modelcontextprotocol.common.McpTransportContext;
import io.modelcontextprotocol.json.TypeRef;
import io.modelcontextprotocol.spec.McpSchema;
import io.modelcontextprotocol.spec.McpStreamableServerSession;
import io.modelcontextprotocol.spec.McpStreamableServerTransport;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/** The one classic session on stdio. */
public final class SessionConnection {
    private final SessionMcpAdapter era;
    private @Nullable McpStreamableServerSession session;

    SessionConnection(McpMethods methods) {
        era = new SessionMcpAdapter(methods);
    }

    /** Returns once the response has gone to {@code out}. */
    void answer(RpcMessage request, Context context, Consumer<Object> out) {
        if (request.method().equals("initialize")) {
            out.accept(McpSchema.JSONRPCResponse.result(request.plainId(), start(request.params())));
            return;
        }
        answer(session(), request, context, out);
    }

    public static void answer(
            McpStreamableServerSession session, RpcMessage request, Context context, Consumer<Object> out) {
        session.responseStream(new Outlet(out))
                .handle(new McpSchema.JSONRPCRequest(request.method(), request.plainId(), request.params()))
                .contextWrite(reactor -> reactor.put(McpTransportContext.KEY, McpSdkSupport.carry(context)))
                .block();
    }

    void deliver(JsonNode response) {
        SessionMcpAdapter.deliver(session(), response);
    }

    void endInput() {
        era.stopAsking();
    }

    private synchronized McpSchema.InitializeResult start(JsonNode params) {
        McpStreamableServerSession.McpStreamableServerSessionInit started =
                era.startSession(SessionMcpAdapter.handshake(params));
        session = started.session();
        return Objects.requireNonNull(started.initResult().block());
    }

    /** A script that pipes in a request with no handshake is answered too. */
    private synchronized McpStreamableServerSession session() {
        if (session == null) {
            start(Json.object().put("protocolVersion", SessionMcpAdapter.NEWEST));
        }
        return Objects.requireNonNull(session);
    }

    private record Outlet(Consumer<Object> out) implements McpStreamableServerTransport {
        @Override
        public Mono<Void> sendMessage(McpSchema.JSONRPCMessage message) {
            return Mono.fromRunnable(() -> out.accept(message));
        }

        @Override
        public Mono<Void> sendMessage(McpSchema.JSONRPCMessage message, String eventId) {
            return sendMessage(message);
        }

        @Override
        public <T> T unmarshalFrom(Object data, TypeRef<T> type) {
            return McpSdkSupport.MAPPER.convertValue(data, type);
        }

        @Override
        public Mono<Void> closeGracefully() {
            return Mono.empty();
        }
    }
}
