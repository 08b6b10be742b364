package dev.versionx.server.http;

import dev.versionx.host.Origin;
import dev.versionx.json.Json;
import dev.versionx.server.mcp.McpMethods;
import dev.versionx.server.mcp.McpSdkSupport;
import dev.versionx.server.mcp.SessionMcpAdapter;
import dev.versionx.server.mcp.StatelessMcpAdapter;
import dev.versionx.server.rpc.InFlightCalls;
import dev.versionx.server.rpc.RpcBatch;
import dev.versionx.server.rpc.RpcError;
import dev.versionx.server.rpc.RpcMessage;
import dev.versionx.server.stdio.SessionConnection;
import io.modelcontextprotocol.json.jackson3.JacksonMcpJsonMapper;
import io.modelcontextprotocol.modern.server.transport.HttpServletMcpTransport;
import io.modelcontextprotocol.server.transport.HttpServletStreamableServerTransportProvider;
import io.modelcontextprotocol.server.transport.ServerHttpHeaderValidator;
import io.modelcontextprotocol.spec.McpError;
import io.modelcontextprotocol.spec.McpStreamableServerSession;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.node.ObjectNode;

/** Streamable HTTP: checks a message, and hands it to the SDK's servlet for its era. */
final class McpRoute {
    private static final String SESSION_HEADER = "Mcp-Session-Id";
    private static final Origin ORIGIN = new Origin(Origin.Transport.MCP_HTTP, null);

    /** A closed stream shows only when we write to it, so this is how soon a stateless client's cancellation is seen. */
    private static final Duration KEEP_ALIVE = Duration.ofMillis(500);

    private final McpMethods methods;
    private final InFlightCalls calls;
    private final AdmissionQueue capacity;
    /** The SDK's servlet keeps its own to itself, and takes no batches. */
    private final McpSessions<McpStreamableServerSession> sessions;

    private @Nullable HttpServlet classic;
    private @Nullable HttpServlet stateless;

    McpRoute(McpMethods methods, InFlightCalls calls, AdmissionQueue capacity, Duration idle) {
        this.capacity = capacity;
        this.sessions = new McpSessions<>(idle, System::nanoTime);
        this.methods = methods;
        this.calls = calls;
    }

    void post(HttpServletRequest request, byte[] body, HttpServletResponse response)
            throws IOException, ServletException {
        endOldSessions(request, response);
        String id = request.getHeader(SESSION_HEADER);
        Optional<McpStreamableServerSession> session = Optional.ofNullable(id).flatMap(sessions::find);
        JsonNode json = Json.object();
        try {
            json = RpcMessage.parse(body);
            if (RpcMessage.isResponse(json)) {
                JsonNode answer = json;
                session.ifPresent(asking -> SessionMcpAdapter.deliver(asking, answer));
                response.setStatus(202);
                return;
            }
            // Opened before the wait, so that a call can be cancelled while it is in the queue.
            try (InFlightCalls.Call call = calls.open(ORIGIN, session.isPresent() ? id : null, RpcMessage.idOf(json))) {
                AdmissionQueue.Share share = isWork(json)
                        ? capacity.call(
                                RpcMessage.idOf(json),
                                body.length,
                                call.context().cancellation())
                        : AdmissionQueue.Share.NONE;
                try (share) {
                    if (json.isArray()) {
                        RoutingServlet.send(response, batch(id, json), 202);
                    } else {
                        forward(request, json, call, response);
                    }
                }
            }
        } catch (RpcError e) {
            throw new HttpRejection(400, e, RpcMessage.idOf(json));
        }
    }

    /** Cancellations and the answers to our questions are what frees a full server, and a ping shows that it lives. */
    private static boolean isWork(JsonNode json) {
        return json.isArray()
                ? json.valueStream().anyMatch(McpRoute::isWork)
                : json.has("id")
                        && json.has("method")
                        && !json.path("method").asString("").equals("ping");
    }

    /** The SDK's servlet forgets a session only on a DELETE, so it gets one, whose answer goes nowhere. */
    private void endOldSessions(HttpServletRequest request, HttpServletResponse response)
            throws IOException, ServletException {
        for (String session : sessions.expire(calls::isAtWork)) {
            classic()
                    .service(
                            new HttpServletRequestWrapper(request) {
                                @Override
                                public String getMethod() {
                                    return "DELETE";
                                }

                                @Override
                                public @Nullable String getHeader(String name) {
                                    return name.equalsIgnoreCase(SESSION_HEADER) ? session : super.getHeader(name);
                                }
                            },
                            new HttpServletResponseWrapper(response) {
                                @Override
                                public void setStatus(int status) {}
                            });
        }
    }

