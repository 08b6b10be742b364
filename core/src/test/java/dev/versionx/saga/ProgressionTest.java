package dev.versionx.saga;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.error.ErrorCode;
import dev.versionx.json.Json;
import dev.versionx.plan.FleetStep;
import dev.versionx.policy.OnFailure;
import dev.versionx.saga.Progression.Entry;
import dev.versionx.saga.Progression.Offer;
import dev.versionx.saga.Progression.Stage;
import dev.versionx.saga.Progression.Standing;
import dev.versionx.text.Digest;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.node.ObjectNode;

/** The saga's journal as data, with no git. */
class ProgressionTest {
    private static final String COMMIT = "0123456789abcdef0123456789abcdef01234567";
    private static final Offer RELEASE = new Offer(COMMIT, true, Map.of("v1.1.0", COMMIT));
    private static final Entry COMMITTED = new Entry(
                    "lib", "/remotes/lib.git main", OnFailure.REVERT, Stage.PENDING, null, false, null)
            .offering(RELEASE);

    private static Progression saga(Standing status) {
        return new Progression(
                Digest.of("saga"), "Release lib", status, Instant.EPOCH, null, List.of(COMMITTED), Map.of());
    }

    @Test
    void aPushWhoseEndNobodySawKeepsAMemberUnsettledAfterItsCheckoutIsRestored() {
        Entry pushing = COMMITTED.at(Stage.PUSHING);

        assertThat(pushing.report()).isEqualTo("the push of v1.1.0 has begun, and may have landed");
        assertThat(pushing.at(Stage.TAKEN_BACK).isSettled()).isFalse();
        assertThat(COMMITTED.at(Stage.TAKEN_BACK).isSettled()).isTrue();
        assertThat(pushing.at(Stage.PUSHED).inDoubt()).isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            PUSHED        | false | v1.1.0 was pushed to main
            COMPENSATING  | false | v1.1.0 was pushed, and may still be public
            REVERTED      | true  | v1.1.0 was pushed; the tag is deleted and a revert is on main
            TAGS_DELETED  | true  | v1.1.0 was pushed; the tag is deleted and the release commit is still on main
            MARKED_FAILED | true  | v1.1.0 was pushed; it stays public, since on_failure is mark-failed
            """)
    void aPushedMembersReportSaysWhatIsPublic(Stage stage, boolean settled, String report) {
        Entry entry = COMMITTED.at(Stage.PUSHING).at(stage);

        assertThat(entry.report()).isEqualTo(report);
        assertThat(entry.isSettled()).isEqualTo(settled);
    }

    @Test
    void aTagThatCouldNotBeDeletedIsNamed() {
        Offer two = new Offer(COMMIT, true, Map.of("a@1.1.0", COMMIT, "b@2.0.0", COMMIT));

        assertThat(MemberReports.withdrawn(two, "main", List.of("b@2.0.0"), true, false))
                .endsWith("were pushed; the tags are deleted but for b@2.0.0, and a revert is on main");
    }

    @Test
    void aJournalFromBeforeReportsGetsThemFromItsSteps() {
        Progression saga = saga(Standing.RUNNING);
        ObjectNode stored = Json.tree(saga);
        assertThat(((ObjectNode) stored.at("/members/0")).remove("report")).isNotNull();

        assertThat(Json.bind(stored, Progression.class)).isEqualTo(saga);
    }

    @ParameterizedTest
    @EnumSource(names = {"COMPENSATING", "COMPENSATION_FAILED", "COMPENSATED"})
    void onceCompensationHasBegunItIsTheOnlyWayOn(Standing status) {
        assertFails(
                ErrorCode.INVALID_ARGUMENT,
                () -> saga(status).steer(FleetStep.Course.RESUME, false),
                "cannot be resumed");
        assertThat(saga(status)
                        .steer(FleetStep.Course.COMPENSATE, false)
                        .draft()
                        .steps())
                .hasSize(1);
    }

    @Test
    void aReleasedSagaCannotBeCompensatedAndNeedsResumingOnlyWhereAnotherRunnerMayHaveFinishedIt() {
        Progression saga = saga(Standing.RELEASED);

        assertFails(
                ErrorCode.INVALID_ARGUMENT,
                () -> saga.steer(FleetStep.Course.COMPENSATE, false),
                "nothing to compensate");
        assertThat(saga.steer(FleetStep.Course.RESUME, false).draft().steps()).isEmpty();
        assertThat(saga.steer(FleetStep.Course.RESUME, true).draft().steps()).hasSize(1);
    }
}
