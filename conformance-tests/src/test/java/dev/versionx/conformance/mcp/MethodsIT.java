package dev.versionx.conformance.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.json.Json;
import dev.versionx.testing.Sandbox;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;

/** What is the same on every transport and in every era. Each of them has one server for all the tests. */
@EnumSource(Connection.class)
@ParameterizedClass
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@SuppressWarnings("NullAway.Init")
class MethodsIT {
    @Parameter
    Connection connection;

    private Sandbox sandbox;
    private McpClient client;

    @BeforeParameterizedClassInvocation(injectArguments = false)
    void start(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary).write("package.json", "{\"name\": \"app\", \"version\": \"1.0.0\"}\n");
        sandbox.env().put("VERSIONX_HTTP_QUEUE_TIMEOUT", "5m");
        sandbox.env().put("VERSIONX_CALL_TIMEOUT", "5m");
        client = connection.open(new Distribution(sandbox));
    }

    @AfterParameterizedClassInvocation(injectArguments = false)
    void stop() {
        client.close();
    }

    @Test
    void theToolListIsSmallAndOnlyApplyChangesAnything() {
        JsonNode list = client.result("tools/list", Map.of());

        assertThat(list.toString().getBytes(StandardCharsets.UTF_8).length).isLessThanOrEqualTo(40_000);
        assertThat(client.toolNames())
                .contains("status", "update_plan", "apply", "job_wait")
                .doesNotContain("trust", "plan_import");
        assertThat(list.path("tools")).allSatisfy(tool -> {
            assertThat(tool.at("/annotations/readOnlyHint").asBoolean())
                    .isEqualTo(!tool.path("name").asString().equals("apply"));
            assertThat(tool.at("/inputSchema/type").asString()).isEqualTo("object");
            assertThat(tool.at("/outputSchema/type").asString()).isEqualTo("object");
            assertThat(tool.path("inputSchema").toString()).doesNotContain("$ref", "\"type\":[");
        });
    }

    @Test
    void listsSayHowLongTheyKeepOnlyInTheEraThatAsks() {
        for (String method : List.of("tools/list", "prompts/list", "resources/list", "resources/templates/list")) {
            JsonNode list = client.result(method, Map.of());
            assertThat(List.of(list.has("ttlMs"), list.has("cacheScope")))
                    .containsOnly(connection.era == Era.STATELESS);
        }
    }

    @Test
    void eachOfABurstOfCallsIsAnsweredOnce() {
        List<McpClient.Pending> calls = IntStream.range(0, 300)
                .mapToObj(i -> client.start("tools/call", Map.of("name", "status")))
                .toList();

        for (McpClient.Pending call : calls) {
            assertThat(new ToolResult(client.await(call).path("result"))
                            .ok()
                            .path("workspace")
                            .asString())
                    .isEqualTo(sandbox.root().toString());
        }
        assertThat(client.otherMessages()).isEmpty();
    }

    @Test
    void unknownMethodsAndToolsAreProtocolErrorsButBadArgumentsAreForTheModel() {
        assertThat(client.error("tools/frobnicate", Map.of()).path("code").asInt())
                .isEqualTo(-32601);
        JsonNode unknown = client.error("tools/call", Map.of("name", "statsu"));
        assertThat(unknown.path("code").asInt()).isEqualTo(-32602);
        assertThat(unknown.at("/data/hint").asString()).contains("status");
        assertThat(client.error("tools/call", Map.of("name", "trust"))
                        .path("code")
                        .asInt())
                .isEqualTo(-32602);
        assertThat(client.error("tools/call", Map.of("name", "status", "arguments", List.of(1)))
                        .path("code")
                        .asInt())
                .isEqualTo(-32602);

        assertThat(client.call("outdated", Map.of("to", "newest"))
                        .failed("invalid_argument")
                        .toString())
                .contains("newest");
        client.call("job_wait", Map.of("job_id", "none")).failed("not_found");
    }

    @Test
    void valuesThatArriveAsJsonStringsAreParsed() {
        JsonNode plan = client.call("config_plan", Map.of("key", "update.min_age", "value", "3d"))
                .ok();

        assertThat(client.call("plan_show", Map.of("plan", plan.path("plan").toString()))
                        .ok()
                        .path("plan_id"))
                .isEqualTo(plan.path("plan_id"));
        assertThat(client.call("plan_list", Map.of("limit", "1")).ok().path("plans"))
                .hasSize(1);
        new ToolResult(client.result("tools/call", Map.of("name", "history", "arguments", "{\"audit\": \"true\"}")))
                .ok();
    }

    @Test
    void aMessageMayBeAsLargeAsAPlanWithBigLockfiles() {
        JsonNode planned = client.call("config_plan", Map.of("key", "update.min_age", "value", "5d"))
                .ok();
        String padded = planned.path("plan") + " ".repeat(15 << 20);

        assertThat(client.call("plan_show", Map.of("plan", padded)).ok().path("plan_id"))
                .isEqualTo(planned.path("plan_id"));
    }

    @Test
    void theAuditLogNamesTheTransportAndTheClient() {
        client.apply(client.call("config_plan", Map.of("key", "update.min_age", "value", "2d")))
                .ok();

        JsonNode history = client.call("history", Map.of("audit", true)).ok();
        assertThat(history.findValuesAsString("client")).hasSizeGreaterThan(1).containsOnly(McpClient.NAME);
        assertThat(history.findValuesAsString("transport")).containsOnly(connection.http ? "mcp_http" : "mcp_stdio");
    }

    @Test
    void resourcesGiveTheStatusTheConfigAndWholePlans() {
        sandbox.write("../é +x/package.json", "{\"name\": \"other\"}")
                .write("../é +x/versionx.toml", "[update]\nignore = [\"typescript\"]\n");
        JsonNode planned = client.call("config_plan", Map.of("key", "update.min_age", "value", "4d"))
                .ok();
        String id = planned.path("plan_id").asString();

        assertThat(client.result("resources/list", Map.of()).findValuesAsString("uri"))
                .contains("versionx://status", "versionx://config", "versionx://plans");
        assertThat(read("versionx://status")).isEqualTo(client.call("status").ok());
        assertThat(read("versionx://config?cwd=..%2F%C3%A9%20+x").toString()).contains("typescript");
        assertThat(read("versionx://plans").findValuesAsString("plan_id")).contains(id);
        assertThat(read("versionx://plans/" + id)).isEqualTo(planned.path("plan"));
        assertThat(client.result(
                                "completion/complete",
                                Map.of(
                                        "ref", Map.of("type", "ref/resource", "uri", "versionx://plans/{id}"),
                                        "argument", Map.of("name", "id", "value", id.substring(0, 12))))
                        .at("/completion/values"))
                .containsExactly(planned.path("plan_id"));
        assertThat(client.error(
                                "completion/complete",
                                Map.of(
                                        "ref",
                                        Map.of("type", "ref/prompt", "name", "absent"),
                                        "argument",
                                        Map.of("name", "to", "value", "")))
                        .path("code")
                        .asInt())
                .isEqualTo(-32602);
        for (String absent :
                List.of("versionx://plans/" + "0".repeat(64), "versionx://trust", "file:///package.json")) {
            assertThat(client.error("resources/read", Map.of("uri", absent))
                            .path("code")
                            .asInt())
                    .isEqualTo(connection.era == Era.CLASSIC ? -32002 : -32602);
        }
    }

    @Test
    void promptsTakeTheirArgumentsAndNameOnlyToolsThatExist() {
        List<String> tools = client.toolNames();
        JsonNode prompts = client.result("prompts/list", Map.of()).path("prompts");
        assertThat(prompts).extracting(prompt -> prompt.path("name").asString()).contains("safe_update", "review_plan");

        for (JsonNode prompt : prompts) {
            Map<String, String> arguments = new HashMap<>();
            prompt.path("arguments").findValuesAsString("name").forEach(name -> arguments.put(name, "<" + name + ">"));
            String text = client.result("prompts/get", Map.of("name", prompt.path("name"), "arguments", arguments))
                    .at("/messages/0/content/text")
                    .asString();
            assertThat(text).contains(arguments.values());
            assertThat(Pattern.compile("\\b\\w+_plan\\b")
                            .matcher(text)
                            .results()
                            .map(MatchResult::group))
                    .isSubsetOf(tools);
        }
        assertThat(client.error("prompts/get", Map.of("name", "review_plan"))
                        .path("message")
                        .asString())
                .contains("plan_id");
    }

    private JsonNode read(String uri) {
        return Json.parse(client.result("resources/read", Map.of("uri", uri))
                .at("/contents/0/text")
                .asString());
    }
}