    /** Ends a classic session. */
    void delete(HttpServletRequest request, HttpServletResponse response) throws IOException, ServletException {
        String session = request.getHeader(SESSION_HEADER);
        if (session == null) {
            throw new HttpRejection(405, "There is no session to end without " + SESSION_HEADER).with("Allow", "POST");
        }
        if (sessions.remove(session).isEmpty()) {
            throw noSuchSession();
        }
        calls.cancelSession(session);
        classic().service(request, response);
    }

    private static HttpRejection noSuchSession() {
        return new HttpRejection(404, "There is no such session: call initialize again");
    }

    private Optional<JsonNode> batch(@Nullable String id, JsonNode json) {
        if (id == null) {
            throw new HttpRejection(400, "A batch needs a session: call initialize, and send its " + SESSION_HEADER);
        }
        McpStreamableServerSession session = sessions.find(id).orElseThrow(McpRoute::noSuchSession);
        return RpcBatch.answerMcp(json, (message, replies) -> {
            if (message.isCancellation()) {
                calls.cancel(id, message);
            } else if (message.id() != null) {
                try (InFlightCalls.Call call = calls.open(ORIGIN, id, message.id())) {
                    SessionConnection.answer(session, message, call.context(), replies);
                }
            }
        });
    }

    private void forward(
            HttpServletRequest request, JsonNode json, InFlightCalls.Call call, HttpServletResponse response)
            throws IOException, ServletException {
        RpcMessage message = RpcMessage.ofMcp(json);
        boolean isStateless = isStateless(message, request.getHeader("MCP-Protocol-Version"));
        String session = isStateless ? null : request.getHeader(SESSION_HEADER);
        if (session != null && message.isCancellation()) {
            calls.cancel(session, message);
        }
        if (!isStateless && message.method().equals("initialize")) {
            ((ObjectNode) json).set("params", Json.tree(SessionMcpAdapter.handshake(message.params())));
        }
        (isStateless ? stateless() : classic()).service(new BufferedRequest(request, json, call.context()), response);
    }

    private static boolean isStateless(RpcMessage message, @Nullable String version) {
        if (message.isStateless()) {
            return true;
        }
        if (version == null || message.method().equals("initialize") || SessionMcpAdapter.VERSIONS.contains(version)) {
            return false;
        }
        if (version.equals(StatelessMcpAdapter.VERSION)) {
            return true;
        }
        ObjectNode data = Json.object().put("requested", version);
        SessionMcpAdapter.VERSIONS.forEach(data.putArray("supported").add(StatelessMcpAdapter.VERSION)::add);
        throw new RpcError(RpcError.UNSUPPORTED_VERSION, "Unsupported protocol version", data);
    }

    private synchronized HttpServlet classic() {
        if (classic == null) {
            HttpServletStreamableServerTransportProvider servlet =
                    HttpServletStreamableServerTransportProvider.builder()
                            .jsonMapper(new JacksonMcpJsonMapper(Json.MAPPER
                                    .rebuild()
                                    .addModule(
                                            new SimpleModule().addSerializer(McpError.class, new ErrorWithoutTrace()))
                                    .build()))
                            .contextExtractor(BufferedRequest::contextOf)
                            .keepAliveInterval(null)
                            // Its sweep would not tell us, and sets no limit on their number.
                            .sessionSweepInterval(null)
                            .build();
            SessionMcpAdapter era = new SessionMcpAdapter(methods);
            servlet.setSessionFactory(handshake -> {
                McpStreamableServerSession.McpStreamableServerSessionInit started = era.startSession(handshake);
                sessions.add(started.session().getId(), started.session());
                return started;
            });
            classic = servlet;
        }
        return classic;
    }

    private synchronized HttpServlet stateless() {
        if (stateless == null) {
            stateless = HttpServletMcpTransport.builder(StatelessMcpAdapter.server(methods))
                    .jsonMapper(McpSdkSupport.MAPPER)
                    .contextExtractor(BufferedRequest::contextOf)
                    // The Gate has checked Host and Origin.
                    .httpHeaderValidator(ServerHttpHeaderValidator.NOOP)
                    .keepAliveInterval(KEEP_ALIVE)
                    .build();
        }
        return stateless;
    }

    /** The classic servlet answers a request that it refuses with the exception itself, stack trace and all. */
    private static final class ErrorWithoutTrace extends ValueSerializer<McpError> {
        @Override
        public void serialize(McpError error, JsonGenerator out, SerializationContext context) {
            context.writeTree(
                    out,
                    new RpcError(
                                    RpcError.INVALID_REQUEST,
                                    error.getJsonRpcError().message())
                            .response(null));
        }
    }
}
