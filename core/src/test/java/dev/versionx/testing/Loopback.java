package dev.versionx.testing;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import dev.versionx.host.Parallel;
import dev.versionx.text.Digest;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A server on loopback for registries to be laid out on. It gives ETags, and 404 for what it was not given. */
public final class Loopback implements AutoCloseable {
    static {
        // Otherwise each body waits 40 ms for the client to acknowledge its headers.
        System.setProperty("sun.net.httpserver.nodelay", "true");
    }

    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool(Parallel.DAEMON_THREADS);
    private final Map<String, HttpHandler> handlers = new ConcurrentHashMap<>();
    private final List<Seen> requests = new CopyOnWriteArrayList<>();

    /** A request that arrived. The path is decoded, and headers have lower-case names. */
    public record Seen(String path, Map<String, String> headers) {}

    public Loopback() {
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 200);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.setExecutor(threads);
        server.createContext("/", this::answer);
        server.start();
    }

    /** Without a slash at its end. */
    public String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    public List<Seen> requests() {
        return requests;
    }

    public void serve(String path, String contentType, String body) {
        serve(path, contentType, body.getBytes(StandardCharsets.UTF_8));
    }

    public void serve(String path, String contentType, byte[] body) {
        String tag = '"' + Digest.of(body).abbreviated() + '"';
        handle(path, exchange -> {
            exchange.getResponseHeaders().set("Content-Type", contentType);
            exchange.getResponseHeaders().set("ETag", tag);
            boolean unchanged = tag.equals(exchange.getRequestHeaders().getFirst("If-None-Match"));
            reply(exchange, unchanged ? 304 : 200, unchanged ? new byte[0] : body);
        });
    }

    public void handle(String path, HttpHandler handler) {
        handlers.put(path, handler);
    }

    /** Answers with this status from now on. */
    public void fail(String path, int status) {
        handle(path, exchange -> reply(exchange, status, new byte[0]));
    }

    public void redirect(String path, String location) {
        handle(path, exchange -> {
            exchange.getResponseHeaders().set("Location", location);
            reply(exchange, 302, new byte[0]);
        });
    }

    /** Holds each request for the path until the result is run. */
    public Runnable hold(String path) {
        CountDownLatch gate = new CountDownLatch(1);
        HttpHandler handler = handlers.get(path);
        handle(path, exchange -> {
            try {
                gate.await();
                handler.handle(exchange);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        });
        return gate::countDown;
    }

    public static void reply(HttpExchange exchange, int status, byte[] body) throws IOException {
        boolean empty = body.length == 0 || exchange.getRequestMethod().equals("HEAD");
        exchange.sendResponseHeaders(status, empty ? -1 : body.length);
        if (!empty) {
            exchange.getResponseBody().write(body);
        }
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            Map<String, String> headers = new HashMap<>();
            exchange.getRequestHeaders()
                    .forEach((name, values) -> headers.put(name.toLowerCase(Locale.ROOT), values.get(0)));
            String path = exchange.getRequestURI().getPath();
            requests.add(new Seen(path, headers));
            handlers.getOrDefault(path, absent -> reply(absent, 404, new byte[0]))
                    .handle(exchange);
        }
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
