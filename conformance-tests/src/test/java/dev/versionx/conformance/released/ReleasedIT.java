package dev.versionx.conformance.released;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.PlanOptions;
import dev.versionx.Plans;
import dev.versionx.apply.Outcome;
import dev.versionx.conformance.Distribution;
import dev.versionx.json.Json;
import dev.versionx.plan.Plan;
import dev.versionx.plan.RuntimeStep;
import dev.versionx.state.PlanStore;
import dev.versionx.state.Run;
import dev.versionx.testing.PostgresServer;
import dev.versionx.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/** What each release stored opens whole, and still does its job. */
@ParameterizedClass
@MethodSource("dev.versionx.conformance.released.Sample#all")
class ReleasedIT {
    private final Sample sample;
    private Sandbox sandbox;
    private Core core;

    ReleasedIT(Sample sample) {
        this.sample = sample;
    }

    @BeforeEach
    void restore(@TempDir Path temporary) throws IOException, SQLException {
        sandbox = sample.restore(temporary);
        sandbox.env().put("VERSIONX_PLATFORM", "x86_64-linux-gnu");
        core = Core.open(sample.context(sandbox, "project"));
    }

    @Test
    void historyConfigPolicyWaiversInstallsPluginsAndSagasReadAsTheyDid() throws IOException {
        assertAnswers("own");
    }

    @Test
    void aSharedStoreReadsAsItDid() throws IOException {
        try (PostgresServer postgres = new PostgresServer()) {
            String store = postgres.newDatabase();
            postgres.restore(store, sample.moved("shared.sql", sandbox));
            sandbox.env().put("VERSIONX_STATE_URL", store);
            assertAnswers("shared");
        }
    }

    @Test
    void everyStoredPlanKeepsItsId() throws IOException {
        Plans plans = Plans.open(sample.context(sandbox, "home"));
        List<PlanStore.Entry> stored = plans.list(1000);

        assertThat(stored).hasSizeGreaterThan(20);
        for (PlanStore.Entry entry : stored) {
            String written = plans.get(entry.planId()).toJson();
            assertThat(Plan.fromJson(written).id().hex()).isEqualTo(entry.planId());
        }
    }

    @Test
    void aSignedPlanAppliesOnItsApprovalAndWaiver() {
        Plan plan = Plan.fromJson(sandbox.read("../pending.json"));
        assertThat(Json.parse(plan.toJson())).isEqualTo(Json.parse(sandbox.read("../pending.json")));

        assertThat(core.apply(plan).status()).isEqualTo(Outcome.Status.APPLIED);
        assertThat(sandbox.read("package.json")).contains("\"right\": \"2.0.0\"");
    }

    @Test
    void aPullRequestsCommentGivesItsPlan() {
        assertThat(Distribution.warm(sandbox)
                        .run("plan", "show", "../pending.md", "--json")
                        .ok()
                        .json()
                        .get("plan_id"))
                .isEqualTo(Json.parse(sandbox.read("../pending.json")).get("id"));
    }

    @Test
    void theLastUpdateIsUndoneFromItsJournal() {
        core.undo(null, PlanOptions.apply());

        assertThat(sandbox.read("package.json")).contains("\"left\": \"1.0.0\"");
        assertThat(sandbox.read("package-lock.json")).contains("left-1.0.0.tgz").doesNotContain("1.1.0");
    }

    @Test
    void anApplyThatWasKilledIsRolledBack() throws IOException {
        Path lockfile = sandbox.root().resolveSibling("crashed/versionx.lock");
        assertThat(lockfile).exists();

        assertThat(Core.open(sample.context(sandbox, "crashed")).history(1))
                .extracting(Run::status)
                .containsExactly(Run.Status.ROLLED_BACK);
        assertThat(lockfile).doesNotExist();
    }

    @Test
    void trustHoldsWhereItDoesNotNameTheOldPath() {
        assertThat(core.status().trusted()).isTrue();
        assertThat(sandbox.read(".npmrc")).startsWith("git=");
        assertThat(core.status().untrusted()).noneMatch(setting -> setting.contains(".npmrc"));
    }

    @Test
    void anInstallRunsWithTheProjectsEnvironment() {
        sandbox.env().put("VERSIONX_TRUSTED_CONFIG_PATHS", sandbox.root().toString());

        assertThat(Distribution.warm(sandbox)
                        .run("exec", "-c", "node --version; echo $MODE")
                        .ok()
                        .stdout())
                .isEqualTo("v22.1.0\nsample\n");
    }

    @Test
    void theLockAloneGivesAnInstallItsVersionAndChecksum() {
        core.runtimes().uninstall(List.of("node@22.1.0"), false, PlanOptions.apply());

        assertThat(core.runtimes()
                        .install(List.of(), false, PlanOptions.planOnly())
                        .steps(RuntimeStep.Install.class))
                .singleElement()
                .satisfies(step -> {
                    assertThat(step.version()).isEqualTo("22.1.0");
                    assertThat(sandbox.read("versionx.lock")).contains(step.sha256());
                });
    }

    private void assertAnswers(String store) throws IOException {
        Instant at = Instant.parse(sample.answers().get("at").asString());
        assertThat(sample.answers().get(store).isEmpty()).isFalse();
        for (Map.Entry<String, JsonNode> answer : sample.answers().get(store).properties()) {
            assertHolds(answer.getKey(), answer.getValue(), Sample.ask(answer.getKey(), at, sandbox));
        }
    }

    /** A later release may add keys. */
    private static void assertHolds(String path, JsonNode recorded, JsonNode now) {
        if (recorded.isObject()) {
            recorded.forEachEntry((key, value) -> assertHolds(path + "." + key, value, now.path(key)));
        } else if (recorded.isArray()) {
            assertThat(now.size()).as(path).isEqualTo(recorded.size());
            for (int i = 0; i < recorded.size(); i++) {
                assertHolds(path + "[" + i + "]", recorded.get(i), now.get(i));
            }
        } else {
            assertThat(now.toString()).as(path).isEqualTo(recorded.toString());
        }
    }
}
