package dev.versionx.state;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.PlanOptions;
import dev.versionx.Plans;
import dev.versionx.error.ErrorCode;
import dev.versionx.host.Context;
import dev.versionx.host.Origin;
import dev.versionx.host.Parallel;
import dev.versionx.plan.Plan;
import dev.versionx.testing.Failures;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What holds for SQLite and PostgreSQL alike. Two runners work in one checkout. */
abstract class StoreContract {
    Sandbox sandbox;

    /** The variables by which a runner reaches the one store. */
    abstract Map<String, String> runner(String name);

    @BeforeEach
    void workspace(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary).write("package.json", "{}");
    }

    Context context(String runner, Origin origin) {
        Map<String, String> env = new HashMap<>(sandbox.env());
        env.putAll(runner(runner));
        return sandbox.context().withEnv(env).withOrigin(origin);
    }

    Core person(String runner) {
        return Core.open(context(runner, Origin.SDK));
    }

    @Test
    void aPlanMadeAndApprovedOnOneRunnerIsAppliedOnAnotherAndAuditedForBoth() {
        sandbox.write(
                "versionx.policy.toml",
                "[[rule]]\nid='r'\nkind='cel'\nwhen='plan.kind == \"config\"'\naction='approve'");
        Core agent = Core.open(context("two", new Origin(Origin.Transport.RPC, "caf\u00e9")));
        Plan plan = person("one").configure("update.to", "patch", PlanOptions.planOnly());
        Plan fetched = Plans.open(context("two", Origin.SDK)).get(plan.id().abbreviated());
        assertThat(fetched.toJson()).isEqualTo(plan.toJson());
        Failures.assertFails(ErrorCode.APPROVAL_REQUIRED, () -> agent.apply(fetched));
        person("one").policy().approve(plan);
        person("one").policy().approve(plan);
        assertThat(agent.apply(fetched).files()).containsExactly("versionx.toml");

        assertThat(person("one").audit(9))
                .extracting(Audit.Event::event)
                .containsExactly("applied", "allowed", "approved", "approved", "refused", "planned");
        assertThat(person("one")
                        .audit(
                                new Audit.Filter("refused", plan.id().abbreviated(), "rpc", "caf\u00e9", Instant.EPOCH),
                                9))
                .hasSize(1);
        assertThat(person("one")
                        .audit(
                                new Audit.Filter(
                                        null, null, null, null, Instant.now().plusSeconds(60)),
                                9))
                .isEmpty();
        assertThat(Plans.open(context("two", Origin.SDK)).list(9))
                .extracting(PlanStore.Entry::lastRun)
                .containsExactly(Run.Status.APPLIED);

        person("two").undo(null, PlanOptions.apply());
        Failures.assertFails(ErrorCode.APPROVAL_REQUIRED, () -> agent.apply(fetched));
    }

    @Test
    void runnersThatStartAtOnceMigrateOnceAndLoseNoPlan() {
        List<Integer> numbers = IntStream.range(0, 8).boxed().toList();
        List<String> ids = Parallel.map(
                sandbox.context(),
                8,
                numbers,
                (shared, number) -> person("runner" + number)
                        .configure("update.min_age", number + "d", PlanOptions.planOnly())
                        .id()
                        .hex());
        assertThat(Plans.open(context("one", Origin.SDK)).list(20))
                .extracting(PlanStore.Entry::planId)
                .containsExactlyInAnyOrderElementsOf(ids);
    }

    @Test
    void aStoreOfALaterReleaseIsRefused() {
        try (StateStore state = new StateStore(context("one", Origin.SDK))) {
            state.shared().setVersion(999);
        }
        Failures.assertFails(ErrorCode.IO, () -> person("one").audit(1), "has format 999");
    }
}
