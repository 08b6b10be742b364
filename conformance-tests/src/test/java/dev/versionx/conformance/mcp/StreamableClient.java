package dev.versionx.conformance.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** Streamable HTTP: a POST for each message, answered with JSON or with a stream of events. */
final class StreamableClient extends McpClient {
    private static final String TOKEN = "test-token";

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final Map<Integer, CompletableFuture<?>> exchanges = new ConcurrentHashMap<>();
    private final ServerProcess server;
    private volatile @Nullable String session;

    StreamableClient(Distribution versionx, Era era, String... flags) {
        super(era);
        server = ServerProcess.http(versionx, Map.of("VERSIONX_HTTP_TOKEN", TOKEN), flags);
    }

    @Override
    public ServerProcess server() {
        return server;
    }

    @Override
    void send(ObjectNode message) {
        HttpRequest.Builder request = HttpRequest.newBuilder(server.url())
                .header("Authorization", "Bearer " + TOKEN)
                .header("Content-Type", "application/json")
                .header("Accept", "application/json, text/event-stream")
                .header("MCP-Protocol-Version", era.version())
                .POST(HttpRequest.BodyPublishers.ofString(message.toString()));
        if (era == Era.STATELESS) {
            request.header("Mcp-Method", message.path("method").asString());
            message.at("/params/name")
                    .stringValueOpt()
                    .or(message.at("/params/uri")::stringValueOpt)
                    .ifPresent(name -> request.header("Mcp-Name", name));
        } else if (session != null) {
            request.header("Mcp-Session-Id", session);
        }
        CompletableFuture<HttpResponse<Void>> exchange = http.sendAsync(request.build(), this::reader);
        if (message.has("id")) {
            exchanges.put(message.path("id").asInt(), exchange);
        } else {
            assertThat(server.await(exchange).statusCode()).isEqualTo(202);
        }
    }

    private HttpResponse.BodySubscriber<Void> reader(HttpResponse.ResponseInfo response) {
        response.headers().firstValue("Mcp-Session-Id").ifPresent(id -> session = id);
        return HttpResponse.BodySubscribers.fromLineSubscriber(new Flow.Subscriber<String>() {
            @Override
            public void onSubscribe(Flow.Subscription subscription) {
                subscription.request(Long.MAX_VALUE);
            }

            @Override
            public void onNext(String line) {
                if (line.startsWith("{") || line.startsWith("data: {")) {
                    receive(line.substring(line.indexOf('{')));
                }
            }

            @Override
            public void onError(Throwable closed) {}

            @Override
            public void onComplete() {}
        });
    }

    /** With no session, closing the request's stream is the only way. */
    @Override
    public void cancel(Pending pending) {
        if (era == Era.STATELESS) {
            Objects.requireNonNull(exchanges.get(pending.id())).cancel(true);
        } else {
            super.cancel(pending);
        }
    }
}
