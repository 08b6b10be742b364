package dev.versionx.host;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** How a request arrived, and the name that the client gave itself, if any. */
public record Origin(Transport transport, @Nullable String client) {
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

    /** Running the CLI or the SDK is the user's own act. Anything that reaches a server may be an agent's. */
    public boolean isUser() {
        return transport == Transport.CLI || transport == Transport.SDK;
    }
}
