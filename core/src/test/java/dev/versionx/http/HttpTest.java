package dev.versionx.http;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.error.ErrorCode;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.testing.Loopback;
import dev.versionx.testing.Sandbox;
import dev.versionx.text.InputLimits;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HttpTest {
    @AutoClose
    private final Loopback server = new Loopback();

    private final Request request = Request.of(server.url() + "/pkg", "left-pad");
    private Sandbox sandbox;

    @BeforeEach
    void setUp(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary);
        server.serve("/pkg", "text/plain", "one");
    }

    private String get(Request asked) {
        return new Http().require(sandbox.context(), asked).text();
    }

    @Test
    void aCachedAnswerIsUsedOnlyOnceTheRegistryConfirmsIt() {
        assertThat(List.of(get(request), get(request))).containsExactly("one", "one");
        assertThat(server.requests().get(1).headers()).containsKey("if-none-match");
        server.serve("/pkg", "text/plain", "two");
        assertThat(get(request)).isEqualTo("two");
        server.fail("/pkg", 500);
        assertFails(ErrorCode.NETWORK, () -> get(request), "left-pad", "500");
    }

    @Test
    void offlineAnswersFromTheCacheOrNamesWhatIsMissing() {
        Context offline = sandbox.context().withOffline(true);
        assertFails(ErrorCode.NETWORK, () -> new Http().get(offline, request), "left-pad", "not in the cache");
        get(request);
        assertThat(new Http().require(offline, request).text()).isEqualTo("one");
        assertThat(server.requests()).hasSize(1);
    }

    @Test
    void aLoginPageLeavesTheCacheAsItWas() {
        get(request);
        server.serve("/pkg", "text/html", "<p>Sign in");
        assertFails(
                ErrorCode.NETWORK,
                () -> new Http().require(sandbox.context(), request).parse(Json.MAPPER::readTree),
                "a web page");
        assertThat(new Http()
                        .require(sandbox.context().withOffline(true), request)
                        .text())
                .isEqualTo("one");
    }

    @Test
    void anAnswerThatEndsWithItsConnectionIsNeverRevalidated() throws IOException {
        try (ServerSocket plain = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            CompletableFuture<Void> served = CompletableFuture.runAsync(() -> {
                try (Socket client = plain.accept()) {
                    client.getOutputStream()
                            .write("HTTP/1.1 200 OK\r\nETag: \"a\"\r\nConnection: close\r\n\r\nhal"
                                    .getBytes(StandardCharsets.UTF_8));
                    client.shutdownOutput();
                    client.getInputStream().transferTo(OutputStream.nullOutputStream());
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
            Response half = new Http()
                    .require(
                            sandbox.context(),
                            Request.of("http://127.0.0.1:" + plain.getLocalPort() + "/pkg", "left-pad"));
            assertThat(half.text()).isEqualTo("hal");
            assertThat(half.header("etag")).isEmpty();
            served.join();
        }
    }

    @Test
    void aDamagedCacheEntryIsFetchedAgain() throws IOException {
        get(request);
        try (Stream<Path> entries =
                Files.list(sandbox.context().directories().cache().resolve("http"))) {
            Path entry = entries.findFirst().orElseThrow();
            Files.write(entry, Arrays.copyOf(Files.readAllBytes(entry), (int) Files.size(entry) - 1));
        }
        assertThat(get(request)).isEqualTo("one");
    }

    @Test
    void aRetryComesNoSoonerThanRetryAfterSays() {
        List<Long> arrivals = new CopyOnWriteArrayList<>();
        server.handle("/pkg", exchange -> {
            arrivals.add(System.nanoTime());
            exchange.getResponseHeaders().set("Retry-After", "1");
            Loopback.reply(exchange, arrivals.size() == 1 ? 429 : 200, "late".getBytes(StandardCharsets.UTF_8));
        });
        assertThat(get(request)).isEqualTo("late");
        assertThat(Duration.ofNanos(arrivals.get(1) - arrivals.get(0))).isGreaterThanOrEqualTo(Duration.ofSeconds(1));
    }

    @Test
    void aWaitOfMinutesIsAnErrorAtOnce() {
        server.handle("/pkg", exchange -> {
            exchange.getResponseHeaders().set("Retry-After", "3600");
            Loopback.reply(exchange, 503, new byte[0]);
        });
        assertFails(ErrorCode.NETWORK, () -> get(request), "left-pad", "wait of 1h");
    }

    @Test
    void aRegistryThatHangsIsAnError() {
        sandbox.env().put("VERSIONX_HTTP_TIMEOUT", "1s");
        server.hold("/pkg");
        assertFails(ErrorCode.NETWORK, () -> get(request), "left-pad", "no answer for 1s");
    }

    @Test
    void halfABodyIsAnError() {
        sandbox.env().put("VERSIONX_HTTP_TIMEOUT", "1s");
        server.handle("/pkg", exchange -> {
            exchange.sendResponseHeaders(200, 100);
            exchange.getResponseBody().write('{');
        });
        assertFails(ErrorCode.NETWORK, () -> get(request), "left-pad");
    }

    @Test
    void credentialsDoNotFollowARedirectToAnotherOrigin() {
        try (Loopback other = new Loopback()) {
            other.serve("/moved", "text/plain", "there");
            server.handle("/pkg", exchange -> {
                exchange.getResponseHeaders().set("Location", other.url() + "/moved");
                Loopback.reply(exchange, 302, new byte[0]);
            });
            assertThat(get(Request.of(server.url().replace("//", "//me:p%40ss@") + "/pkg", "left-pad")))
                    .isEqualTo("there");
            assertThat(server.requests().get(0).headers()).containsEntry("authorization", Request.basic("me:p@ss"));
            assertThat(other.requests().get(0).headers()).doesNotContainKey("authorization");
        }
    }

    @Test
    void theProxyVariablesHold() {
        try (Loopback proxy = new Loopback()) {
            proxy.serve("/pkg", "text/plain", "proxied");
            sandbox.env().put("http_proxy", proxy.url());
            assertThat(get(request)).isEqualTo("proxied");
            sandbox.env().put("NO_PROXY", "example.invalid, 127.0.0.1");
            assertThat(get(request)).isEqualTo("one");
        }
    }

    @Test
    void aDownloadsCredentialsStayAtItsOriginToo() {
        try (Loopback other = new Loopback()) {
            other.serve("/moved", "text/plain", "there");
            server.redirect("/pkg", other.url() + "/moved");
            Path file = sandbox.home().resolve("file");

            new ResumableDownload(
                            sandbox.context(),
                            new Http(),
                            request.header("Private-Token", "secret"),
                            file,
                            (bytes, total) -> {})
                    .run();

            assertThat(file).hasContent("there");
            assertThat(server.requests().get(0).headers()).containsKey("private-token");
            assertThat(other.requests().get(0).headers()).doesNotContainKey("private-token");
        }
    }

    @Test
    void aRedirectKeepsToHttpsAndCredentialsToTheirSchemeHostAndPort() {
        Request secure = Request.of("https://me:secret@a.invalid/x/y?page=1", "left-pad");

        assertFails(ErrorCode.NETWORK, () -> secure.follow(secure.uri(), "http://a.invalid/x"), "not secure");
        assertFails(ErrorCode.NETWORK, () -> secure.follow(secure.uri(), "file:///x"), "no HTTP address");
        assertThat(secure.follow(secure.uri(), "?page=2")).hasToString("https://a.invalid/x/y?page=2");
        assertThat(Stream.of(
                                "z",
                                "https://A.invalid:443/",
                                "https://a.invalid:8443/",
                                "//b.a.invalid/",
                                "https://a.invalid@b.invalid/")
                        .map(location -> secure.at(secure.follow(secure.uri(), location))
                                .headers()
                                .containsKey("Authorization")))
                .containsExactly(true, true, false, false, false);
    }

    @Test
    void anAnswerOrADownloadPastItsLimitIsRefused() {
        server.handle("/pkg", exchange -> {
            exchange.sendResponseHeaders(200, InputLimits.DOWNLOAD.most() + 1);
            for (long sent = 0; sent <= InputLimits.ANSWER.most(); sent += 1 << 20) {
                exchange.getResponseBody().write(new byte[1 << 20]);
            }
        });

        assertFails(ErrorCode.TOO_LARGE, () -> get(request), "left-pad", InputLimits.ANSWER.amount());
        assertFails(
                ErrorCode.TOO_LARGE,
                new ResumableDownload(
                                sandbox.context(),
                                new Http(),
                                request,
                                sandbox.home().resolve("file"),
                                (bytes, total) -> {})::run,
                InputLimits.DOWNLOAD.amount());
    }

    @Test
    void aRangeFollowsARedirectAndIsCachedApartFromTheWhole() {
        try (Loopback other = new Loopback()) {
            get(request);
            server.redirect("/pkg", other.url() + "/moved");
            other.handle("/moved", exchange -> {
                exchange.getResponseHeaders().set("Content-Range", "bytes 1-2/3");
                Loopback.reply(exchange, 206, "ne".getBytes(StandardCharsets.UTF_8));
            });
            Request tail = request.header("Range", "bytes=-2");
            assertThat(get(tail)).isEqualTo("ne");
            assertThat(other.requests().get(0).headers())
                    .containsEntry("range", "bytes=-2")
                    .doesNotContainKey("accept-encoding");

            Context offline = sandbox.context().withOffline(true);
            assertThat(new Http().require(offline, tail).header("content-range"))
                    .hasValue("bytes 1-2/3");
            assertThat(new Http().require(offline, request).text()).isEqualTo("one");
        }
    }

    @Test
    void aByteOrderMarkIsNoPartOfTheText() {
        server.serve("/pkg", "text/xml", "\uFEFF<metadata/>");
        assertThat(get(request)).isEqualTo("<metadata/>");
    }
}
