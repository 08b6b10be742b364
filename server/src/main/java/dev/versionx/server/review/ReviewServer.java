package dev.versionx.server.review;

import dev.versionx.error.Problem;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.plan.Plan;
import dev.versionx.text.Limits;
import dev.versionx.text.Untrusted;
import dev.versionx.tools.Reply;
import io.undertow.Undertow;
import io.undertow.UndertowOptions;
import io.undertow.server.HttpServerExchange;
import io.undertow.server.handlers.BlockingHandler;
import io.undertow.util.HttpString;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Serves the review page on a free port of loopback, until its plan is applied or rejected. */
public final class ReviewServer implements AutoCloseable {
    private static final Map<String, String> ASSETS = Map.of(
            "index.html",
            "text/html",
            "review.css",
            "text/css",
            "review.js",
            "text/javascript",
            "view.js",
            "text/javascript");
    private static final Map<String, String> HEADERS = Map.of(
            "Content-Security-Policy",
            "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; base-uri 'none'; "
                    + "form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'",
            "Cross-Origin-Opener-Policy",
            "same-origin",
            "X-Content-Type-Options",
            "nosniff",
            "Referrer-Policy",
            "same-origin",
            "Cache-Control",
            "no-store");

    private final Keys keys = new Keys();
    private final CompletableFuture<Reply> decided = new CompletableFuture<>();
    private final Sitting sitting;
    private final Undertow undertow;

    /** It listens when this returns. The page acts with {@code context}'s authority. */
    public ReviewServer(Context context, Plan plan) {
        sitting = new Sitting(context, plan);
        undertow = Undertow.builder()
                .addHttpListener(0, "127.0.0.1")
                .setServerOption(UndertowOptions.MAX_ENTITY_SIZE, 2L * Limits.PLAN.most())
                .setIoThreads(1)
                .setWorkerThreads(8)
                .setHandler(new BlockingHandler(this::handle))
                .build();
        undertow.start();
    }

    /** The secret is in the fragment, which a browser neither sends nor passes on. */
    public String link() {
        return "http://127.0.0.1:"
                + ((InetSocketAddress) undertow.getListenerInfo().get(0).getAddress()).getPort() + "/#link="
                + keys.link();
    }

    /** The result of the apply or of the rejection. */
    public CompletableFuture<Reply> decided() {
        return decided;
    }

    private void handle(HttpServerExchange exchange) throws IOException {
        HEADERS.forEach((name, value) -> exchange.getResponseHeaders().put(new HttpString(name), value));
        String host = header(exchange, "Host");
        String origin = header(exchange, "Origin");
        String path = exchange.getRequestPath();
        String asset = path.equals("/") ? "index.html" : path.replaceFirst("/", "");
        if (!host.matches("(localhost|127\\.0\\.0\\.1)(:\\d+)?")
                || !(origin.isEmpty() || origin.equals("http://" + host))) {
            refuse(exchange, 403, "Only the review page itself may ask this");
        } else if (ASSETS.containsKey(asset)) {
            type(exchange, ASSETS.get(asset));
            try (InputStream content = Objects.requireNonNull(ReviewServer.class.getResourceAsStream(asset))) {
                content.transferTo(exchange.getOutputStream());
            }
        } else if (!exchange.getRequestMethod().equalToString("POST")) {
            refuse(exchange, 404, "There is no such page");
        } else if (path.equals("/api/session")) {
            keys.redeem(header(exchange, "Authorization"))
                    .ifPresentOrElse(
                            session -> send(exchange, Map.of("result", Map.of("session", session))),
                            () -> refuse(exchange, 401, "This link has been used, or is not this page's"));
        } else if (!keys.admits(header(exchange, "Authorization"))) {
            refuse(exchange, 401, "This page works only in the tab that opened the link");
        } else if (exchange.getRequestContentLength() > Limits.PLAN.most()) {
            exchange.getInputStream().transferTo(OutputStream.nullOutputStream());
            send(
                    exchange.setStatusCode(413),
                    Map.of("error", Limits.PLAN.exceeded("The file").problem()));
        } else {
            act(exchange, path);
        }
    }

    private void act(HttpServerExchange exchange, String path) throws IOException {
        try {
            byte[] body = Limits.PLAN.read(exchange.getInputStream(), "The file");
            String id = new String(body, 0, Math.min(body.length, 100), StandardCharsets.UTF_8);
            switch (path) {
                case "/api/review" -> send(exchange, Map.of("result", sitting.review()));
                case "/api/saga" -> send(exchange, Map.of("result", sitting.saga()));
                case "/api/open" -> send(exchange, Map.of("result", sitting.open(body)));
                case "/api/approve" -> send(exchange, Map.of("result", sitting.approve(id)));
                case "/api/reject" -> end(exchange, sitting.reject(id));
                case "/api/apply" ->
                    end(
                            exchange,
                            sitting.apply(
                                    id, message -> send(exchange, Map.of("progress", Untrusted.line(message, 200)))));
                default -> refuse(exchange, 404, "There is no such act");
            }
        } catch (RuntimeException e) {
            send(exchange, Reply.failure(e).content());
        }
    }

    /** The page has its answer before the command ends. */
    private void end(HttpServerExchange exchange, Reply reply) {
        send(exchange, Map.of("result", sitting.saga().setAll(reply.content())));
        exchange.endExchange();
        decided.complete(reply);
    }

    private void refuse(HttpServerExchange exchange, int status, String message) {
        send(
                exchange.setStatusCode(status),
                Map.of(
                        "error",
                        new Problem("refused", message, "For a new link, run versionx plan show ID --web again.")));
    }

    private synchronized void send(HttpServerExchange exchange, Object line) {
        if (!exchange.isResponseStarted()) {
            type(exchange, "application/x-ndjson");
        }
        try {
            exchange.getOutputStream().write((Json.tree(line) + "\n").getBytes(StandardCharsets.UTF_8));
            exchange.getOutputStream().flush();
        } catch (IOException tabWasClosed) {
            // An apply goes on, and the terminal gets its result.
        }
    }

    private static void type(HttpServerExchange exchange, @Nullable String type) {
        exchange.getResponseHeaders().put(new HttpString("Content-Type"), type + "; charset=utf-8");
    }

    private static String header(HttpServerExchange exchange, String name) {
        return Objects.requireNonNullElse(exchange.getRequestHeaders().getFirst(name), "");
    }

    @Override
    public void close() {
        sitting.close();
        undertow.stop();
    }
}
