package dev.versionx.http;

import dev.versionx.host.Cancellation;
import dev.versionx.host.Context;
import dev.versionx.text.Durations;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** One attempt at one address. It fails when nothing has arrived for a while, however long the whole answer takes. */
final class Exchange {
    private static final List<String> KEPT_HEADERS =
            List.of("content-type", "content-encoding", "etag", "last-modified", "location", "retry-after");

    private final ByteArrayOutputStream body = new ByteArrayOutputStream();
    private volatile long lastHeard = System.nanoTime();

    record Answer(int status, Map<String, String> headers, ByteArrayOutputStream body) {}

    private Exchange() {}

    static Answer send(Context context, HttpClient client, HttpRequest message, Request request, Duration patience)
            throws IOException {
        Exchange exchange = new Exchange();
        CompletableFuture<HttpResponse<Void>> pending = client.sendAsync(
                message, HttpResponse.BodyHandlers.ofByteArrayConsumer(chunk -> chunk.ifPresent(exchange::receive)));
        try {
            HttpResponse<Void> response = exchange.await(context, pending, request, patience);
            Map<String, String> headers = new HashMap<>();
            KEPT_HEADERS.forEach(
                    name -> response.headers().firstValue(name).ifPresent(value -> headers.put(name, value)));
            return new Answer(response.statusCode(), headers, exchange.body);
        } finally {
            pending.cancel(true);
        }
    }

    private void receive(byte[] chunk) {
        lastHeard = System.nanoTime();
        if (body.size() <= Response.LARGEST) {
            body.writeBytes(chunk);
        }
    }

    private HttpResponse<Void> await(
            Context context, Future<HttpResponse<Void>> pending, Request request, Duration patience)
            throws IOException {
        while (true) {
            context.cancellation().check();
            try {
                HttpResponse<Void> response = pending.get(100, TimeUnit.MILLISECONDS);
                checkSize(request);
                return response;
            } catch (TimeoutException e) {
                checkSize(request);
                if (System.nanoTime() - lastHeard > patience.toNanos()) {
                    throw new HttpTimeoutException("no answer for " + Durations.format(patience));
                }
            } catch (InterruptedException e) {
                throw Cancellation.interrupted();
            } catch (ExecutionException e) {
                throw e.getCause() instanceof IOException failure ? failure : new IOException(e.getCause());
            }
        }
    }

    private void checkSize(Request request) {
        if (body.size() > Response.LARGEST) {
            throw Response.tooLarge(request);
        }
    }
}
