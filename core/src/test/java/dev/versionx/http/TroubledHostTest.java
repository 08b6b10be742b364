package dev.versionx.http;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Cancellation;
import dev.versionx.host.Parallel;
import dev.versionx.testing.Loopback;
import dev.versionx.testing.Sandbox;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Hosts that limit the rate of requests, send too slowly, are down, or are behind a proxy that does not work. */
class TroubledHostTest {
    private static final byte[] FOUND = "found".getBytes(StandardCharsets.UTF_8);

    @AutoClose
    private final Loopback server = new Loopback();

    private final Http http = new Http();
    private Sandbox sandbox;

    @BeforeEach
    void setUp(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary);
    }

    @Test
    void aHundredLookUpsFinishBehindARateLimit() {
        HttpHandler tokenBucket = new HttpHandler() {
            private double tokens = 40;
            private long filled = System.nanoTime();

            private synchronized boolean take() {
                long now = System.nanoTime();
                tokens = Math.min(40, tokens + (now - filled) * 30e-9);
                filled = now;
                boolean granted = tokens >= 1;
                tokens -= granted ? 1 : 0;
                return granted;
            }

            @Override
            public void handle(HttpExchange exchange) throws IOException {
                exchange.getResponseHeaders().set("Retry-After", "1");
                Loopback.reply(exchange, take() ? 200 : 429, FOUND);
            }
        };

        assertThat(lookUp(100, 48, tokenBucket)).hasSize(100).containsOnly("found");
        assertThat(server.requests()).hasSizeLessThan(160);
    }

    @Test
    void aLookUpAndADownloadOutlastMoreRefusalsThanOtherFailuresGet() {
        AtomicInteger asked = new AtomicInteger();
        HttpHandler everyFifth = exchange -> {
            exchange.getResponseHeaders().set("Retry-After", "0");
            Loopback.reply(exchange, asked.incrementAndGet() % 5 == 0 ? 200 : 429, FOUND);
        };
        assertThat(lookUp(1, 1, everyFifth)).containsExactly("found");

        assertThat(download()).hasContent("found");
    }

    @Test
    void aHostThatAsksForALongWaitIsNotAskedAgain() {
        List<String> results = lookUp(20, 1, exchange -> {
            exchange.getResponseHeaders().set("Retry-After", "3600");
            Loopback.reply(exchange, 429, FOUND);
        });

        assertThat(results).allMatch(result -> result.endsWith("it answered 429, and asks for a wait of 1h"));
        assertThat(results.get(19)).contains("p19");
        assertThat(server.requests()).hasSize(1);
    }

    @Test
    void aHostThatIsDownIsNotWaitedForOncePerPackage() {
        sandbox.env().put("VERSIONX_HTTP_TIMEOUT", "1s");

        List<String> results = lookUp(100, 4, exchange -> new Cancellation().sleep(Duration.ofMinutes(10)));

        assertThat(results).hasSize(100).allMatch(result -> result.endsWith("no answer for 1s"));
        assertThat(server.requests()).hasSizeLessThan(20);
    }

    @Test
    void aFewAddressesThatFailTogetherDoNotTakeTheirHostWithThem() {
        CircuitBreaker breaker = new CircuitBreaker();
        breaker.answered();
        CircuitBreaker.Start together = breaker.start();
        IntStream.range(0, 10).forEach(i -> breaker.failed(together, "silent"));
        assertThat(breaker.outage()).isEmpty();

        breaker.failed(breaker.start(), "silent");
        assertThat(breaker.outage()).hasValue("silent");
    }

    @Test
    void aTrickleOfBytesDoesNotKeepALookUpOrADownloadAlive() {
        sandbox.env().put("VERSIONX_HTTP_TIMEOUT", "1s");
        HttpHandler trickle = exchange -> {
            exchange.sendResponseHeaders(200, 0);
            while (true) {
                exchange.getResponseBody().write(' ');
                exchange.getResponseBody().flush();
                new Cancellation().sleep(Duration.ofMillis(50));
            }
        };
        // On a machine that stalls for a second, the trickle is silence.
        String late = ".*(it sends too slowly: \\d+ bytes in 2s|no answer for 1s)";

        assertThat(lookUp(1, 1, trickle)).singleElement().asString().matches(late);
        assertThatThrownBy(this::download).hasMessageMatching(late);
    }

    @Test
    void aProxyThatCannotBeUsedIsNamedWithoutItsPassword() {
        String proxy = server.url().replace("http://", "socks5h://me:secret@");
        Runnable lookUp = () -> new Http().get(sandbox.context(), request(0));

        sandbox.env().put("ALL_PROXY", proxy);
        assertThatThrownBy(lookUp::run)
                .hasMessageContaining("from ALL_PROXY is a SOCKS proxy")
                .hasMessageNotContaining("secret");
        assertFails(ErrorCode.CONFIG_INVALID, this::download, "SOCKS");

        sandbox.env().put("http_proxy", "ftp://127.0.0.1");
        assertFails(ErrorCode.CONFIG_INVALID, lookUp::run, "from http_proxy is not an HTTP address");

        server.fail("/p0", 407);
        sandbox.env().put("http_proxy", server.url());
        assertFails(ErrorCode.NETWORK, lookUp::run, "through the proxy " + server.url() + " from http_proxy");
    }

    private Request request(int number) {
        return Request.of(server.url() + "/p" + number, "p" + number);
    }

    /** Each package's answer, or the message of its failure. */
    private List<String> lookUp(int packages, int threads, HttpHandler handler) {
        List<Integer> numbers = IntStream.range(0, packages).boxed().toList();
        numbers.forEach(number -> server.handle("/p" + number, handler));
        return Parallel.map(sandbox.context(), threads, numbers, (context, number) -> {
            try {
                return http.require(context, request(number)).text();
            } catch (VersionxException e) {
                return e.getMessage();
            }
        });
    }

    private Path download() {
        Path file = sandbox.home().resolve("file");
        new ResumableDownload(sandbox.context(), new Http(), request(0), file, (bytes, total) -> {}).run();
        return file;
    }
}
