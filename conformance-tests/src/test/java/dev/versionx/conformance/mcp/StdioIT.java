package dev.versionx.conformance.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.json.Json;
import dev.versionx.testing.Sandbox;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class StdioIT {
    private static final String PING = "{\"jsonrpc\":\"2.0\",\"id\":\"last\",\"method\":\"ping\"}";

    private Sandbox sandbox;
    private Distribution versionx;

    @BeforeEach
    void create(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary).write("package.json", "{\"name\": \"app\", \"version\": \"1.0.0\"}\n");
        versionx = new Distribution(sandbox);
    }

    @Test
    void noLineEndsTheServer() throws IOException {
        ByteArrayOutputStream input = new ByteArrayOutputStream();
        input.writeBytes(new byte[] {'"', (byte) 0xC3, '"', '\n'});
        input.writeBytes(String.join(
                        "\n",
                        "",
                        " \r",
                        "not json",
                        "{\"jsonrpc\":\"2.0\",\"id\":1,",
                        "[".repeat(100_000),
                        "x".repeat(17 << 20),
                        "42",
                        "{\"id\":1,\"method\":\"ping\"}",
                        "{\"jsonrpc\":\"2.0\",\"id\":{},\"method\":\"ping\"}",
                        "{\"jsonrpc\":\"2.0\",\"id\":2,\"method\":\"ping\",\"params\":7}",
                        "{\"jsonrpc\":\"2.0\",\"id\":3,\"method\":\"no/such\"}",
                        "{\"jsonrpc\":\"2.0\",\"id\":4,\"method\":\"initialize\"}",
                        "{\"jsonrpc\":\"2.0\",\"id\":5,\"method\":\"tools/list\",\"params\":{\"_meta\":{\"io.modelcontextprotocol/protocolVersion\":\"2099-01-01\",\"io.modelcontextprotocol/clientCapabilities\":{}}}}",
                        "{\"jsonrpc\":\"2.0\",\"method\":\"no/such\"}",
                        "{\"jsonrpc\":\"2.0\",\"method\":\"notifications/cancelled\"}",
                        "{\"jsonrpc\":\"2.0\",\"id\":6,\"result\":{}}",
                        "\uFEFF{\"jsonrpc\":\"2.0\",\"id\":7,\"method\":\"ping\"}\r",
                        PING)
                .getBytes(StandardCharsets.UTF_8));

        assertThat(serve(input.toByteArray()))
                .extracting(StdioIT::outline)
                .containsExactly(
                        "null -32700",
                        "null -32700",
                        "null -32700",
                        "null -32600",
                        "null -32600",
                        "null -32600",
                        "1 -32600",
                        "null -32600",
                        "2 -32600",
                        "3 -32601",
                        "4 -32602",
                        "5 -32022",
                        "7 ok",
                        "\"last\" ok");
    }

    @Test
    void discoveryMayComeFirstAndEachClassicVersionIsSpoken() throws IOException {
        List<String> versions = List.of("2024-11-05", "2025-03-26", "2025-06-18", "2025-11-25", "1999-01-01");
        List<JsonNode> replies = serve("{\"jsonrpc\":\"2.0\",\"id\":0,\"method\":\"server/discover\"}\n"
                + versions.stream()
                        .map(version ->
                                McpClient.message("initialize", Map.of("protocolVersion", version))
                                                .put("id", version) + "\n")
                        .collect(Collectors.joining()));

        assertThat(replies.get(0).at("/result/supportedVersions").toString()).contains("2026-07-28");
        assertThat(replies.subList(1, replies.size()))
                .extracting(reply -> reply.at("/result/protocolVersion").asString())
                .containsExactly("2024-11-05", "2025-03-26", "2025-06-18", "2025-11-25", "2025-11-25");
        assertThat(replies)
                .allSatisfy(reply ->
                        assertThat(reply.at("/result/instructions").asString()).contains("plan_id", "apply"));
    }

    @Test
    void aBatchGetsOneResponseForEachRequest() throws IOException {
        List<JsonNode> replies = serve("""
                [{"jsonrpc":"2.0","id":1,"method":"tools/call","params":{"name":"status"}},{"jsonrpc":"2.0","method":"notifications/initialized"},7,{"jsonrpc":"2.0","id":2,"method":"initialize"}]
                [{"jsonrpc":"2.0","method":"notifications/initialized"}]
                """);

        assertThat(replies).hasSize(1);
        assertThat(replies.get(0)).extracting(StdioIT::outline).containsExactly("1 ok", "null -32600", "2 -32600");
    }

    @Test
    void startedByAnEditorInHomeItWorksOnlyWhereItIsTold() {
        Path project = sandbox.write("../проект é/package.json", "{\"name\": \"app\"}\n")
                .root()
                .resolveSibling("проект é");
        sandbox.env().remove("LANG");
        sandbox.env().put("PATH", "/usr/bin:/bin");
        sandbox.env().put("HOME", sandbox.root().toString());
        try (McpClient client = McpClient.stdio(versionx)) {
            assertThat(client.call("init_plan")
                            .failed("invalid_argument")
                            .path("hint")
                            .asString())
                    .contains("cwd");

            ToolResult planned = client.call("init_plan", Map.of("cwd", project.toString()));
            assertThat(planned.ok().path("workspace").asString()).isEqualTo(project.toString());
            client.apply(planned).ok();
        }
        assertThat(project.resolve("versionx.toml")).exists();
        assertThat(sandbox.root().resolve("versionx.toml")).doesNotExist();
    }

    @Test
    void aChildThatPrintsAndReadsTouchesNeitherStream() throws IOException {
        String git =
                sandbox.needs("git").commit().run("sh", "-c", "command -v git").strip();
        Path noisy = sandbox.home().resolve("bin/git");
        sandbox.write(noisy.toString(), "#!/bin/sh\ncat >>\"$HOME/read\"\necho noise >&2\nexec '" + git + "' \"$@\"\n");
        Files.setPosixFilePermissions(noisy, PosixFilePermissions.fromString("rwx------"));
        sandbox.env().merge("PATH", noisy.getParent().toString(), (rest, first) -> first + ":" + rest);
        try (McpClient client = McpClient.stdio(versionx)) {
            assertThat(client.call("status").ok().path("branch").asString()).isEqualTo("main");
            assertThat(client.otherMessages()).isEmpty();
            assertThat(client.server().log()).isEmpty();
        }
        assertThat(sandbox.home().resolve("read")).isEmptyFile();
    }

    @Test
    void aReadOnlyServerPlansAndLeavesApplyingToAPerson() {
        try (McpClient client = McpClient.stdio(versionx, "--read-only")) {
            assertThat(client.toolNames()).contains("update_plan").doesNotContain("apply");
            String id = client.call("init_plan").ok().path("plan_id").asString();

            JsonNode refusal = client.error("tools/call", Map.of("name", "apply", "arguments", Map.of("plan_id", id)));

            assertThat(refusal.at("/data/hint").asString()).contains("versionx apply");
            assertThat(sandbox.root().resolve("versionx.toml")).doesNotExist();
            versionx.run("apply", id).ok();
            assertThat(sandbox.root().resolve("versionx.toml")).exists();
        }
    }

    @Test
    void aPlanFromElsewhereNeedsAPersonsCommandAndTheClientIsNotAsked() {
        sandbox.env()
                .put("VERSIONX_DATA_DIR", sandbox.home().resolve("elsewhere").toString());
        JsonNode plan = versionx.run("init", "--plan").ok().json();
        sandbox.env().remove("VERSIONX_DATA_DIR");
        try (McpClient client = new StdioClient(versionx, Era.CLASSIC)) {
            client.result(
                    "initialize",
                    Map.of("protocolVersion", "2025-11-25", "capabilities", Map.of("elicitation", Map.of())));

            assertThat(client.call("apply", Map.of("plan", plan))
                            .failed("plan_untrusted")
                            .path("hint")
                            .asString())
                    .contains("versionx plan import");
            assertThat(client.otherMessages()).isEmpty();
        }
        assertThat(sandbox.root().resolve("versionx.toml")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource({
        "--transport sse, sse",
        "--port 1, --transport http",
        "--no-auth, --transport http",
        "--transport http --port 70000, 70000"
    })
    void flagsThatMakeNoSenseAreRefused(String flags, String named) {
        Distribution.Result result = versionx.run(("mcp " + flags).split(" ", -1));

        assertThat(result.status()).isEqualTo(1);
        assertThat(result.stderr()).contains("invalid_argument", named);
    }

    static String outline(JsonNode response) {
        return response.path("id") + " " + (response.has("result") ? "ok" : response.at("/error/code"));
    }

    private List<JsonNode> serve(String input) throws IOException {
        return serve(input.getBytes(StandardCharsets.UTF_8));
    }

    private List<JsonNode> serve(byte[] input) throws IOException {
        try (Distribution.Running server = versionx.start("mcp")) {
            server.process().getOutputStream().write(input);
            Distribution.Result result = server.finish().ok();
            assertThat(result.stderr()).isEmpty();
            return result.stdout().lines().map(Json::parse).toList();
        }
    }
}
