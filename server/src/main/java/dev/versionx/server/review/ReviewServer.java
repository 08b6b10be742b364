package dev.versionx.server.review;

import dev.versionx.error.Problem;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.plan.Plan;
import dev.versionx.text.InputLimits;
import dev.versionx.text.UntrustedText;
import dev.versionx.tools.operation.OperationReply;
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
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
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

    /** After a decision, the page may be in the middle of a reload, or its tab be closed. */
    private static final Duration WAIT_FOR_PAGE = Duration.ofSeconds(10);

    /** A reload may have begun just as the page showed the result. */
    private static final Duration WAIT_FOR_RELOAD = Duration.ofSeconds(2);

    private final Countdown ending = new Countdown();
    private final ReviewSecrets keys = new ReviewSecrets();
    private final CompletableFuture<OperationReply> decided = new CompletableFuture<>();
    private final ReviewActions sitting;
    private final Undertow undertow;

    /** It listens when this returns. The page acts with {@code context}'s authority. */
    public ReviewServer(Context context, Plan plan, Consumer<OperationReply> onFailure) {
        sitting = new ReviewActions(context, plan, onFailure);
        undertow = Undertow.builder()
                .addHttpListener(0, "127.0.0.1")
                .setServerOption(UndertowOptions.MAX_ENTITY_SIZE, 2L * InputLimits.PLAN.most())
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

    /** The result of the apply or of the rejection, from the moment that there is one. */
    public Optional<OperationReply> decision() {
        return sitting.decision();
    }

    /** The same, once the page has had time to show it. */
    public CompletableFuture<OperationReply> decided() {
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
            if (asset.equals("index.html")) {
                endAfter(WAIT_FOR_PAGE);
            }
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
        } else if (exchange.getRequestContentLength() > InputLimits.PLAN.most()) {
            exchange.getInputStream().transferTo(OutputStream.nullOutputStream());
            send(
                    exchange.setStatusCode(413),
                    Map.of("error", InputLimits.PLAN.exceeded("The file").problem()));
        } else {
            act(exchange, path);
        }
    }

    private void act(HttpServerExchange exchange, String path) throws IOException {
        try {
            byte[] body = InputLimits.PLAN.read(exchange.getInputStream(), "The file");
            String id = new String(body, 0, Math.min(body.length, 100), StandardCharsets.UTF_8);
            switch (path) {
                case "/api/review" -> send(exchange, Map.of("result", sitting.review()));
                case "/api/status", "/api/saga" -> send(exchange, Map.of("result", sitting.status()));
                case "/api/open" -> send(exchange, Map.of("result", sitting.open(body)));
                case "/api/approve" -> send(exchange, Map.of("result", sitting.approve(id)));
                case "/api/reject" -> decide(exchange, () -> sitting.reject(id));
                case "/api/finish" -> decide(exchange, () -> sitting.finish(id));
                case "/api/apply" ->
                    decide(
                            exchange,
                            () -> sitting.apply(
                                    id,
                                    message -> send(exchange, Map.of("progress", UntrustedText.line(message, 200)))));
                case "/api/shown" -> {
                    endAfter(WAIT_FOR_RELOAD);
                    send(exchange, Map.of("result", Map.of()));
                }
                default -> refuse(exchange, 404, "There is no such act");
            }
        } catch (RuntimeException e) {
            send(exchange, OperationReply.failure(e).content());
        }
    }

    private void decide(HttpServerExchange exchange, Runnable act) {
        act.run();
        endAfter(WAIT_FOR_PAGE);
        send(exchange, Map.of("result", sitting.status()));
    }

    /** Nothing ends before there is a decision. */
    private void endAfter(Duration delay) {
        sitting.decision().ifPresent(reply -> ending.restart(delay, () -> decided.complete(reply)));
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
