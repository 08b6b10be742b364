package dev.versionx.server.stdio;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Cancellation;
import dev.versionx.host.Context;
import dev.versionx.host.Origin;
import dev.versionx.host.Parallel;
import dev.versionx.json.Json;
import dev.versionx.server.mcp.McpMethods;
import dev.versionx.server.rpc.InFlightCalls;
import dev.versionx.server.rpc.RpcBatch;
import dev.versionx.server.rpc.RpcError;
import dev.versionx.server.rpc.RpcMessage;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * MCP on a pair of streams, one message a line. The SDK's own stdio transports each serve one era, and lose the replies
 * that are in flight when the input ends; the classic one also stops at a malformed line.
 */
public final class StdioServer {
    private static final String SESSION = "stdio";
    private static final Origin ORIGIN = new Origin(Origin.Transport.MCP_STDIO, null);

    /** More calls than this wait their turn. */
    private static final int CONCURRENT_CALLS = 32;

    private final McpMethods methods;
    private final InFlightCalls calls;
    private final OutputStream out;
    private final PrintStream log;
    private final ExecutorService workers = Executors.newFixedThreadPool(CONCURRENT_CALLS, Parallel.DAEMON_THREADS);
    private final Object eras = new Object();
    private @Nullable SessionConnection classic;
    private @Nullable StatelessConnection stateless;
    private volatile boolean clientGone;

    private StdioServer(McpMethods methods, InFlightCalls calls, OutputStream out, PrintStream log) {
        this.methods = methods;
        this.calls = calls;
        this.out = out;
        this.log = log;
    }

    /** Returns at the end of the input, once the replies in flight are written. Only the protocol goes to {@code out}. */
    public static void serve(Context context, boolean readOnly, InputStream in, OutputStream out, PrintStream log) {
        try (McpMethods methods = new McpMethods(readOnly, log)) {
            StdioServer server = new StdioServer(methods, new InFlightCalls(context), out, log);
            try {
                server.read(new MessageLineReader(in));
            } catch (IOException e) {
                throw VersionxException.io("read from the MCP client", e);
            } finally {
                server.drain();
            }
        }
    }

    private void read(MessageLineReader lines) throws IOException {
        while (!clientGone) {
            try {
                Optional<byte[]> line = lines.next();
                if (line.isEmpty()) {
                    return;
                }
                accept(RpcMessage.parse(line.get()));
            } catch (RpcError e) {
                write(e.response(null));
            }
        }
    }

    private void accept(JsonNode json) {
        if (json.isArray()) {
            workers.execute(() -> RpcBatch.answerMcp(
                            json, (message, replies) -> accept(message, replies, Runnable::run))
                    .ifPresent(this::write));
        } else if (RpcMessage.isResponse(json)) {
            classic().deliver(json);
        } else {
            try {
                accept(RpcMessage.ofMcp(json), this::write, workers);
            } catch (RpcError e) {
                write(e.response(RpcMessage.idOf(json)));
            }
        }
    }

    private void accept(RpcMessage message, Consumer<Object> replies, Executor ifSlow) {
        if (message.isCancellation()) {
            calls.cancel(SESSION, message);
        } else if (message.id() != null) {
            // Opened here, so that the next line can cancel a call that no worker has taken yet.
            InFlightCalls.Call call = calls.open(ORIGIN, SESSION, message.id());
            if (McpMethods.SLOW.contains(message.method())) {
                ifSlow.execute(() -> answer(message, call, replies));
            } else {
                answer(message, call, replies);
            }
        }
    }

    private void answer(RpcMessage request, InFlightCalls.Call call, Consumer<Object> replies) {
        Cancellation cancellation = call.context().cancellation();
        Consumer<Object> unlessCancelled = message -> {
            if (!cancellation.isCancelled()) {
                replies.accept(message);
            }
        };
        try (call) {
            if (cancellation.isCancelled()) {
                return;
            }
            if (request.isStateless()) {
                stateless().answer(request, call.context(), unlessCancelled);
            } else {
                classic().answer(request, call.context(), unlessCancelled);
            }
        } catch (RpcError e) {
            unlessCancelled.accept(e.response(request.id()));
        } catch (RuntimeException | OutOfMemoryError e) {
            unlessCancelled.accept(RpcError.internal(e, log).response(request.id()));
        }
    }

    private SessionConnection classic() {
        synchronized (eras) {
            if (classic == null) {
                classic = new SessionConnection(methods);
            }
            return classic;
        }
    }

    private StatelessConnection stateless() {
        synchronized (eras) {
            if (stateless == null) {
                stateless = new StatelessConnection(methods);
            }
            return stateless;
        }
    }

    private void write(Object message) {
        byte[] line = (Json.MAPPER.writeValueAsString(message) + "\n").getBytes(StandardCharsets.UTF_8);
        try {
            synchronized (this) {
                out.write(line);
                out.flush();
            }
        } catch (IOException e) {
            clientGone = true;
            calls.cancelAll();
        }
    }

    private void drain() {
        classic().endInput();
        workers.shutdown();
        try {
            var unused = workers.awaitTermination(Long.MAX_VALUE, TimeUnit.DAYS);
        } catch (InterruptedException e) {
            calls.cancelAll();
            Thread.currentThread().interrupt();
        }
    }
}
