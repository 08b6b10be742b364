package dev.versionx.conformance.policy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.conformance.mcp.Era;
import dev.versionx.conformance.mcp.McpClient;
import dev.versionx.conformance.mcp.ServerProcess;
import dev.versionx.conformance.mcp.ToolResult;
import dev.versionx.json.Json;
import dev.versionx.testing.Checkout;
import dev.versionx.testing.Tools;
import dev.versionx.tools.Dispatcher;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class ApprovalIT {
    @ParameterizedTest
    @CsvSource({"stdio, legacy", "stdio, auto", "http, legacy", "http, auto"})
    void theOfficialClientApprovesOnlyByAcceptingWithTheBoxTicked(
            String transport, String negotiation, @TempDir Path temporary) {
        Path modules = Tools.npm("@modelcontextprotocol/client@2.3.1", "@modelcontextprotocol/sdk@1.32.2");
        try (GovernedProject project = new GovernedProject(temporary);
                ServerProcess http = transport.equals("http")
                        ? ServerProcess.http(project.versionx, Map.of("VERSIONX_HTTP_TOKEN", "secret"))
                        : null) {
            project.policy(GovernedProject.rule("r", "approve", GovernedProject.NO_MAJORS));
            ProcessBuilder node = project.versionx.program(
                    "node",
                    Checkout.top()
                            .resolve("conformance-tests/src/test/resources/mcp/approve.mjs")
                            .toString(),
                    "client",
                    negotiation,
                    http == null
                            ? Distribution.launcher().toString()
                            : http.url().toString());
            node.environment().putAll(Map.of("MODULES", modules.toString(), "VERSIONX_HTTP_TOKEN", "secret"));

            JsonNode seen = new Distribution.Running(node).finish().ok().json();

            assertThat(seen.path("results").valueStream().map(JsonNode::asString))
                    .containsExactly("approval_required", "approval_required", "approval_required", "applied");
            assertThat(seen.at("/questions/3").asString()).contains("a 2.0.0 is a major change", "^1.0.0", "^2.0.0");
            assertThat(seen.at("/history/events").findValuesAsString("event"))
                    .containsSubsequence("applied", "allowed", "approved", "declined", "declined", "declined");
            assertThat(project.sandbox.read("package.json")).contains("^2.0.0");
        }
    }

    @Test
    void aPlanThatAPersonRejectedNeedsApprovalThoughThePolicyAllowsIt(@TempDir Path temporary) {
        try (GovernedProject project = new GovernedProject(temporary);
                McpClient agent = McpClient.stdio(project.versionx);
                Dispatcher person = Dispatcher.forUser()) {
            ToolResult planned = agent.call("update_plan", GovernedProject.LATEST);
            String id = planned.ok().path("plan_id").asString();
            person.call(
                            "plan_approve",
                            Json.object().put("plan_id", id).put("decline", true),
                            project.sandbox.context())
                    .orThrow();

            assertThat(agent.apply(planned).text()).contains("approval_required", "was rejected by a person");
            project.versionx.run("plan", "approve", id, "--yes").ok();
            assertThat(agent.apply(planned).ok().path("status").asString()).isEqualTo("applied");
        }
    }

    @Test
    void aClientThatCannotAskGetsTheCommandAndAPersonRunsIt(@TempDir Path temporary) {
        try (GovernedProject project = new GovernedProject(temporary);
                McpClient agent = McpClient.stdio(project.versionx)) {
            project.policy(GovernedProject.rule("r", "approve", GovernedProject.NO_MAJORS));
            ToolResult planned = agent.call("update_plan", GovernedProject.LATEST);
            String id = planned.ok().path("plan_id").asString().substring(0, 12);
            assertThat(agent.apply(planned).text()).contains("approval_required", "versionx plan approve " + id);
            assertThat(project.versionx.run("plan", "approve", id).status()).isEqualTo(3);

            Distribution.Result sarif = project.versionx.run("policy", "check", id, "--format", "sarif");
            assertThat(sarif.status()).isEqualTo(3);
            assertThat(sarif.json()
                            .at("/runs/0/results/0/locations/0/physicalLocation/artifactLocation/uri")
                            .asString())
                    .isEqualTo("package.json");

            assertThat(project.versionx.run("history", "--event", "denied").stderr())
                    .contains("There is no event", "refused");
            assertThat(project.versionx.run("plan", "approve", id, "--yes").ok().stdout())
                    .contains("^2.0.0", "needs a person's approval", "approved " + id);
            assertThat(agent.apply(planned).ok().path("status").asString()).isEqualTo("applied");
            assertThat(project.versionx
                            .run("history", "--format", "jsonl")
                            .ok()
                            .stdout()
                            .lines()
                            .map(line -> Json.parse(line).path("event").asString()))
                    .containsExactly("planned", "refused", "approved", "allowed", "applied");
        }
    }

    @Test
    void anAgentPushesOnlyWithApprovalUnlessThePolicyLetsIt(@TempDir Path temporary) {
        try (GovernedProject project = new GovernedProject(temporary);
                McpClient agent = McpClient.stdio(project.versionx)) {
            project.releasable();
            project.sandbox.run(
                    "sh",
                    "-c",
                    "git init -q --bare ../remote && git remote add origin ../remote && git push -qu origin main");
            ToolResult planned = agent.call("release_plan", Map.of("bump", List.of("app=minor"), "push", true));
            agent.apply(planned).failed("approval_required");
            assertThat(project.sandbox.run("git", "ls-remote", "--tags")).isEmpty();
            project.sandbox.write("../versionx.policy.toml", "[agents]\npush = true\n");
            agent.apply(planned).ok();
            assertThat(project.sandbox.run("git", "ls-remote", "--tags")).contains("v1.1.0");
        }
    }

    @ParameterizedTest
    @CsvSource({"y,0,^2.0.0", "'',3,^1.0.0"})
    void aTerminalIsAskedAtOnce(String answer, int status, String requirement, @TempDir Path temporary) {
        try (GovernedProject project = new GovernedProject(temporary)) {
            project.policy(GovernedProject.rule("r", "approve", GovernedProject.NO_MAJORS))
                    .sandbox
                    .needs("script");
            Distribution.Result result = project.versionx.shell("echo '" + answer + "' | script -qec \"'"
                    + Distribution.launcher() + "' update --to latest\" /dev/null");
            assertThat(result.stdout()).contains("Approve this plan? [y/N]");
            assertThat(result.status()).isEqualTo(status);
            assertThat(project.sandbox.read("package.json")).contains(requirement);
        }
    }

    @Test
    void aRetryWithoutItsAnswerIsAskedAgain(@TempDir Path temporary) {
        try (GovernedProject project = new GovernedProject(temporary);
                McpClient agent = McpClient.stdio(project.versionx, Era.STATELESS)) {
            project.policy(GovernedProject.rule("r", "approve", GovernedProject.NO_MAJORS));
            Map<String, Object> call = new HashMap<>(Map.of(
                    "name",
                    "apply",
                    "arguments",
                    Map.of(
                            "plan_id",
                            agent.call("update_plan", GovernedProject.LATEST)
                                    .ok()
                                    .path("plan_id")),
                    "_meta",
                    Map.of(
                            "io.modelcontextprotocol/clientCapabilities",
                            Map.of("elicitation", Map.of("form", Map.of())))));
            call.put("requestState", agent.result("tools/call", call).required("requestState"));

            assertThat(agent.result("tools/call", call).path("resultType").asString())
                    .isEqualTo("input_required");
        }
    }
}
