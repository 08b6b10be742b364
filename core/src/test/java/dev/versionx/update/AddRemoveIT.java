package dev.versionx.update;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.PlanOptions;
import dev.versionx.error.ErrorCode;
import dev.versionx.json.Json;
import dev.versionx.plan.HeldBack.Reason;
import dev.versionx.plan.Plan;
import dev.versionx.testing.Forgery;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.node.ObjectNode;

class AddRemoveIT extends UpdateCase {
    @BeforeEach
    void publishPackages() {
        publish("host", "", "1.0.0", "2.0.0");
        publish("plugin", "'peerDependencies': {'host': '^1'}", "1.0.0", "1.1.0");
        publish("plugin", "'peerDependencies': {'host': '^2'}", "2.0.0");
        registry.publish("plugin", "1.2.0", "{}", Instant.now());
        dependOn("'host': '^1.0.0'");
    }

    @Test
    void addsTheNewestVersionThatSuitsAndUndoesEachWayByteForByte() {
        lock();
        Map<String, String> before = sandbox.files();
        Plan plan = core().dependencies(AddRemoveRequest.adding("plugin"), PlanOptions.apply());
        assertThat(plan.summary()).isEqualTo("Add plugin 1.1.0");
        assertThat(locked(plan)).containsExactly("plugin 1.1.0");
        assertThat(held(plan, Reason.RESOLVER)).containsExactly("plugin 2.0.0 needs host ^2, which is at 1.0.0");
        sandbox.run("npm", "ci", "--dry-run");
        Map<String, String> added = sandbox.files();

        core().dependencies(AddRemoveRequest.removing("plugin"), PlanOptions.apply());
        assertThat(sandbox.files()).isEqualTo(before);
        core().undo(null, PlanOptions.apply());
        assertThat(sandbox.files()).isEqualTo(added);
        core().undo(null, PlanOptions.apply());
        assertThat(sandbox.files()).isEqualTo(before);
    }

    private void assertRefused(ErrorCode code, AddRemoveRequest request, String... words) {
        assertFails(code, () -> core().dependencies(request, PlanOptions.apply()), words);
    }

    @Test
    void badInputNamesItsCauseAndChangesNothing() {
        Map<String, String> before = sandbox.files();
        assertRefused(
                ErrorCode.INVALID_ARGUMENT, AddRemoveRequest.adding("host@2"), "already", "versionx update host@2");
        assertRefused(ErrorCode.INVALID_ARGUMENT, AddRemoveRequest.adding("plugin@^1"), "no range");
        assertRefused(ErrorCode.NOT_FOUND, AddRemoveRequest.adding("plugin@7"), "The nearest are");
        assertRefused(ErrorCode.NETWORK, AddRemoveRequest.adding("plugin", "absent"), "absent");
        assertRefused(ErrorCode.NOT_FOUND, AddRemoveRequest.removing("hosts"), "Did you mean host?");
        assertRefused(
                ErrorCode.NOT_FOUND,
                new AddRemoveRequest(List.of("plugin"), List.of(), false, "web", null),
                "package.json");
        assertThat(sandbox.files()).isEqualTo(before);
    }

    @Test
    void aPatchThatDoesMoreThanItsStepSaysIsRefused() {
        Plan plan = core().dependencies(AddRemoveRequest.adding("plugin@1.0.0"), PlanOptions.planOnly());
        Plan forged = Forgery.of(plan, json -> {
            ObjectNode step = Forgery.step(json, 0);
            step.set(
                    "patch",
                    Json.parse(step.get("patch")
                            .toString()
                            .replaceFirst("\\+\\{", "+{\\\\\"main\\\\\": \\\\\"x\\\\\", ")));
        });
        assertFails(ErrorCode.PLAN_INVALID, () -> core().apply(forged), "more or less than add or remove");
    }
}
