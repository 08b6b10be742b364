package dev.versionx.saga;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.PlanOptions;
import dev.versionx.ReleaseOptions;
import dev.versionx.apply.Outcome;
import dev.versionx.error.ErrorCode;
import dev.versionx.fleet.MemberRemotes;
import dev.versionx.fleet.Selection;
import dev.versionx.host.Context;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.Plan;
import dev.versionx.state.StateStore;
import dev.versionx.testing.Estate;
import dev.versionx.testing.PostgresServer;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runners that share nothing but PostgreSQL and the remotes. */
class RunnersIT {
    @AutoClose
    private final PostgresServer server = new PostgresServer();

    private Estate estate;

    @BeforeEach
    void start(@TempDir Path temporary) {
        estate = new Estate(temporary).chain();
        estate.sandbox().env().put("VERSIONX_STATE_URL", server.newDatabase());
    }

    private Core otherRunner() {
        Path top = estate.sandbox().home().resolve("runner");
        estate.sh(top + "/ops", "cp " + estate.sandbox().root() + "/versionx.toml .");
        Map<String, String> env = new HashMap<>(estate.sandbox().env());
        env.put("VERSIONX_DATA_DIR", top + "/data");
        Core other =
                Core.open(estate.sandbox().context().withCwd(top.resolve("ops")).withEnv(env));
        other.fleet(Selection.WORKSPACE).sync(false, PlanOptions.apply());
        return other;
    }

    @Test
    void anotherRunnerFinishesASagaAndRebuildsWhatWasNotPushed() {
        String id = stopAtMid();
        estate.sh("..", "rm -rf lib mid app");

        otherRunner().fleet(Selection.WORKSPACE).steer(id, FleetStep.Course.RESUME, PlanOptions.apply());

        estate.assertChainReleased();
        assertThat(estate.fleet().sagas(null).get(0).status()).isEqualTo(Progression.Standing.RELEASED);
    }

    /** It stops with lib pushed. Its commits are of another time than any other runner's. */
    private String stopAtMid() {
        String remote = estate.address("mid");
        estate.trap("mid", "push", "mv " + remote + " " + remote + ".away; exit 128");
        estate.sandbox().env().put("GIT_COMMITTER_DATE", "2026-01-01T00:00:00Z");
        Plan plan = estate.fleet().release(ReleaseOptions.planOnly());
        assertFails(ErrorCode.SAGA_FAILED, () -> estate.core().apply(plan), "lib: pushed", "app: committed");
        estate.sandbox().env().remove("GIT_COMMITTER_DATE");
        estate.sh(".", "mv " + remote + ".away " + remote);
        return plan.id().hex();
    }

    @Test
    void theFirstRunnerDropsItsOwnCommitsOnceAnotherHasFinished() {
        String id = stopAtMid();
        otherRunner().fleet(Selection.WORKSPACE).steer(id, FleetStep.Course.RESUME, PlanOptions.apply());

        estate.fleet().steer(id, FleetStep.Course.RESUME, PlanOptions.apply());

        for (String name : Estate.ORDER) {
            estate.sh("../" + name, "git pull -q --ff-only --tags");
            estate.assertInStep(name);
        }
    }

    @Test
    void aTagThatAnotherRunnerWithdrewIsNeverPushedAgain() {
        String id = stopAtMid();
        otherRunner().fleet(Selection.WORKSPACE).steer(id, FleetStep.Course.COMPENSATE, PlanOptions.apply());
        estate.sh("../lib", "git pull -q");
        assertFails(
                ErrorCode.GIT,
                () -> estate.fleet().release(ReleaseOptions.planOnly()),
                "withdrew the tag v1.1.0",
                "git tag -d v1.1.0");

        estate.fleet().steer(id, FleetStep.Course.COMPENSATE, PlanOptions.apply());

        estate.assertChainCompensated(1, "revert");
        estate.fleet().release(ReleaseOptions.apply());
        assertThat(estate.remote("lib")).startsWith("1.1.1 v1.0.0 v1.1.1 /");
    }

    @Test
    void aRunnerWaitsWhileAnotherHoldsOneOfItsMembers() throws Exception {
        Plan plan = estate.fleet().release(ReleaseOptions.planOnly());
        CompletableFuture<String> said = new CompletableFuture<>();
        Context waiting = estate.sandbox().context().withProgress(said::complete);
        CompletableFuture<Outcome> outcome;
        try (StateStore holder = new StateStore(estate.sandbox().context())) {
            holder.sagas().lock(List.of(MemberRemotes.plain(estate.address("mid")) + " main"));
            outcome = CompletableFuture.supplyAsync(
                    () -> Core.open(waiting).apply(plan), work -> new Thread(work).start());
            assertThat(said.get(2, TimeUnit.MINUTES)).contains("Waiting for another runner", "mid main");
            assertThat(estate.fleet().sagas(null)).isEmpty();
        }
        outcome.get(2, TimeUnit.MINUTES);
        estate.assertChainReleased();
    }
}
