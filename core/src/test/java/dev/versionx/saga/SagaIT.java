package dev.versionx.saga;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.PlanOptions;
import dev.versionx.ReleaseOptions;
import dev.versionx.apply.Outcome;
import dev.versionx.error.ErrorCode;
import dev.versionx.fleet.Selection;
import dev.versionx.host.Origin;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.Plan;
import dev.versionx.testing.Estate;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SagaIT {
    private static final List<String> ORDER = Estate.ORDER;

    private Estate estate;

    @BeforeEach
    void start(@TempDir Path temporary) {
        estate = new Estate(temporary).chain();
    }

    private Plan plan() {
        return estate.fleet().release(ReleaseOptions.planOnly().ttl(Duration.ofHours(1)));
    }

    private void steer(Plan saga, FleetStep.Course course) {
        estate.fleet().steer(saga.id().abbreviated(), course, PlanOptions.apply());
    }

    private void fails(Plan plan, String... words) {
        assertFails(ErrorCode.SAGA_FAILED, () -> estate.core().apply(plan), words);
    }

    @Test
    void membersAreReleasedInDependencyOrderWithTheirRangesRaised() {
        Plan plan = plan();
        assertThat(plan.steps(FleetStep.InMember.class))
                .map(FleetStep.InMember::member)
                .isEqualTo(ORDER);
        assertThat(plan.toJson())
                .doesNotContain(estate.sandbox().root().getParent().toString());

        estate.core().apply(Plan.fromJson(plan.toJson()));

        estate.assertChainReleased();
        ORDER.forEach(estate::assertInStep);
        assertThat(estate.sandbox().read("../mid/package.json")).contains("\"lib\": \"^1.1.0\"");
        assertThat(estate.sandbox().read("../app/CHANGELOG.md")).contains("mid@1.0.1");
        assertThat(estate.core().audit(1).get(0).event()).isEqualTo("saga_released");
        assertThat(estate.core().apply(plan).status()).isEqualTo(Outcome.Status.ALREADY_APPLIED);
        assertThat(plan().steps()).isEmpty();
        assertFails(
                ErrorCode.INVALID_ARGUMENT, () -> steer(plan, FleetStep.Course.COMPENSATE), "nothing to compensate");
    }

    @ParameterizedTest
    @ValueSource(strings = {"revert", "delete-tag", "mark-failed"})
    void aFailureOfEachStepInEachMemberEndsAsThePolicySays(String onFailure) {
        estate.onFailure(onFailure);
        Plan plan = plan();
        estate.trap("none", "none", "true");
        estate.save();
        for (String member : ORDER) {
            estate.trap(member, "prepare", "exit 1");
            assertFails(ErrorCode.GIT, () -> estate.core().apply(plan), "Member " + member, "takes no push");
            assertThat(estate.fleet().sagas(null)).isEmpty();
        }
        estate.assertChainCompensated(0, onFailure);
        for (String step : List.of("commit", "tag", "push")) {
            for (String member : ORDER) {
                estate.restore();
                estate.trap(member, step, "exit 1");

                fails(plan, "Member " + member, "was compensated");

                estate.assertChainCompensated(step.equals("push") ? ORDER.indexOf(member) : 0, onFailure);
            }
        }
        steer(plan, FleetStep.Course.COMPENSATE);
        estate.assertChainCompensated(2, onFailure);
        assertFails(ErrorCode.INVALID_ARGUMENT, () -> steer(plan, FleetStep.Course.RESUME), "turned back");
    }

    @ParameterizedTest
    @ValueSource(strings = {"revert", "delete-tag"})
    void aVersionThatWasOncePushedIsNotPlannedAgain(String onFailure) {
        estate.onFailure(onFailure);
        estate.trap("mid", "push", "exit 1");
        fails(plan());

        estate.core().apply(plan());

        assertThat(estate.remote("lib")).startsWith("1.1.1 v1.0.0 v1.1.1 /");
        assertThat(estate.sandbox().read("../mid/package.json")).contains("^1.1.1");
    }

    @Test
    void namedPackagesAreReleasedWithThoseWhoseRangesRise() {
        estate.feature("../mid");
        assertThat(estate.fleet().release(ReleaseOptions.planOnly().only("mid")).summary())
                .isEqualTo("Release mid@1.1.0, app@1.0.1");
        assertThat(estate.fleet()
                        .release(ReleaseOptions.planOnly().only("!lib"))
                        .summary())
                .isEqualTo("Release mid@1.1.0, app@1.0.1");
        assertThat(estate.fleet().release(ReleaseOptions.planOnly().only("l*")).summary())
                .isEqualTo("Release lib@1.1.0, mid@1.1.0, app@1.0.1");
        assertFails(
                ErrorCode.INVALID_ARGUMENT,
                () -> estate.fleet().release(ReleaseOptions.planOnly().only("mid", "other")),
                "\"other\" names no package");
    }

    @Test
    void aSagaThatCannotBeRecordedSaysSoAndIsResumed() throws SQLException {
        Plan plan = plan();
        try (Connection database = DriverManager.getConnection("jdbc:sqlite:"
                        + estate.sandbox().context().directories().data().resolve("state.db"));
                Statement statement = database.createStatement()) {
            statement.execute(
                    "CREATE TRIGGER refuse BEFORE UPDATE ON sagas WHEN NEW.open = 0 BEGIN SELECT RAISE(ABORT, 'refused'); END");
            fails(plan, "is pushed in every member", "saga resume");
            statement.execute("DROP TRIGGER refuse");
        }
        steer(plan, FleetStep.Course.RESUME);

        estate.assertChainReleased();
        assertThat(estate.fleet().sagas(null).get(0).status()).isEqualTo(Progression.Standing.RELEASED);
    }

    @Test
    void aPushInDoubtStopsTheSagaUntilTheRemoteAnswers() {
        String remote = estate.address("mid");
        estate.trap("mid", "push", "git \"$@\"; mv " + remote + " " + remote + ".away; exit 128");
        Plan plan = plan();
        fails(plan, "has stopped", "mid: pushing");
        assertFails(ErrorCode.SAGA_FAILED, () -> steer(plan, FleetStep.Course.RESUME), "has stopped");
        estate.sh(".", "mv " + remote + ".away " + remote);
        fails(plan, "saga resume");

        steer(plan, FleetStep.Course.RESUME);
        steer(plan, FleetStep.Course.RESUME);

        estate.assertChainReleased();
    }

    @Test
    void whatOthersPushInBetweenIsKept() {
        estate.trap(
                "app",
                "push",
                estate.theirPush("app") + "; " + estate.theirPush("lib") + "; "
                        + estate.elsewhere("mid", "git tag -f v1.0.1 v1.0.0; git push -qf origin v1.0.1"));

        fails(plan(), "app: taken back", "someone has moved v1.0.1");

        assertThat(estate.remote("app")).isEqualTo("1.0.0 v1.0.0 / theirs");
        assertThat(estate.remote("mid")).startsWith("1.0.0 v1.0.0 v1.0.1 / Revert");
        assertThat(estate.remote("lib")).startsWith("1.0.0 v1.0.0 / Revert");
        assertThat(estate.sh(estate.address("lib"), "git show main:theirs")).isEqualTo("x");
    }

    @Test
    void aCompensationThatFailsSaysSoAndCanBeRepeated() {
        String hook = estate.address("lib") + "/hooks/pre-receive";
        estate.trap("app", "push", "mkdir -p $(dirname " + hook + "); ln -s /bin/false " + hook + "; exit 1");
        Plan plan = plan();
        fails(plan, "compensation of the saga", "lib: compensating: v1.1.0 was pushed", "\n  FAILED", "mid: reverted");
        assertThat(estate.fleet().sagas(null).get(0).status()).isEqualTo(Progression.Standing.COMPENSATION_FAILED);

        estate.sh(".", "rm " + hook);
        steer(plan, FleetStep.Course.COMPENSATE);

        estate.assertChainCompensated(2, "revert");
    }

    @Test
    void whatHasChangedSincePlanningStopsItBeforeItsFirstWrite() {
        Plan plan = plan();
        estate.save();
        Map.of(
                        "git commit -q --allow-empty -m moved",
                        ErrorCode.PREREQUISITES_CHANGED,
                        estate.elsewhere("app", "git commit -q --allow-empty -m moved; git push -q"),
                        ErrorCode.PREREQUISITES_CHANGED,
                        "echo x > new; git add new",
                        ErrorCode.GIT,
                        "rm -rf " + estate.address("app"),
                        ErrorCode.GIT,
                        "printf '[[rule]]\\nid = \"short\"\\nkind = \"max_ttl\"\\naction = \"deny\"\\nttl = \"1m\"\\n' > versionx.policy.toml",
                        ErrorCode.POLICY_DENIED)
                .forEach((change, code) -> {
                    estate.restore();
                    estate.sh("../app", change);
                    assertFails(code, () -> estate.core().apply(plan), "app: ");
                    assertThat(estate.sh("../lib", "git reflog")).doesNotContain("release");
                    assertThat(estate.fleet().sagas(null)).isEmpty();
                });
    }

    @Test
    void aCycleAnUnknownMemberAndAStrayBumpAreNamed() {
        assertFails(
                ErrorCode.NOT_FOUND,
                () -> estate.core().fleet(Selection.of("members:lib,mod")).release(ReleaseOptions.planOnly()),
                "\"mod\"",
                "Did you mean mid");
        assertFails(
                ErrorCode.INVALID_ARGUMENT,
                () -> estate.fleet().release(ReleaseOptions.planOnly().bump("other=major")),
                "other=major");
        estate.manifest("../lib", "lib", "'app': '^1.0.0'");
        assertFails(ErrorCode.CONFIG_INVALID, this::plan, "app -> mid -> lib -> app");
    }

    @Test
    void anAgentNeedsAPersonUnlessEveryMemberAllowsPushes() {
        Core agent = Core.open(estate.sandbox().context().withOrigin(new Origin(Origin.Transport.MCP_STDIO, "test")));
        Stream.of("lib", "mid")
                .forEach(name ->
                        estate.sandbox().write("../" + name + "/versionx.policy.toml", "[agents]\npush = true\n"));
        Plan plan = plan();

        assertThat(agent.policy().check(plan).findings())
                .singleElement()
                .asString()
                .startsWith("app: ");
        assertFails(ErrorCode.APPROVAL_REQUIRED, () -> agent.apply(plan), "app: ");
        estate.core().policy().approve(plan);
        agent.apply(plan);

        estate.assertChainReleased();
    }
}
