package dev.versionx.saga;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.versionx.Core;
import dev.versionx.PlanOptions;
import dev.versionx.ReleaseOptions;
import dev.versionx.apply.Outcome;
import dev.versionx.error.ErrorCode;
import dev.versionx.fleet.Selection;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.Plan;
import dev.versionx.testing.Estate;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UnsettledSagaIT {
    private Estate estate;

    @BeforeEach
    void start(@TempDir Path temporary) {
        estate = new Estate(temporary).chain();
    }

    private Core member(String name) {
        return Core.open(
                estate.sandbox().context().withCwd(estate.sandbox().root().resolveSibling(name)));
    }

    private Outcome steer(Plan saga, FleetStep.Course course) {
        return estate.core().apply(estate.fleet().steer(saga.id().hex(), course, PlanOptions.planOnly()));
    }

    @Test
    void aFailedCompensationBlocksEvenTheMembersThatWereTakenBackAndSaysWhatIsPublic() {
        estate.feature("../app");
        Core app = member("app");
        Plan sagaOfApp = estate.core().fleet(Selection.of("members:app")).release(ReleaseOptions.planOnly());
        Plan ownRelease = app.release(ReleaseOptions.planOnly().push());
        String hook = estate.address("lib") + "/hooks/pre-receive";
        estate.sandbox().write("../home/keep-tags", "#!/bin/sh\n! grep -q refs/tags/\n");
        estate.trap("app", "push", "mkdir -p $(dirname " + hook + "); install ~/keep-tags " + hook + "; exit 1");
        Plan plan = estate.fleet().release(ReleaseOptions.planOnly());
        String settles = "versionx saga compensate " + plan.id().abbreviated();

        assertFails(
                ErrorCode.SAGA_FAILED,
                () -> estate.core().apply(plan),
                "v1.1.0 was pushed; the tag is still public and a revert is on main",
                "mid: reverted: v1.0.1 was pushed; the tag is deleted and a revert is on main",
                "app: taken back: nothing was pushed");

        assertFails(ErrorCode.SAGA_FAILED, () -> estate.core().apply(sagaOfApp), "is not settled", settles);
        assertFails(ErrorCode.SAGA_FAILED, () -> estate.fleet().release(ReleaseOptions.planOnly()), settles);
        String fromThere = settles + " --cwd " + estate.sandbox().root();
        assertFails(ErrorCode.SAGA_FAILED, () -> app.release(ReleaseOptions.planOnly()), fromThere);
        assertFails(ErrorCode.SAGA_FAILED, () -> app.apply(ownRelease), fromThere);
        assertThat(estate.remote("app")).isEqualTo("1.0.0 v1.0.0 / feat: more");

        estate.sh(".", "rm " + hook);
        assertThat(steer(plan, FleetStep.Course.COMPENSATE).other())
                .contains("lib: v1.1.0 was pushed; the tag is deleted and a revert is on main");
        estate.core().apply(sagaOfApp);
        assertThat(estate.remote("app")).startsWith("1.1.0 v1.0.0 v1.1.0 /");
        assertThat(estate.core().sagaHistory(20)).map(Progression::id).containsExactly(sagaOfApp.id(), plan.id());
        assertThat(member("lib").sagaHistory(20)).map(Progression::id).containsExactly(plan.id());
    }

    @Test
    void anInterruptedSagaBlocksItsMembersAndItsResumeNamesEachCommitAndTag() {
        String remote = estate.address("mid");
        estate.trap("mid", "push", "mv " + remote + " " + remote + ".away; exit 128");
        Plan plan = estate.fleet().release(ReleaseOptions.planOnly());
        assertFails(
                ErrorCode.SAGA_FAILED,
                () -> estate.core().apply(plan),
                "v1.1.0 was pushed to main",
                "may have landed",
                "v1.0.1 is made, and not pushed");
        estate.sh(".", "mv " + remote + ".away " + remote);

        assertFails(
                ErrorCode.SAGA_FAILED,
                () -> estate.fleet().release(ReleaseOptions.planOnly()),
                "versionx saga resume " + plan.id().abbreviated());

        Outcome outcome = steer(plan, FleetStep.Course.RESUME);
        assertThat(outcome.files()).contains("app/package.json");
        assertThat(outcome.members())
                .map(Outcome.Member::name, Outcome.Member::commit, member -> String.join(" ", member.tags()))
                .containsExactly(
                        tuple("lib", estate.sh("../lib", "git rev-parse HEAD"), "v1.1.0"),
                        tuple("mid", estate.sh("../mid", "git rev-parse HEAD"), "v1.0.1"),
                        tuple("app", estate.sh("../app", "git rev-parse HEAD"), "v1.0.1"));
    }
}
