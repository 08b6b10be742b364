package dev.versionx.server.http;

import dev.versionx.server.rpc.RpcError;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** An HTTP request that gets an error status, with a JSON-RPC error as its body. */
final class HttpRejection extends RuntimeException {
    private final int status;
    private final ObjectNode body;
    private final Map<String, String> headers = new HashMap<>();

    HttpRejection(int status, String message) {
        this(status, new RpcError(RpcError.INVALID_REQUEST, message), null);
    }

    HttpRejection(int status, RpcError error, @Nullable JsonNode id) {
        super(error.getMessage(), null, false, false);
        this.status = status;
        this.body = error.response(id);
    }

    HttpRejection with(String header, String value) {
        headers.put(header, value);
        return this;
    }

    int status() {
        return status;
    }

    ObjectNode body() {
        return body;
    }

    Map<String, String> headers() {
        return headers;
    }
}
