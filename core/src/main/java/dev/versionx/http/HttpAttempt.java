package dev.versionx.http;

import dev.versionx.host.Cancellation;
import dev.versionx.host.Context;
import dev.versionx.text.InputLimits;
import dev.versionx.text.MemoryGuard;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;

/** A single HTTP exchange with one URL, without retries. It fails at its {@link TransferDeadline}. */
final class HttpAttempt {
    private static final List<String> KEPT_HEADERS = List.of(
            "content-type",
            "content-encoding",
            "content-range",
            "etag",
            "last-modified",
            "link",
            "location",
            "retry-after",
            "x-ratelimit-remaining",
            "x-ratelimit-reset");

    /** Not one growing array, which would need twice the limit before it was refused. */
    private final List<byte[]> chunks = new ArrayList<>();

    private final TransferDeadline deadline;
    private volatile long size;

    record Answer(int status, Map<String, String> headers, List<byte[]> chunks) {
        byte[] body() {
            ByteBuffer body = ByteBuffer.allocate(
                    chunks.stream().mapToInt(chunk -> chunk.length).sum());
            chunks.forEach(body::put);
            return body.array();
        }

        /** Not for a rate limit, which {@link HostThrottle} has already waited for. */
        boolean isWorthAnotherTry() {
            return status >= 500 || status == 408;
        }

        /** Where it redirects to, if it does. */
        Optional<String> redirect() {
            return Optional.ofNullable(headers.get("location")).filter(location -> status / 100 == 3 && status != 304);
        }

        /** GitHub says 403 for this too. */
        boolean isRateLimited() {
            return status == 429
                    || (status == 403
                            && (headers.containsKey("retry-after")
                                    || "0".equals(headers.get("x-ratelimit-remaining"))));
        }

        /** How long it asks us to stay away. */
        Optional<Duration> pause(Instant now) {
            String after = headers.getOrDefault("retry-after", "").strip();
            String reset = headers.getOrDefault("x-ratelimit-reset", "");
            try {
                if (after.isEmpty()) {
                    return "0".equals(headers.get("x-ratelimit-remaining")) && reset.matches("\\d{10}")
                            ? Optional.of(Duration.ofSeconds(Long.parseLong(reset) - now.getEpochSecond()))
                            : Optional.empty();
                }
                return Optional.of(
                        after.matches("\\d{1,9}")
                                ? Duration.ofSeconds(Long.parseLong(after))
                                : Duration.between(
                                        now, ZonedDateTime.parse(after, DateTimeFormatter.RFC_1123_DATE_TIME)));
            } catch (DateTimeParseException e) {
                return Optional.empty();
            }
        }
    }

    private HttpAttempt(TransferDeadline deadline) {
        this.deadline = deadline;
    }

    static Answer send(Context context, HttpClient client, HttpRequest message, Request request, Duration patience)
            throws IOException {
        HttpAttempt exchange = new HttpAttempt(TransferDeadline.forLookup(patience, System::nanoTime));
        CompletableFuture<HttpResponse<Void>> pending = client.sendAsync(
                message, HttpResponse.BodyHandlers.ofByteArrayConsumer(chunk -> chunk.ifPresent(exchange::receive)));
        try {
            return answer(exchange.await(context, pending, request), exchange.chunks);
        } finally {
            pending.cancel(true);
        }
    }

    static Answer answer(HttpResponse<Void> response, List<byte[]> chunks) {
        Map<String, String> headers = new HashMap<>();
        KEPT_HEADERS.forEach(name -> response.headers().firstValue(name).ifPresent(value -> headers.put(name, value)));
        // An answer that ends with its connection may be half of one, and its tag would have us keep that half.
        if (Stream.of("content-length", "transfer-encoding")
                .allMatch(name -> response.headers().firstValue(name).isEmpty())) {
            headers.remove("etag");
        }
        return new Answer(response.statusCode(), headers, chunks);
    }

    private synchronized void receive(byte[] chunk) {
        deadline.received(chunk.length);
        size = size + chunk.length;
        if (size <= InputLimits.ANSWER.most()) {
            chunks.add(chunk);
        }
    }

    private HttpResponse<Void> await(Context context, Future<HttpResponse<Void>> pending, Request request)
            throws IOException {
        while (true) {
            context.cancellation().check();
            try {
                HttpResponse<Void> response = pending.get(100, TimeUnit.MILLISECONDS);
                checkSize(request);
                return response;
            } catch (TimeoutException e) {
                checkSize(request);
                deadline.check();
            } catch (InterruptedException e) {
                throw Cancellation.interrupted();
            } catch (ExecutionException e) {
                checkSize(request);
                throw e.getCause() instanceof IOException failure ? failure : new IOException(e.getCause());
            }
        }
    }

    private void checkSize(Request request) {
        InputLimits.ANSWER.check(size, Response.subject(request));
        MemoryGuard.require(size, Response.subject(request));
    }
}
