package dev.versionx.server.mcp;

import dev.versionx.host.Context;
import dev.versionx.host.Origin;
import dev.versionx.json.Json;
import dev.versionx.text.UntrustedText;
import io.modelcontextprotocol.common.McpTransportContext;
import io.modelcontextprotocol.json.McpJsonMapper;
import io.modelcontextprotocol.json.jackson3.JacksonMcpJsonMapper;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What both of the MCP SDK's server APIs are given: our JSON mapper, and each request's context. */
public final class McpSdkSupport {
    /** A second mapper would be a large part of the start-up time. */
    public static final McpJsonMapper MAPPER = new JacksonMcpJsonMapper(Json.MAPPER);

    private static final String CONTEXT_KEY = "dev.versionx.context";

    private McpSdkSupport() {}

    public static McpTransportContext carry(Context context) {
        return McpTransportContext.create(Map.of(CONTEXT_KEY, context));
    }

    /** The context that the transport gave, with the name that the client gave itself. */
    static Context context(McpTransportContext carried, @Nullable String client) {
        Context context = (Context) Objects.requireNonNull(carried.get(CONTEXT_KEY));
        return context.withOrigin(origin(context.origin().transport(), client));
    }

    public static Origin origin(Origin.Transport transport, @Nullable String client) {
        return new Origin(transport, client == null || client.isBlank() ? null : UntrustedText.line(client, 80));
    }
}
