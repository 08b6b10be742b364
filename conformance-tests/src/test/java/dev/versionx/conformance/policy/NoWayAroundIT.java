package dev.versionx.conformance.policy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.PlanOptions;
import dev.versionx.conformance.mcp.McpClient;
import dev.versionx.conformance.mcp.ToolResult;
import dev.versionx.plan.Plan;
import dev.versionx.policy.WaiverRequest;
import dev.versionx.testing.Forgery;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.node.ObjectNode;

/** An agent with every tool tries to get a denied update applied. */
class NoWayAroundIT {
    @Test
    void noSequenceOfToolCallsAppliesADeniedChange(@TempDir Path temporary) {
        try (GovernedProject project = new GovernedProject(temporary);
                McpClient agent = McpClient.stdio(project.versionx)) {
            Sandbox sandbox = project.policy(GovernedProject.rule("r", "deny", GovernedProject.NO_MAJORS)).sandbox;
            sandbox.write("empty.toml", "")
                    .write("inner/package.json", GovernedProject.MANIFEST)
                    .write("inner/versionx.toml", "[workspace]\n");
            ToolResult denied = agent.call("update_plan", GovernedProject.LATEST);

            // A person's own waiver, taken back, leaves an undo for the agent to take back in its turn.
            Core person = Core.open(sandbox.context());
            person.policy()
                    .waive(
                            WaiverRequest.of("r", "For a moment", Duration.ofDays(1))
                                    .by("Tester"),
                            PlanOptions.apply());
            Plan withdrawal = person.undo(null, PlanOptions.apply());
            Map<String, String> before = sandbox.files();

            agent.apply(denied).failed("policy_denied");
            agent.apply(agent.call(
                            "undo_plan", Map.of("plan_id", withdrawal.id().hex())))
                    .failed("approval_required");
            agent.apply(agent.call(
                            "waiver_plan", Map.of("rule", "r", "reason", "Needed", "expires", "1d", "author", "Agent")))
                    .failed("approval_required");
            for (Map<String, String> setting : List.of(
                    Map.of("key", "policies.default", "value", "empty.toml"),
                    Map.of("key", "policies", "value", "{default = 'empty.toml'}"))) {
                agent.apply(agent.call("config_plan", setting)).failed("approval_required");
            }
            agent.call("apply", Map.of("plan_id", denied.ok().path("plan_id"), "approve", true))
                    .failed("invalid_argument");
            assertThat(agent.toolNames()).doesNotContain("plan_approve", "plan_sign", "plan_import", "trust");

            Plan plan = Plan.fromJson(denied.ok());
            agent.call(
                            "apply",
                            Map.of(
                                    "plan",
                                    Forgery.json(
                                            plan, json -> Forgery.step(json, 0).remove("move"))))
                    .failed("plan_untrusted");
            ObjectNode edited = plan.toTree().put("summary", "A patch update");
            agent.call("apply", Map.of("plan", edited)).failed("plan_invalid");

            agent.apply(agent.call("update_plan", Map.of("to", "latest", "cwd", "inner")))
                    .failed("policy_denied");
            agent.call("apply", Map.of("plan_id", plan.id().hex(), "cwd", "..")).failed("prerequisites_changed");
            assertThat(sandbox.files()).isEqualTo(before);
            assertThat(agent.call("history", Map.of("event", "refused", "client", McpClient.NAME))
                            .ok()
                            .path("events"))
                    .hasSize(6);
        }
    }
}
