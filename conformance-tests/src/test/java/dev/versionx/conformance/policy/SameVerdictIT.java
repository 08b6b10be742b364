package dev.versionx.conformance.policy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.conformance.mcp.Era;
import dev.versionx.conformance.mcp.McpClient;
import dev.versionx.error.VersionxException;
import dev.versionx.json.Json;
import dev.versionx.plan.Plan;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Every kind of rule with every action, through every way in. */
class SameVerdictIT {
    private static final Map<String, String> KINDS = Map.of(
            "bump", GovernedProject.NO_MAJORS,
            "names", "kind='dependencies';deny=['a']",
            "age", "kind='min_age';age='36000d'",
            "hosts", "kind='hosts';allow=['registry.example']",
            "signed", "kind='signatures'",
            "frozen", "kind='freeze';from=2020-01-01",
            "ttl", "kind='max_ttl';ttl='1m'",
            "cel", "kind='cel';when='step.bump == \"major\"'");

    /** The rules of one run have the same action, so each must be named in the answer for it to have fired. */
    @ParameterizedTest
    @CsvSource({"deny,policy_denied", "approve,approval_required", "warn,applied"})
    void eachRuleGivesTheSameAnswerOnTheCliTheSdkStdioAndHttp(String action, String expected, @TempDir Path temporary) {
        try (GovernedProject project = new GovernedProject(temporary);
                McpClient stdio = McpClient.stdio(project.versionx);
                McpClient http = McpClient.http(project.versionx, Era.STATELESS)) {
            project.policy(KINDS.entrySet().stream()
                    .map(kind -> GovernedProject.rule(kind.getKey(), action, kind.getValue()))
                    .collect(Collectors.joining()));
            JsonNode planned = stdio.call("update_plan", GovernedProject.LATEST).ok();
            assertThat(planned.at("/policy/decision").asString()).isEqualTo(action);
            String id = planned.path("plan_id").asString();
            List<Supplier<JsonNode>> ways = List.of(
                    () -> project.versionx.run("apply", id, "--json", "--yes").json(),
                    () -> throughSdk(project, Plan.fromJson(planned)),
                    () -> stdio.call("apply", Map.of("plan_id", id)).json().path("structuredContent"),
                    () -> http.call("apply", Map.of("plan_id", id)).json().path("structuredContent"));
            Set<JsonNode> answers = new HashSet<>();
            for (Supplier<JsonNode> way : ways) {
                answers.add(way.get());
                assertThat(project.sandbox.read("package.json").contains("^2.0.0"))
                        .isEqualTo(action.equals("warn"));
                project.sandbox.write("package.json", GovernedProject.MANIFEST);
            }
            assertThat(answers).singleElement().satisfies(answer -> {
                assertThat(answer.path("status")
                                .asString(answer.at("/error/code").asString("")))
                        .isEqualTo(expected);
                assertThat(answer.toString())
                        .contains(KINDS.keySet().stream()
                                .map(rule -> "(rule " + rule + ", versionx.policy.toml:")
                                .toList());
            });
        }
    }

    private static JsonNode throughSdk(GovernedProject project, Plan plan) {
        try {
            return Json.tree(Core.open(project.sandbox.context()).apply(plan));
        } catch (VersionxException e) {
            return Json.object().set("error", Json.tree(e.problem()));
        }
    }
}
