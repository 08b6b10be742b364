package dev.versionx.tools;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.versionx.host.Context;
import dev.versionx.host.Origin;
import dev.versionx.json.Json;
import dev.versionx.plan.Plan;
import dev.versionx.tools.operation.OperationReply;
import dev.versionx.tools.operation.ResultPager;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.node.ObjectNode;

class DispatcherTest {
    private static final byte[] PACKUMENT =
            "{\"dist-tags\": {\"latest\": \"1.1.0\"}, \"versions\": {\"1.0.0\": {}, \"1.1.0\": {}}}"
                    .getBytes(StandardCharsets.UTF_8);

    @AutoClose
    private final Dispatcher dispatcher = Dispatcher.forAgents(false);

    private final AtomicInteger lookups = new AtomicInteger();
    private final CompletableFuture<Boolean> slowAnswers = new CompletableFuture<>();
    private final Map<String, String> env = new HashMap<>();
    private HttpServer registry;
    private Path home;

    @BeforeEach
    void setUp(@TempDir Path temporary) throws IOException {
        registry = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 100);
        registry.createContext("/", exchange -> {
            try (exchange) {
                if ("versionx".equals(exchange.getRequestHeaders().getFirst("User-Agent"))) {
                    lookups.incrementAndGet();
                }
                if (exchange.getRequestURI().getPath().startsWith("/slow")) {
                    slowAnswers.join();
                }
                exchange.getResponseHeaders().set("Connection", "close");
                exchange.sendResponseHeaders(200, PACKUMENT.length);
                exchange.getResponseBody().write(PACKUMENT);
            }
        });
        registry.start();
        home = temporary.toRealPath();
        env.putAll(Map.of(
                "HOME",
                home.toString(),
                "PATH",
                System.getenv("PATH"),
                "npm_config_registry",
                "http://127.0.0.1:" + registry.getAddress().getPort()));
        project("dep", 2);
    }

    @AfterEach
    void stop() {
        slowAnswers.complete(true);
        registry.stop(0);
    }

    private void project(String prefix, int dependencies) throws IOException {
        ObjectNode manifest = Json.object();
        IntStream.range(0, dependencies)
                .forEach(i -> manifest.withObjectProperty("dependencies").put(prefix + i, "^1.0.0"));
        Files.writeString(Files.createDirectories(home.resolve("app")).resolve("package.json"), manifest.toString());
    }

    private Context context() {
        return Context.of(home, env, Clock.systemUTC()).withOrigin(new Origin(Origin.Transport.MCP_STDIO, "test"));
    }

    private OperationReply call(String tool, String arguments) {
        return dispatcher.call(tool, Json.parse(arguments.replace('\'', '"')), context());
    }

    @Test
    void aGuessedToolOrArgumentIsAnsweredWithTheRightOne() {
        Context context = context();
        assertThat(dispatcher.call("undo", null, context).text()).contains("Call undo_plan, and then apply");
        assertThat(dispatcher.call("add_changeset", null, context).text()).contains("changeset_plan");
        assertThat(dispatcher
                        .call("update_plan", Json.parse("{\"packages\": [\"dep\"]}"), context)
                        .text())
                .contains("Did you mean names?");
    }

    @Test
    void anAgentStartedInHomePlansWithCwdAndAppliesByIdAlone() {
        assertThat(call("update_plan", "{}").text())
                .startsWith("invalid_argument: ")
                .contains("cwd");
        OperationReply planned = call("update_plan", "{'cwd': '~/app', 'min_age': 0}");
        String id = planned.content().path("plan_id").asString();
        assertThat(Plan.fromJson(planned.content()).id().hex()).isEqualTo(id);
        assertThat(planned.text())
                .contains(id, "~  dep0  ^1.0.0  ->  ^1.1.0  minor", "Total: 1 file to change; 2 requirements");
        assertThat(call("apply", "{'plan_id': '" + id + "'}")
                        .content()
                        .path("status")
                        .asString())
                .isEqualTo("applied");
        assertThat(call("history", "{'cwd': 'app'}").text()).contains(id.substring(0, 12), "mcp_stdio \"test\"");
    }

    @Test
    void argumentsThatArriveAsStringsAreParsed() {
        OperationReply reply = call(
                "outdated", "{'cwd': 'app', 'names': '[\\'dep1\\']', 'offline': 'false', 'offset': '0', 'to': null}");
        assertThat(reply.content().findValuesAsString("name")).containsExactly("dep1");
        assertThat(call("config_plan", "{'cwd': 'app', 'key': 'update.groups', 'value': {'a b': ['x']}}")
                        .text())
                .contains("update.groups.\"a b\"  [\"x\"]");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "update_plan|{'cwd': 'app', 'minage': '1d'}|invalid_argument|Did you mean min_age?",
                "update_plan|{'cwd': 'app', 'to': 'newest'}|invalid_argument|one of patch, compatible, latest",
                "update_plan|{'cwd': 'app', 'ttl': '0'}|invalid_argument|ttl must be",
                "update_plan|{'cwd': 'app', 'names': [1]}|invalid_argument|names[0] must be a string",
                "status|[]|invalid_argument|must be an object",
                "status|{'cwd': 'a\\u0000'}|invalid_argument|cwd is not a path",
                "history|{'cwd': 'app', 'limit': 0}|invalid_argument|limit must be at least 1",
                "apply|{}|invalid_argument|either plan_id or plan",
                "apply|{'plan': 'nonsense'}|plan_invalid|invalid JSON",
                "apply|{'plan_id': 'abcdef'}|not_found|abcdef",
                "job_wait|{'job_id': 'x'}|not_found|no job",
                "trust|{'cwd': 'app'}|not_found|no tool",
                "plan_import|{}|not_found|no tool"
            })
    void badInputGetsItsCodeAndCause(String tool, String arguments, String code, String words) {
        OperationReply reply = call(tool, arguments);
        assertThat(reply.content().at("/error/code").asString()).isEqualTo(code);
        assertThat(reply.text()).startsWith(code).contains(words);
    }

    @Test
    void aReadOnlyServerNeitherListsNorRunsApply() {
        try (Dispatcher readOnly = Dispatcher.forAgents(true)) {
            assertThat(readOnly.hasTool("apply")).isFalse();
            assertThat(readOnly.call("apply", Json.object(), context()).text()).contains("read-only");
            assertThat(readOnly.read("trust", Json.object(), context()).error()).isPresent();
        }
    }

    @Test
    void aLargePlanComesInPagesThatBetweenThemHoldEveryChange() throws IOException {
        project("dep", 300);
        OperationReply reply = call("update_plan", "{'cwd': 'app'}");
        String id = reply.content().path("plan_id").asString();
        assertThat(reply.content().has("plan")).isFalse();
        assertThat(reply.link()).contains("versionx://plans/" + id);
        List<String> names = new ArrayList<>();
        while (true) {
            assertThat(ResultPager.size(reply.content()) + ResultPager.size(reply.text()))
                    .isLessThan(24_000);
            names.addAll(reply.content().path("changes").findValuesAsString("name"));
            if (!reply.content().path("page").has("next_offset")) {
                break;
            }
            reply = call(
                    "plan_show",
                    "{'plan_id': '" + id + "', 'offset': " + reply.content().at("/page/next_offset") + "}");
        }
        assertThat(names).hasSize(300).doesNotHaveDuplicates();
        assertThat(call("plan_show", "{'plan_id': '" + id + "', 'detail': 'full'}")
                        .content()
                        .at("/plan/steps"))
                .hasSize(300);
    }

    @Test
    void aLongCallBecomesAJobAndCallingAgainDoesNotDoItTwice() throws IOException {
        project("slow", 1);
        env.put("VERSIONX_CALL_TIMEOUT", "0");
        String job =
                call("update_plan", "{'cwd': 'app'}").content().path("job_id").asString();
        assertThat(call("update_plan", "{'cwd': 'app'}")
                        .content()
                        .path("job_id")
                        .asString())
                .isNotEmpty()
                .isEqualTo(job);
        slowAnswers.complete(true);
        env.remove("VERSIONX_CALL_TIMEOUT");
        assertThat(call("job_wait", "{'job_id': '" + job + "'}").content().has("plan"))
                .isTrue();
        assertThat(lookups).hasValue(1);
    }

    @Test
    void cancellingStopsACallAndStoresNoPlan() throws IOException {
        project("slow", 1);
        Context context = context();
        CompletableFuture<OperationReply> reply = CompletableFuture.supplyAsync(
                () -> dispatcher.call("update_plan", Json.object().put("cwd", "app"), context));
        context.cancellation().cancel();
        assertThat(reply.join().text()).startsWith("cancelled");
        assertThat(call("plan_list", "{}").content().path("plans")).isEmpty();
    }
}
