package dev.versionx.server.mcp;

import dev.versionx.Core;
import dev.versionx.host.Context;
import dev.versionx.prompts.Prompts;
import dev.versionx.server.rpc.RpcError;
import dev.versionx.tools.Dispatcher;
import java.io.PrintStream;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The MCP methods that both eras share, from JSON to JSON. Nothing is loaded until a request needs it. */
public final class McpMethods implements AutoCloseable {
    public static final String SERVER_NAME = "versionx";
    static final String SERVER_VERSION = Core.version();

    /** Their answers never change while the server runs, and take no time. */
    static final Set<String> LISTS = Set.of("tools/list", "prompts/list", "resources/list", "resources/templates/list");

    /** They may wait for the disk, a registry or a package manager. */
    public static final Set<String> SLOW = Set.of("tools/call", "resources/read", "completion/complete");

    static final Set<String> ALL = all();

    private final boolean readOnly;
    private final PrintStream log;
    private @Nullable Dispatcher dispatcher;

    public McpMethods(boolean readOnly, PrintStream log) {
        this.readOnly = readOnly;
        this.log = log;
    }

    private static Set<String> all() {
        Set<String> all = new HashSet<>(LISTS);
        all.addAll(SLOW);
        all.add("prompts/get");
        return Set.copyOf(all);
    }

    String instructions() {
        return Prompts.instructions(readOnly);
    }

    /** Throws only {@link RpcError}. */
    ObjectNode answer(
            String method, JsonNode params, String protocolVersion, Context context, Elicitation elicitation) {
        if (LISTS.contains(method)
                && params.hasNonNull("cursor")
                && !params.path("cursor").asString("?").isEmpty()) {
            throw new RpcError(
                    RpcError.INVALID_PARAMS, "Invalid params: " + method + " has one page, and takes no cursor");
        }
        try {
            return switch (method) {
                case "tools/list" -> ToolMethods.list(dispatcher());
                case "tools/call" -> ToolMethods.call(dispatcher(), params, protocolVersion, context, elicitation);
                case "resources/list" -> ResourceMethods.list();
                case "resources/templates/list" -> ResourceMethods.templates();
                case "resources/read" -> ResourceMethods.read(dispatcher(), params, context);
                case "prompts/list" -> PromptMethods.list();
                case "prompts/get" -> PromptMethods.get(params);
                case "completion/complete" -> ArgumentCompletions.complete(dispatcher(), params, context);
                default -> throw new RpcError(RpcError.METHOD_NOT_FOUND, "Method not found: " + method);
            };
        } catch (RpcError e) {
            throw e;
        } catch (RuntimeException | LinkageError | StackOverflowError e) {
            throw RpcError.internal(e, log);
        }
    }

    /** One for all clients and routes, so that any request can pick up a job. */
    public synchronized Dispatcher dispatcher() {
        if (dispatcher == null) {
            dispatcher = Dispatcher.forAgents(readOnly);
        }
        return dispatcher;
    }

    @Override
    public synchronized void close() {
        if (dispatcher != null) {
            dispatcher.close();
        }
    }
}
