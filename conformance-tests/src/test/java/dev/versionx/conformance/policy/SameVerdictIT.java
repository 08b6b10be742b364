package dev.versionx.conformance.policy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.conformance.mcp.Era;
import dev.versionx.conformance.mcp.McpClient;
import dev.versionx.error.VersionxException;
import dev.versionx.json.Json;
import dev.versionx.plan.Plan;
import dev.versionx.testing.Mirror;
import dev.versionx.testing.Sandbox;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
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

    @ParameterizedTest
    @CsvSource({"deny,policy_denied", "approve,approval_required", "warn,applied"})
    void eachRuleGivesTheSameAnswerOnTheCliTheSdkStdioAndHttp(String action, String expected, @TempDir Path temporary) {
        try (GovernedProject project = new GovernedProject(temporary);
                Mirror mirror = new Mirror(project.sandbox).node("18.1.0", "Hydrogen");
                McpClient stdio = McpClient.stdio(project.versionx);
                McpClient http = McpClient.http(project.versionx, Era.STATELESS)) {
            Table table = new Table(project, stdio, http, action, expected);
            Sandbox sandbox = project.sandbox;
            table.check(
                    KINDS,
                    "update_plan",
                    GovernedProject.LATEST,
                    () -> sandbox.read("package.json").contains("^2.0.0"),
                    () -> sandbox.write("package.json", GovernedProject.MANIFEST));

            Path installed = sandbox.home().resolve(".local/share/versionx/installs/node/18.1.0");
            table.check(
                    Map.of(
                            "runtimes",
                            "kind='runtimes';allow={node=['22']}",
                            "downloads",
                            "kind='hosts';allow=['vendor.example']"),
                    "install_plan",
                    Map.of("tools", List.of("node@18")),
                    () -> Files.exists(installed),
                    () -> sandbox.run("rm", "-r", installed.toString()));
            assertThat(mirror.paths().stream().anyMatch(path -> path.endsWith(".tar.gz")))
                    .isEqualTo(action.equals("warn"));

            project.releasable();
            table.check(
                    Map.of(
                            "branches",
                            "kind='release_branches';branches=['release/*']",
                            "minors",
                            "kind='cel';when='step.bump == \"minor\"'"),
                    "release_plan",
                    Map.of("bump", List.of("app=minor")),
                    () -> !sandbox.run("git", "tag").isEmpty(),
                    () -> sandbox.run("sh", "-c", "git tag -d v1.1.0 && git reset --hard HEAD~"));
        }
    }

    private record Table(GovernedProject project, McpClient stdio, McpClient http, String action, String expected) {
        /** The rules have the same action, so each must be named in the answer for it to have fired. */
        void check(
                Map<String, String> rules,
                String tool,
                Map<String, ?> arguments,
                BooleanSupplier happened,
                Runnable reset) {
            // Above the repository, it leaves the work tree clean for a release.
            project.sandbox.write(
                    "../versionx.policy.toml",
                    rules.entrySet().stream()
                            .map(kind -> GovernedProject.rule(kind.getKey(), action, kind.getValue()))
                            .collect(Collectors.joining()));
            JsonNode planned = stdio.call(tool, arguments).ok();
            assertThat(planned.at("/policy/decision").asString()).isEqualTo(action);
            String id = planned.path("plan_id").asString();
            List<Supplier<JsonNode>> ways = List.of(
                    () -> project.versionx.run("apply", id, "--json", "--yes").json(),
                    () -> throughSdk(project, Plan.fromJson(planned)),
                    () -> stdio.call("apply", Map.of("plan_id", id)).json().path("structuredContent"),
                    () -> http.call("apply", Map.of("plan_id", id)).json().path("structuredContent"));
            Set<JsonNode> answers = new HashSet<>();
            for (Supplier<JsonNode> way : ways) {
                // A hint names a command to a person, and a tool to an agent.
                JsonNode answer = way.get();
                answer.path("error").asObjectOpt().ifPresent(error -> error.remove("hint"));
                if (answer.has("commit")) {
                    // Each way makes the commit again, at another time.
                    assertThat(answer.asObject().remove("commit").asString())
                            .isEqualTo(project.sandbox
                                    .run("git", "rev-parse", "HEAD")
                                    .strip());
                }
                answers.add(answer);
                assertThat(happened.getAsBoolean()).as("%s", answers).isEqualTo(action.equals("warn"));
                if (happened.getAsBoolean()) {
                    reset.run();
                }
            }
            assertThat(answers).singleElement().satisfies(answer -> {
                assertThat(answer.path("status")
                                .asString(answer.at("/error/code").asString("")))
                        .isEqualTo(expected);
                assertThat(answer.toString())
                        .contains(rules.keySet().stream()
                                .map(rule -> "(rule " + rule + ", ")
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
