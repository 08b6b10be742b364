package dev.versionx.server.rpc;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.json.Json;
import dev.versionx.text.MemoryGuard;
import java.io.PrintStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A JSON-RPC error. Each protocol era turns it into its own exception. */
public final class RpcError extends RuntimeException {
    static final int PARSE_ERROR = -32700;
    public static final int INVALID_REQUEST = -32600;
    public static final int METHOD_NOT_FOUND = -32601;
    public static final int INVALID_PARAMS = -32602;
    static final int INTERNAL_ERROR = -32603;
    static final int OPERATION_FAILED = -32000;
    public static final int RESOURCE_NOT_FOUND = -32002;
    public static final int UNSUPPORTED_VERSION = -32022;

    private final int code;
    private final String message;
    private final @Nullable JsonNode data;

    public RpcError(int code, String message) {
        this(code, message, null);
    }

    public RpcError(int code, String message, @Nullable JsonNode data) {
        super(message, null, false, false);
        this.code = code;
        this.message = message;
        this.data = data;
    }

    /** The data is the error object that the CLI prints. */
    public RpcError(int code, VersionxException failure) {
        this(code, failure.getMessage(), Json.tree(failure.problem()));
    }

    public static RpcError of(VersionxException failure) {
        int code = switch (failure.code()) {
            case INVALID_ARGUMENT -> INVALID_PARAMS;
            case INTERNAL -> INTERNAL_ERROR;
            default -> OPERATION_FAILED;
        };
        return new RpcError(code, failure);
    }

    /** A fault of ours. Its trace is for the log, never for the client. */
    public static RpcError internal(Throwable fault, PrintStream log) {
        fault.printStackTrace(log);
        return of(MemoryGuard.explain(fault)
                .orElseGet(() -> new VersionxException(
                        ErrorCode.INTERNAL, "Internal error", "The server's log has the details.")));
    }

    public int code() {
        return code;
    }

    @Override
    public String getMessage() {
        return message;
    }

    public @Nullable JsonNode data() {
        return data;
    }

    /** The id is null where the request's own could not be read. */
    public ObjectNode response(@Nullable JsonNode id) {
        ObjectNode response = RpcMessage.envelope(id);
        ObjectNode error = response.putObject("error").put("code", code).put("message", message);
        if (data != null) {
            error.set("data", data);
        }
        return response;
    }
}
