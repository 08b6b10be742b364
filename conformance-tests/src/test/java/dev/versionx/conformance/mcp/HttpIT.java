package dev.versionx.conformance.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.json.Json;
import dev.versionx.testing.Sandbox;
import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** The routes and their guards, over a bare socket, since Java's client will not send another Host. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class HttpIT {
    private static final String STATUS = "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"status\"}";
    private static final String INITIALIZE =
            "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"initialize\",\"params\":{\"protocolVersion\":\"2025-03-26\"}}";
    private static final String PING = "{\"jsonrpc\":\"2.0\",\"id\":2,\"method\":\"ping\"}";

    private Sandbox sandbox;
    private ServerProcess server;
    private Path tokenFile;
    private String token;

    private record Response(int status, String head, String body) {
        JsonNode json() {
            return Json.parse(body);
        }
    }

    @BeforeAll
    void start(@TempDir Path temporary) throws IOException {
        sandbox = new Sandbox(temporary).write("package.json", "{\"name\": \"app\", \"version\": \"1.0.0\"}\n");
        server = ServerProcess.http(new Distribution(sandbox), Map.of());
        tokenFile = sandbox.context().directories().data().resolve("http-token");
        token = Files.readString(tokenFile).strip();
    }

    @AfterAll
    void stop() {
        server.close();
    }

    @Test
    void theGeneratedTokenIsPrivateAndTheLogSaysOnlyWhereThingsAre() throws IOException {
        post("/rpc", STATUS);

        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(tokenFile)))
                .isEqualTo("rw-------");
        assertThat(server.url().getHost()).isEqualTo("127.0.0.1");
        assertThat(server.log())
                .contains(tokenFile.toString())
                .doesNotContain(token)
                .hasLineCount(3);
    }

    @ParameterizedTest
    @CsvSource({
        "Authorization, , 401",
        "Authorization, Bearer wrong, 401",
        "Authorization, Bearer, 401",
        "Host, example.invalid, 403",
        "Host, localhost.example.invalid, 403",
        "Host, localhost:1, 200",
        "Origin, https://example.invalid, 403",
        "Origin, http://127.0.0.1.example.invalid, 403",
        "Origin, null, 403",
        "Origin, http://localhost:3000, 200",
        "Content-Type, text/plain, 415",
        "Content-Type, application/json; charset=utf-8, 200"
    })
    void bothRoutesCheckTheirHeaders(String header, @Nullable String value, int status) throws IOException {
        String line = header + ":" + Objects.requireNonNullElse(value, "");

        assertThat(post("/rpc", STATUS, line).status()).isEqualTo(status);
        assertThat(post("/mcp", INITIALIZE, line).status()).isEqualTo(status);
    }

    @Test
    void rpcAnswersWithStructuredContentOrTheErrorObject() throws IOException {
        assertThat(post("/rpc", STATUS).json().at("/result/workspace").asString())
                .isEqualTo(sandbox.root().toString());

        JsonNode error = post("/rpc", """
                {"jsonrpc":"2.0","id":1,"method":"apply","params":{"plan_id":"0123456789ab"}}""").json().path("error");
        assertThat(error.path("code").asInt()).isEqualTo(-32000);
        assertThat(error.at("/data/code").asString()).isEqualTo("not_found");
    }

    @Test
    void rpcRunsBatchesInOrderAndNotificationsWithNoAnswer() throws IOException {
        String notification = "{\"jsonrpc\":\"2.0\",\"method\":\"init_plan\"}";
        JsonNode batch =
                post("/rpc", """
                [%s, {"jsonrpc":"2.0","id":"a","method":"history","params":{"audit":true}}, 1,
                 {"jsonrpc":"2.0","id":2,"method":"trust"}, {"jsonrpc":"2.0","id":3,"method":"status","params":[1]},
                 {"jsonrpc":"2.0","id":null,"method":"status","params":[]}]""".formatted(notification), "User-Agent:script/1").json();

        assertThat(batch)
                .extracting(StdioIT::outline)
                .containsExactly("\"a\" ok", "null -32600", "2 -32601", "3 -32602", "null ok");
        assertThat(batch.at("/0/result/events").toString()).contains("\"rpc\"", "script/1");
        assertThat(post("/rpc", notification).status()).isEqualTo(204);
        assertThat(post("/rpc", "[" + notification + "]").status()).isEqualTo(204);
        assertThat(StdioIT.outline(post("/rpc", "[]").json())).isEqualTo("null -32600");
    }

    @Test
    void badRequestsGetJsonRpcErrorsWithNoStackTrace() throws IOException {
        List<Response> responses = List.of(
                post("/rpc", "{"),
                post("/mcp", "{"),
                post("/mcp", ""),
                post("/mcp", PING),
                post("/mcp", PING, "Mcp-Session-Id:none"),
                post("/mcp", PING, "MCP-Protocol-Version:2099-01-01"),
                post("/mcp", INITIALIZE, "Accept:text/html"),
                post("/mcp", " ".repeat((16 << 20) + 1)),
                post("/other", STATUS),
                send(server, "GET /mcp", ""));

        assertThat(responses)
                .extracting(
                        response -> response.status() + " " + response.json().at("/error/code"))
                .containsExactly(
                        "200 -32700",
                        "400 -32700",
                        "400 -32700",
                        "400 -32600",
                        "404 -32600",
                        "400 -32022",
                        "400 -32600",
                        "413 -32600",
                        "404 -32600",
                        "405 -32600");
        assertThat(responses).noneMatch(response -> response.body().contains("java"));
    }

    @Test
    void aSessionTakesBatchesUntilItIsDeleted() throws IOException {
        String session = post("/mcp", INITIALIZE)
                .head()
                .lines()
                .filter(line -> line.startsWith("Mcp-Session-Id"))
                .findFirst()
                .orElseThrow();
        String batch = "[" + PING
                + ",{\"jsonrpc\":\"2.0\",\"id\":3,\"method\":\"tools/call\",\"params\":{\"name\":\"status\"}}]";

        assertThat(post("/mcp", batch, session).json())
                .extracting(StdioIT::outline)
                .containsExactly("2 ok", "3 ok");
        assertThat(post("/mcp", "{\"jsonrpc\":\"2.0\",\"id\":4,\"method\":\"no/such\"}", session)
                        .body())
                .contains("-32601");
        assertThat(send(server, "DELETE /mcp", "", session).status()).isBetween(200, 204);
        assertThat(post("/mcp", PING, session).status()).isEqualTo(404);
        assertThat(post("/mcp", batch, session).status()).isEqualTo(404);
    }

    @Test
    void withNoAuthTheOtherGuardsAndReadOnlyStillHold() throws IOException {
        try (ServerProcess open = ServerProcess.http(new Distribution(sandbox), Map.of(), "--no-auth", "--read-only")) {
            assertThat(send(open, "POST /rpc", STATUS, "Authorization:").json().has("result"))
                    .isTrue();
            assertThat(send(open, "POST /rpc", STATUS, "Origin:https://example.invalid")
                            .status())
                    .isEqualTo(403);
            assertThat(send(open, "POST /rpc", STATUS.replace("status", "apply"))
                            .json()
                            .at("/error/message")
                            .asString())
                    .contains("read-only");
        }
    }

    @Test
    void aPortThatIsTakenIsAnErrorWithAHint() {
        String port = String.valueOf(server.url().getPort());

        Distribution.Result result = new Distribution(sandbox).run("mcp", "--transport", "http", "--port", port);

        assertThat(result.status()).isEqualTo(4);
        assertThat(result.stderr()).contains(port, "--port").hasLineCount(2);
    }

    private Response post(String path, String body, String... headers) throws IOException {
        return send(server, "POST " + path, body, headers);
    }

    /** Each of {@code changes} replaces a header of a good request, or with no value removes it. HTTP/1.0 has no chunks. */
    private Response send(ServerProcess to, String request, String body, String... changes) throws IOException {
        Map<String, String> headers = new HashMap<>(Map.of(
                "Host",
                to.url().getAuthority(),
                "Authorization",
                "Bearer " + token,
                "Content-Type",
                "application/json",
                "Accept",
                "application/json, text/event-stream",
                "Content-Length",
                String.valueOf(body.length())));
        Stream.of(changes).map(line -> line.split(":", 2)).forEach(field -> headers.put(field[0], field[1].strip()));
        headers.values().removeIf(String::isEmpty);
        StringBuilder text = new StringBuilder(request + " HTTP/1.0\r\n");
        headers.forEach((name, value) -> text.append(name + ": " + value + "\r\n"));
        try (Socket socket = new Socket(to.url().getHost(), to.url().getPort())) {
            socket.setSoTimeout(120_000);
            socket.getOutputStream().write((text + "\r\n" + body).getBytes(StandardCharsets.US_ASCII));
            String[] parts =
                    new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8).split("\r\n\r\n", 2);
            return new Response(Integer.parseInt(parts[0].substring(9, 12)), parts[0], parts[1]);
        }
    }
}
