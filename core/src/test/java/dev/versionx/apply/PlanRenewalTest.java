package dev.versionx.apply;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.PlanOptions;
import dev.versionx.error.ErrorCode;
import dev.versionx.host.Context;
import dev.versionx.host.Origin;
import dev.versionx.plan.Plan;
import dev.versionx.state.StateStore;
import dev.versionx.testing.Estate;
import dev.versionx.testing.Forgery;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlanRenewalTest {
    private Sandbox sandbox;
    private Core person;
    private Core agent;

    @BeforeEach
    void setUp(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary).write("package.json", "{}");
        person = Core.open(sandbox.context());
        agent = Core.open(sandbox.context().withOrigin(new Origin(Origin.Transport.MCP_STDIO, "test")));
    }

    @Test
    void anExpiredPlanAppliesOnceItIsRenewedAndAStaleOneIsRefused() {
        Plan plan = person.configure("update.min_age", "3d", PlanOptions.planOnly());
        Core later = Core.open(anHourLater(sandbox));
        assertFails(ErrorCode.PLAN_EXPIRED, () -> later.apply(plan), "expired");

        Plan renewed = later.renew(plan);

        assertThat(renewed.steps()).isEqualTo(plan.steps());
        assertThat(renewed.ttl()).isEqualTo(plan.ttl());
        later.apply(renewed);
        assertThat(sandbox.read("versionx.toml")).contains("3d");
        assertFails(ErrorCode.PREREQUISITES_CHANGED, () -> later.renew(plan), "versionx.toml");
    }

    @Test
    void anApprovalDoesNotCarryOverAndAnAgentCannotRenewWhatWasRejected() {
        sandbox.write("p.toml", "");
        Plan plan = agent.configure("policies.default", "p.toml", PlanOptions.planOnly());
        try (StateStore state = new StateStore(sandbox.context())) {
            state.approvals().grant(plan, sandbox.root(), "in a test");
            Plan renewed = agent.renew(plan);

            assertFails(ErrorCode.APPROVAL_REQUIRED, () -> agent.apply(renewed), "policies.default");
            state.approvals().decline(renewed, sandbox.root(), "in a test");
            assertFails(ErrorCode.POLICY_DENIED, () -> agent.renew(renewed), "rejected");
        }
    }

    @Test
    void aPlanFromElsewhereStaysClosedToAgentsWhoeverRenewsIt() {
        Plan own = person.configure("update.min_age", "3d", PlanOptions.planOnly());
        Plan foreign = Forgery.of(own, json -> json.put("summary", "From elsewhere"));
        assertFails(ErrorCode.PLAN_UNTRUSTED, () -> agent.renew(foreign), "plan import");

        Plan renewed = person.renew(foreign);

        assertFails(ErrorCode.PLAN_UNTRUSTED, () -> agent.apply(renewed), "plan import");
        assertFails(
                ErrorCode.PLAN_INVALID,
                () -> person.renew(Forgery.of(own, json -> Forgery.step(json, 0).putArray("changes"))),
                "list of changes");
    }

    @Test
    void theMembersSharesAreRenewedWithTheirPlan(@TempDir Path temporary) {
        Estate estate = new Estate(temporary)
                .repository("lib", "")
                .repository("app", "")
                .virtual("lib", "app");
        Plan plan = estate.fleet().configure("update.min_age", "3d", PlanOptions.planOnly());
        Core later =
                Core.open(anHourLater(estate.sandbox()).withCwd(estate.core().root()));

        Plan renewed = later.renew(plan);

        assertThat(later.apply(renewed).status()).isEqualTo(Outcome.Status.APPLIED);
        assertFails(ErrorCode.PREREQUISITES_CHANGED, () -> later.renew(plan), "versionx.toml");
    }

    private static Context anHourLater(Sandbox sandbox) {
        return sandbox.context().withClock(Clock.offset(Clock.systemUTC(), Duration.ofHours(1)));
    }
}
