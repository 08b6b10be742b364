package dev.versionx.server.stdio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.host.Context;
import dev.versionx.json.Json;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** The server on streams in memory. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class StdioServerTest {
    private final ByteArrayOutputStream log = new ByteArrayOutputStream();
    private Context context;

    @BeforeEach
    void project(@TempDir Path temporary) throws IOException {
        Path top = temporary.toRealPath();
        Path project = Files.createDirectory(top.resolve("project"));
        Files.writeString(project.resolve("package.json"), "{\"name\": \"app\"}\n");
        context = Context.of(
                project,
                Map.of("HOME", top.resolve("home").toString(), "VERSIONX_CALL_TIMEOUT", "5m"),
                Clock.systemUTC());
    }

    @AfterEach
    void nothingIsLogged() {
        assertThat(log.toString(UTF_8)).isEmpty();
    }

    @Test
    void moreCallsThanWorkersAreEachAnsweredBeforeItReturns() {
        String calls = IntStream.range(0, 50)
                .mapToObj(id -> call(id, "plan_list", Map.of()))
                .collect(Collectors.joining());

        assertThat(serve(false, calls))
                .allSatisfy(reply -> assertThat(
                                reply.at("/result/structuredContent/plans").isArray())
                        .isTrue())
                .extracting(reply -> reply.path("id").asInt())
                .containsExactlyInAnyOrderElementsOf(
                        IntStream.range(0, 50).boxed().toList());
    }

    @Test
    void aPlanFromAReadOnlySessionAppliesOnlyInOneThatMayWrite() {
        JsonNode id = serve(true, call(1, "init_plan", Map.of())).get(0).at("/result/structuredContent/plan_id");
        String apply = call(2, "apply", Map.of("plan_id", id));

        assertThat(serve(true, apply).get(0).at("/error/data/hint").asString()).contains("versionx apply");
        assertThat(context.cwd().resolve("versionx.toml")).doesNotExist();

        assertThat(serve(false, apply)
                        .get(0)
                        .at("/result/structuredContent/status")
                        .asString())
                .isEqualTo("applied");
        assertThat(context.cwd().resolve("versionx.toml")).exists();
    }

    @Test
    void itStopsReadingOnceTheClientTakesNoReply() throws IOException {
        String ping = "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"ping\"}\n";
        ByteArrayInputStream in = new ByteArrayInputStream(ping.repeat(1000).getBytes(UTF_8));
        OutputStream closed = OutputStream.nullOutputStream();
        closed.close();

        serve(false, in, closed);

        assertThat(in.available()).isPositive();
    }

    private static String call(int id, String tool, Map<String, ?> arguments) {
        Map<String, ?> params = Map.of("name", tool, "arguments", arguments);
        return Json.tree(Map.of("jsonrpc", "2.0", "id", id, "method", "tools/call", "params", params)) + "\n";
    }

    private List<JsonNode> serve(boolean readOnly, String lines) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        serve(readOnly, new ByteArrayInputStream(lines.getBytes(UTF_8)), out);
        return out.toString(UTF_8).lines().map(Json::parse).toList();
    }

    private void serve(boolean readOnly, InputStream in, OutputStream out) {
        StdioServer.serve(context, readOnly, in, out, new PrintStream(log, true, UTF_8));
    }
}
