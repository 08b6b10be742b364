package dev.versionx.server.rpc;

import dev.versionx.json.Json;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

/** JSON-RPC's batches, for {@code /rpc} and for MCP 2025-03-26, the one version that has them. */
public final class RpcBatch {
    private static final int LARGEST = 1000;

    private RpcBatch() {}

    /**
     * Runs the messages in their order, so that a call sees what earlier ones did. Gives nothing where none of them has
     * a response.
     */
    public static Optional<JsonNode> answer(JsonNode batch, Function<JsonNode, Optional<JsonNode>> one) {
        if (batch.isEmpty() || batch.size() > LARGEST) {
            return Optional.of(new RpcError(
                            RpcError.INVALID_REQUEST, "Invalid request: a batch holds 1 to " + LARGEST + " messages")
                    .response(null));
        }
        ArrayNode responses = Json.MAPPER.createArrayNode();
        batch.forEach(each -> one.apply(each).ifPresent(responses::add));
        return responses.isEmpty() ? Optional.empty() : Optional.of(responses);
    }

    /** The same for MCP, where a request may give progress before its response. A batch has no place for that. */
    public static Optional<JsonNode> answerMcp(JsonNode batch, BiConsumer<RpcMessage, Consumer<Object>> one) {
        return answer(batch, json -> {
            if (RpcMessage.isResponse(json)) {
                return Optional.empty();
            }
            try {
                RpcMessage message = RpcMessage.ofMcp(json);
                if (message.isStateless() || message.method().equals("initialize")) {
                    throw new RpcError(
                            RpcError.INVALID_REQUEST,
                            "Invalid request: send this " + message.method() + " alone, not in a batch");
                }
                List<JsonNode> sent = new CopyOnWriteArrayList<>();
                one.accept(message, each -> sent.add(Json.tree(each)));
                return sent.stream().filter(RpcMessage::isResponse).findFirst();
            } catch (RpcError e) {
                return Optional.of(e.response(RpcMessage.idOf(json)));
            }
        });
    }
}
