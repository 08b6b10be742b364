package dev.versionx.server.mcp;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.versionx.host.Context;
import dev.versionx.host.Parallel;
import dev.versionx.json.Json;
import dev.versionx.server.rpc.RpcError;
import dev.versionx.server.rpc.ThrottledProgress;
import dev.versionx.tools.ApprovalPrompt;
import io.modelcontextprotocol.modern.McpException;
import io.modelcontextprotocol.modern.McpSchema;
import io.modelcontextprotocol.modern.server.McpAsyncNotifier;
import io.modelcontextprotocol.modern.server.McpAsyncResponse;
import io.modelcontextprotocol.modern.server.McpFeature;
import io.modelcontextprotocol.modern.server.McpRequestContext;
import io.modelcontextprotocol.modern.server.McpServer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Our methods behind the SDK's API for 2026-07-28, which has no handshake and no session. */
public final class StatelessMcpAdapter implements McpFeature {
    public static final String VERSION = "2026-07-28";
    public static final String CAPABILITIES_KEY = "io.modelcontextprotocol/clientCapabilities";

    /** The lists change only with a restart, which may bring a new release or --read-only. */
    private static final long LIST_TTL_MILLIS = 60_000;

    private static final String QUESTION = "approval";

    private final McpMethods methods;

    /** A result that is JSON already. */
    record Complete(@JsonValue ObjectNode json) implements McpSchema.Result {
        @Override
        public String resultType() {
            return McpSchema.ResultType.COMPLETE;
        }

        @Override
        public Map<String, Object> meta() {
            return Map.of();
        }
    }

    private StatelessMcpAdapter(McpMethods methods) {
        this.methods = methods;
    }

    public static McpServer server(McpMethods methods) {
        return McpServer.builder()
                .serverInfo(new McpSchema.Implementation(
                        McpMethods.SERVER_NAME, null, McpMethods.SERVER_VERSION, null, null, null))
                .supportedVersions(List.of(VERSION))
                .instructions(methods.instructions())
                .discoverCache(LIST_TTL_MILLIS, McpSchema.CacheScope.PRIVATE)
                .jsonMapper(McpSdkSupport.MAPPER)
                .feature(new StatelessMcpAdapter(methods))
                .build();
    }

    @Override
    public Set<String> methods() {
        return McpMethods.ALL;
    }

    @Override
    public Set<String> inputRequiredMethods() {
        return Set.of("tools/call");
    }

    @Override
    public void capabilities(McpSchema.ServerCapabilities.Builder capabilities) {
        capabilities.tools(false).prompts(false).resources(false, false).completions();
    }

    @Override
    public Mono<McpAsyncResponse<McpSchema.Result>> handle(McpRequestContext request, Object params) {
        McpSchema.Implementation client = request.clientInfo();
        Context context = McpSdkSupport.context(request.transportContext(), client == null ? null : client.name());
        return Mono.fromSupplier(() -> request.method().equals("tools/call")
                ? McpAsyncResponse.streaming(notifier -> stream(request, params, context, notifier))
                : McpAsyncResponse.result(answer(request, params, context)));
    }

    /**
     * On HTTP a client cancels by closing the stream. The work has a thread of its own, since Reactor's schedulers
     * would interrupt it then, which is unsafe in the middle of an apply.
     */
    private Mono<McpSchema.Result> stream(
            McpRequestContext request, Object params, Context context, McpAsyncNotifier notifier) {
        return Mono.create(sink -> {
            sink.onCancel(context.cancellation()::cancel);
            CompletableFuture<McpSchema.Result> work = CompletableFuture.supplyAsync(
                    () -> {
                        try (ThrottledProgress progress =
                                new ThrottledProgress((count, message) -> notifier.progress(count, null, message)
                                        .onErrorComplete()
                                        .subscribe())) {
                            return answer(request, params, context.withProgress(progress));
                        }
                    },
                    task -> Parallel.DAEMON_THREADS.newThread(task).start());
            var unused = work.whenComplete((result, failure) -> {
                if (failure == null) {
                    sink.success(result);
                } else {
                    sink.error(Objects.requireNonNullElse(failure.getCause(), failure));
                }
            });
        });
    }

    private McpSchema.Result answer(McpRequestContext request, Object params, Context context) {
        String method = request.method();
        try {
            JsonNode given = Json.tree(params);
            List<ApprovalPrompt> unanswered = new ArrayList<>();
            ObjectNode result = methods.answer(
                    method,
                    given,
                    VERSION,
                    context,
                    !request.clientCapabilities().supportsElicitationForm()
                            ? Elicitation.NONE
                            : consent -> {
                                // The SDK seals the state on its way out, and has checked the seal by now.
                                if (given.path("requestState").asString("").equals(consent.key())
                                        && given.path("inputResponses").has(QUESTION)) {
                                    return Optional.of(
                                            given.path("inputResponses").path(QUESTION));
                                }
                                unanswered.add(consent);
                                return Optional.empty();
                            });
            if (!unanswered.isEmpty()) {
                return McpSchema.InputRequiredResult.builder()
                        .elicit(
                                QUESTION,
                                McpSchema.ElicitFormRequest.builder(
                                                unanswered.get(0).question(), Elicitation.FORM)
                                        .build())
                        .requestState(unanswered.get(0).key())
                        .build();
            }
            if (McpMethods.LISTS.contains(method) || method.equals("resources/read")) {
                result.put("ttlMs", McpMethods.LISTS.contains(method) ? LIST_TTL_MILLIS : 0)
                        .put("cacheScope", "private");
            }
            return new Complete(result.put("resultType", McpSchema.ResultType.COMPLETE));
        } catch (RpcError e) {
            // This version dropped the code for a missing resource.
            int code = e.code() == RpcError.RESOURCE_NOT_FOUND ? RpcError.INVALID_PARAMS : e.code();
            throw new McpException(code, e.getMessage(), e.data());
        }
    }
}
