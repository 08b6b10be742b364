package dev.versionx.server.http;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.server.mcp.McpMethods;
import dev.versionx.server.rpc.InFlightCalls;
import dev.versionx.server.rpc.RpcMessage;
import io.undertow.Undertow;
import io.undertow.UndertowOptions;
import io.undertow.server.HttpHandler;
import io.undertow.servlet.Servlets;
import io.undertow.servlet.api.DeploymentInfo;
import io.undertow.servlet.api.DeploymentManager;
import io.undertow.servlet.api.ServletStackTraces;
import io.undertow.servlet.util.ImmediateInstanceFactory;
import jakarta.servlet.ServletException;
import java.io.IOException;
import java.io.PrintStream;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Streamable HTTP at {@code /mcp} and plain JSON-RPC at {@code /rpc}, on loopback only. */
public final class HttpServer implements AutoCloseable {
    private static final String HOST = "127.0.0.1";

    private final Undertow undertow;
    private final McpMethods methods;
    private final InFlightCalls calls;
    private final String base;

    private HttpServer(Undertow undertow, McpMethods methods, InFlightCalls calls) {
        this.undertow = undertow;
        this.methods = methods;
        this.calls = calls;
        base = "http://" + HOST + ":"
                + ((InetSocketAddress) undertow.getListenerInfo().get(0).getAddress()).getPort();
    }

    /** Returns once the server listens, having printed its address to {@code log}. */
    public static HttpServer start(Context context, HttpOptions options, PrintStream log) {
        Optional<BearerToken> token = options.noAuth() ? Optional.empty() : Optional.of(BearerToken.of(context));
        // Package managers and install scripts inherit the environment, and must not learn the token.
        Map<String, String> env = new HashMap<>(context.env());
        env.remove(BearerToken.VARIABLE);
        InFlightCalls calls = new InFlightCalls(context.withEnv(env));
        McpMethods methods = new McpMethods(options.readOnly(), log);
        AdmissionQueue capacity = new AdmissionQueue(context);
        McpRoute mcp = new McpRoute(
                methods,
                calls,
                capacity,
                context.duration("VERSIONX_SESSION_TIMEOUT").orElse(Duration.ofDays(1)));
        RoutingServlet routes = new RoutingServlet(
                new RequestAuthorizer(token), capacity, mcp, new RpcRoute(methods, calls, capacity), log);
        HttpServer server = new HttpServer(listen(options.port(), capacity.threads(), deploy(routes)), methods, calls);
        log.println("Serving MCP at " + server.url());
        log.println("Serving JSON-RPC at " + server.base + RoutingServlet.RPC);
        log.println(token.map(each -> "The bearer token is in " + each.source())
                .orElse("No token is asked for: every user of this machine can call the tools as you"));
        log.flush();
        return server;
    }

    private static HttpHandler deploy(RoutingServlet routes) {
        DeploymentInfo deployment = Servlets.deployment()
                .setClassLoader(HttpServer.class.getClassLoader())
                .setContextPath("/")
                .setDeploymentName(McpMethods.SERVER_NAME)
                .setServletStackTraces(ServletStackTraces.NONE)
                .setSecurityDisabled(true)
                .addServlet(Servlets.servlet("routes", RoutingServlet.class, new ImmediateInstanceFactory<>(routes))
                        .setAsyncSupported(true)
                        .addMapping("/*"));
        DeploymentManager deployed = Servlets.newContainer().addDeployment(deployment);
        deployed.deploy();
        try {
            return deployed.start();
        } catch (ServletException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Undertow listen(int port, int threads, HttpHandler handler) {
        Undertow undertow = Undertow.builder()
                .addHttpListener(port, HOST)
                // Undertow's own limit drops the connection with no answer, so ours in Routes must come first.
                .setServerOption(UndertowOptions.MAX_ENTITY_SIZE, 4L * RpcMessage.MAX_BYTES)
                .setIoThreads(1)
                .setWorkerThreads(threads)
                .setHandler(handler)
                .build();
        try {
            undertow.start();
            return undertow;
        } catch (RuntimeException e) {
            if (e.getCause() instanceof IOException cause) {
                throw new VersionxException(
                        ErrorCode.IO,
                        "Cannot listen on " + HOST + ":" + port + ": " + cause.getMessage(),
                        "Stop the program that has this port, or choose another with --port (0 takes any free one).",
                        cause);
            }
            throw e;
        }
    }

    /** The address to give an MCP client. */
    public String url() {
        return base + RoutingServlet.MCP;
    }

    /** Cancels the work in flight, and waits for it to stop where that is safe. */
    @Override
    public void close() {
        calls.cancelAll();
        undertow.stop();
        methods.close();
    }
}
