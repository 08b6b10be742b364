package dev.versionx.cli.mcp;

import static dev.versionx.tools.command.CommandDefinition.command;
import static dev.versionx.tools.command.CommandParameter.flag;
import static dev.versionx.tools.command.CommandParameter.number;
import static dev.versionx.tools.command.CommandParameter.text;

import dev.versionx.cli.console.ArgumentChecks;
import dev.versionx.cli.console.CancellableInput;
import dev.versionx.cli.console.StandardStreams;
import dev.versionx.host.Context;
import dev.versionx.server.http.HttpOptions;
import dev.versionx.server.http.HttpServer;
import dev.versionx.server.stdio.StdioServer;
import dev.versionx.tools.command.CommandDefinition;
import java.io.PrintStream;
import java.util.concurrent.CompletableFuture;
import tools.jackson.databind.JsonNode;

/** {@code versionx mcp}: serves until its input ends or it is signalled. */
public final class McpCommand {
    /** Fixed, since a client's configuration holds the address. */
    private static final int DEFAULT_PORT = 7821;

    public static final CommandDefinition COMMAND = command(
            "mcp",
            "Serve the tools to an agent, over MCP.",
            text("--transport", "stdio|http", "Default: stdio. http serves /mcp and /rpc on loopback."),
            number("--port", "For http. Default: " + DEFAULT_PORT + "; 0 takes any free one."),
            flag("--read-only", "Offer every tool but apply."),
            flag("--no-auth", "For http: ask for no bearer token."));

    private McpCommand() {}

    public static void serve(Context context, JsonNode arguments, StandardStreams streams, PrintStream log) {
        String transport =
                ArgumentChecks.choice("--transport", arguments.path("transport").asString("stdio"), "stdio", "http");
        boolean readOnly = arguments.path("read_only").asBoolean(false);
        boolean noAuth = !arguments.path("auth").asBoolean(true);
        if ("http".equals(transport)) {
            serveHttp(context, new HttpOptions(arguments.path("port").asInt(DEFAULT_PORT), readOnly, noAuth), log);
            return;
        }
        if (noAuth || arguments.has("port")) {
            throw ArgumentChecks.error(
                    (noAuth ? "--no-auth" : "--port") + " is not for stdio", "Add --transport http.");
        }
        if (streams.outIsTerminal()) {
            log.println(
                    "Serving MCP on standard input and output, for a client that starts this command. Ctrl-D ends it.");
        }
        try (CancellableInput in = new CancellableInput(streams.in(), context.cancellation())) {
            StdioServer.serve(context, readOnly, in, streams.out(), log);
        }
    }

    private static void serveHttp(Context context, HttpOptions options, PrintStream log) {
        CompletableFuture<Boolean> stopped = new CompletableFuture<>();
        context.cancellation().onCancel(() -> stopped.complete(true));
        HttpServer server = HttpServer.start(context, options, log);
        stopped.join();
        server.close();
    }
}
