package dev.versionx.server.mcp;

import dev.versionx.host.Cancellation;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.server.rpc.RpcError;
import dev.versionx.server.rpc.ThrottledProgress;
import dev.versionx.text.UntrustedText;
import dev.versionx.tools.ApprovalPrompt;
import io.modelcontextprotocol.server.McpAsyncServerExchange;
import io.modelcontextprotocol.server.McpRequestHandler;
import io.modelcontextprotocol.spec.McpError;
import io.modelcontextprotocol.spec.McpSchema;
import io.modelcontextprotocol.spec.McpStreamableServerSession;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Our methods behind the SDK's API for the versions that begin with {@code initialize}. It builds on the SDK's session
 * rather than its server, which loads a schema validator at start-up and cannot cancel.
 */
public final class SessionMcpAdapter implements McpStreamableServerSession.Factory {
    public static final String NEWEST = "2025-11-25";
    public static final List<String> VERSIONS = List.of("2024-11-05", "2025-03-26", "2025-06-18", NEWEST);

    private static final Set<String> LOG_LEVELS =
            Set.of("debug", "info", "notice", "warning", "error", "critical", "alert", "emergency");

    /** How long a person has to answer a question. */
    private static final Duration REQUEST_TIMEOUT = Duration.ofMinutes(30);

    private final McpMethods methods;
    private final Cancellation hearing = new Cancellation();

    public SessionMcpAdapter(McpMethods methods) {
        this.methods = methods;
    }

    /** What a session needs of {@code initialize}. Read by hand, so that no unknown capability can fail the handshake. */
    public static McpSchema.InitializeRequest handshake(JsonNode params) {
        JsonNode client = params.path("clientInfo");
        JsonNode elicitation = params.path("capabilities").path("elicitation");
        McpSchema.ClientCapabilities.Builder capabilities = McpSchema.ClientCapabilities.builder();
        if (elicitation.isObject() && (elicitation.has("form") || !elicitation.has("url"))) {
            capabilities.elicitation();
        }
        return new McpSchema.InitializeRequest(
                McpParams.string(params, "protocolVersion"),
                capabilities.build(),
                implementation(
                        client.path("name").asString("unnamed"),
                        client.path("version").asString("unknown")),
                null);
    }

    @Override
    @SuppressWarnings("deprecation") // Logging is deprecated only from 2026-07-28.
    public McpStreamableServerSession.McpStreamableServerSessionInit startSession(McpSchema.InitializeRequest request) {
        String version = VERSIONS.contains(request.protocolVersion()) ? request.protocolVersion() : NEWEST;
        Map<String, McpRequestHandler<?>> handlers = new HashMap<>();
        for (String method : McpMethods.ALL) {
            handlers.put(method, handler((exchange, params) -> answer(method, params, version, exchange)));
        }
        handlers.put("ping", handler((exchange, params) -> Json.object()));
        handlers.put("logging/setLevel", handler((exchange, params) -> setLevel(params)));
        McpStreamableServerSession session = new McpStreamableServerSession(
                UUID.randomUUID().toString(),
                request.capabilities(),
                request.clientInfo(),
                REQUEST_TIMEOUT,
                handlers,
                Map.of());
        McpSchema.ServerCapabilities capabilities = McpSchema.ServerCapabilities.builder()
                .tools(false)
                .prompts(false)
                .resources(false, false)
                .completions()
                .logging()
                .build();
        McpSchema.InitializeResult result = new McpSchema.InitializeResult(
                version,
                capabilities,
                implementation(McpMethods.SERVER_NAME, McpMethods.SERVER_VERSION),
                methods.instructions(),
                null);
        return new McpStreamableServerSession.McpStreamableServerSessionInit(session, Mono.just(result));
    }

    private static McpSchema.Implementation implementation(String name, String version) {
        return new McpSchema.Implementation(name, null, version, null, null, null);
    }

    private static McpRequestHandler<ObjectNode> handler(
            BiFunction<McpAsyncServerExchange, JsonNode, ObjectNode> work) {
        return (exchange, params) -> Mono.fromSupplier(
                        () -> work.apply(exchange, params == null ? Json.object() : Json.tree(params)))
                .onErrorMap(
                        RpcError.class,
                        e -> new McpError(
                                new McpSchema.JSONRPCResponse.JSONRPCError(e.code(), e.getMessage(), e.data())))
                // A cancelled request gets no response.
                .filter(result -> !McpSdkSupport.context(exchange.transportContext(), null)
                        .cancellation()
                        .isCancelled());
    }

    private ObjectNode answer(String method, JsonNode params, String version, McpAsyncServerExchange exchange) {
        Context context = McpSdkSupport.context(
                exchange.transportContext(), exchange.getClientInfo().name());
        JsonNode token = params.path("_meta").path("progressToken");
        if (!token.isString() && !token.isNumber()) {
            return methods.answer(method, params, version, context, consent -> ask(consent, exchange, context));
        }
        try (ThrottledProgress progress = new ThrottledProgress((count, message) -> exchange.progressNotification(
                        new McpSchema.ProgressNotification(token, (double) count, null, message, null))
                .onErrorComplete()
                .subscribe())) {
            return methods.answer(
                    method,
                    params,
                    version,
                    context.withProgress(progress),
                    consent -> ask(consent, exchange, context));
        }
    }

    private Optional<JsonNode> ask(ApprovalPrompt consent, McpAsyncServerExchange exchange, Context context) {
        if (exchange.getClientCapabilities().elicitation() == null) {
            return Optional.empty();
        }
        CompletableFuture<Optional<JsonNode>> answer = exchange.createElicitation(
                        McpSchema.ElicitFormRequest.builder(consent.question(), Elicitation.FORM)
                                .build())
                .map(result -> Optional.<JsonNode>of(Json.tree(result)))
                .onErrorComplete()
                .defaultIfEmpty(Optional.empty())
                .toFuture();
        List<Cancellation.Registration> ends = Stream.of(hearing, context.cancellation())
                .map(end -> end.onCancel(() -> answer.complete(Optional.empty())))
                .toList();
        try {
            return answer.join();
        } finally {
            ends.forEach(Cancellation.Registration::remove);
        }
    }

    /** Ends the wait for answers, since none can arrive any more. */
    public void stopAsking() {
        hearing.cancel();
    }

    /** Gives a client's response to the question that awaits it. One that nothing awaits is dropped. */
    public static void deliver(McpStreamableServerSession session, JsonNode response) {
        JsonNode id = response.path("id");
        if (id.isString()) {
            session.accept(
                            response.hasNonNull("result")
                                    ? McpSchema.JSONRPCResponse.result(id.asString(), response.get("result"))
                                    : McpSchema.JSONRPCResponse.error(
                                            id.asString(),
                                            new McpSchema.JSONRPCResponse.JSONRPCError(
                                                    RpcError.INVALID_REQUEST, "The client did not ask", null)))
                    .onErrorComplete()
                    .block();
        }
    }

    /** Clients set a level as a matter of course. We send no log messages, so there is nothing to keep. */
    private static ObjectNode setLevel(JsonNode params) {
        String level = McpParams.string(params, "level");
        if (!LOG_LEVELS.contains(level)) {
            throw new RpcError(
                    RpcError.INVALID_PARAMS, "Invalid params: there is no level " + UntrustedText.quote(level));
        }
        return Json.object();
    }
}
