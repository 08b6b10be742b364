package dev.versionx.server.http;

import dev.versionx.server.rpc.RpcError;
import dev.versionx.server.rpc.RpcMessage;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.io.SequenceInputStream;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** The one servlet. Every request passes the gate and the limit on its size here, whatever its route. */
final class RoutingServlet extends HttpServlet {
    static final String MCP = "/mcp";
    static final String RPC = "/rpc";

    private static final int SMALL_BODY = 1 << 20;

    private final RequestAuthorizer gate;
    private final AdmissionQueue capacity;
    private final McpRoute mcp;
    private final RpcRoute rpc;
    private final PrintStream log;

    RoutingServlet(RequestAuthorizer gate, AdmissionQueue capacity, McpRoute mcp, RpcRoute rpc, PrintStream log) {
        this.gate = gate;
        this.capacity = capacity;
        this.mcp = mcp;
        this.rpc = rpc;
        this.log = log;
    }

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
        try {
            gate.check(request);
            route(request, response);
        } catch (HttpRejection refusal) {
            refusal.headers().forEach(response::setHeader);
            send(response, refusal.status(), refusal.body());
        } catch (RuntimeException | ServletException | OutOfMemoryError e) {
            send(response, 500, RpcError.internal(e, log).response(null));
        }
    }

    private void route(HttpServletRequest request, HttpServletResponse response) throws IOException, ServletException {
        String path = request.getRequestURI();
        switch (request.getMethod() + " " + path) {
            case "POST " + MCP, "POST " + RPC -> post(request, response);
            case "DELETE " + MCP -> mcp.delete(request, response);
            // That includes GET /mcp: we have nothing to say outside a request, so we offer no stream for it.
            default ->
                throw path.equals(MCP) || path.equals(RPC)
                        ? new HttpRejection(405, path + " takes POST")
                                .with("Allow", path.equals(MCP) ? "POST, DELETE" : "POST")
                        : new HttpRejection(404, "The routes are " + MCP + " and " + RPC);
        }
    }

    /** A browser posts JSON's media type to another origin only after a preflight, which we never grant. */
    private void post(HttpServletRequest request, HttpServletResponse response) throws IOException, ServletException {
        String type = Objects.requireNonNullElse(request.getContentType(), "");
        if (!type.split(";", 2)[0].strip().equalsIgnoreCase("application/json")) {
            throw new HttpRejection(415, "Send the header `Content-Type: application/json`");
        }
        InputStream in = request.getInputStream();
        byte[] start = in.readNBytes(SMALL_BODY);
        AdmissionQueue.Share share =
                start.length < SMALL_BODY ? AdmissionQueue.Share.NONE : capacity.largeBody(start.length);
        try (share) {
            byte[] body =
                    new SequenceInputStream(new ByteArrayInputStream(start), in).readNBytes(RpcMessage.MAX_BYTES + 1);
            if (body.length > RpcMessage.MAX_BYTES) {
                throw new HttpRejection(413, RpcMessage.tooLarge(), null);
            } else if (request.getRequestURI().equals(MCP)) {
                mcp.post(request, body, response);
            } else {
                send(response, rpc.answer(body, request.getHeader("User-Agent")), 204);
            }
        }
    }

    static void send(HttpServletResponse response, Optional<JsonNode> answer, int statusIfNone) throws IOException {
        if (answer.isPresent()) {
            send(response, 200, answer.get());
        } else {
            response.setStatus(statusIfNone);
        }
    }

    private static void send(HttpServletResponse response, int status, JsonNode json) throws IOException {
        if (!response.isCommitted()) {
            byte[] body = json.toString().getBytes(StandardCharsets.UTF_8);
            response.setStatus(status);
            response.setContentType("application/json");
            response.setContentLength(body.length);
            response.getOutputStream().write(body);
        }
    }
}
