package dev.versionx.host;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The channel through which a request arrived, and the client's self-reported name, if any.
 *
 * @param readOnly whether it came through a read-only server, and so does not even recover an apply that was cut short
 */
public record Origin(Transport transport, @Nullable String client, boolean readOnly) {
    public static final Origin CLI = new Origin(Transport.CLI, null);
    public static final Origin SDK = new Origin(Transport.SDK, null);

    public enum Transport {
        CLI,
        SDK,
        MCP_STDIO,
        MCP_HTTP,
        RPC;

        public String id() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public Origin(Transport transport, @Nullable String client) {
        this(transport, client, false);
    }

    public Origin asReadOnly() {
        return new Origin(transport, client, true);
    }

    /** Running the CLI or the SDK is the user's own act. Anything that reaches a server may be an agent's. */
    public boolean isUser() {
        return transport == Transport.CLI || transport == Transport.SDK;
    }
}
