package dev.versionx.conformance.cli;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.PlanOptions;
import dev.versionx.Plans;
import dev.versionx.ReleaseOptions;
import dev.versionx.conformance.Distribution;
import dev.versionx.error.ErrorCode;
import dev.versionx.plan.FleetStep;
import dev.versionx.testing.Estate;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** git kills the program that started it, just before or just after it does its own work. */
class SagaCrashIT {
    private static final List<String> ORDER = Estate.ORDER;
    private static final String BEFORE = "kill -9 $PPID; exit 1";
    private static final String AFTER = "git \"$@\"; " + BEFORE;

    private Estate estate;
    private Distribution versionx;
    private String id;

    /** A push that is done is followed by the next member's, or by the record. */
    record Point(String member, String step, boolean done, String onFailure, boolean theirPush) {
        int pushed() {
            return step.equals("push") ? ORDER.indexOf(member) + (done ? 1 : 0) : 0;
        }
    }

    @BeforeEach
    void start(@TempDir Path temporary) {
        estate = new Estate(temporary).chain();
        versionx = Distribution.warm(estate.sandbox());
        estate.trap("none", "none", "true");
    }

    private void plan(String onFailure) {
        estate.onFailure(onFailure);
        id = estate.fleet()
                .release(ReleaseOptions.planOnly().ttl(Duration.ofHours(1)))
                .id()
                .hex();
    }

    private void kill(String member, String step, String when, String... command) {
        estate.trap(member, step, when);
        assertThat(versionx.run(Stream.concat(Stream.of("--no-daemon"), Stream.of(command))
                                .toArray(String[]::new))
                        .status())
                .isEqualTo(137);
    }

    /** Before and after each step in each member. The policy matters once something is pushed. */
    static List<Point> points() {
        List<Point> points = new ArrayList<>();
        for (String member : ORDER) {
            for (boolean done : List.of(false, true)) {
                Stream.of("prepare", "commit", "tag")
                        .forEach(step -> points.add(new Point(member, step, done, "revert", false)));
                Estate.POLICIES.forEach(policy -> points.add(new Point(member, "push", done, policy, false)));
                points.add(new Point(member, "push", done, "revert", true));
            }
        }
        return Estate.sample(points, 8);
    }

    @ParameterizedTest
    @MethodSource("points")
    void aSagaThatIsKilledAtAnyStepCanBeResumedOrCompensated(Point point) {
        plan(point.onFailure());
        kill(point.member(), point.step(), point.done() ? AFTER : BEFORE, "apply", id);
        if (point.step().equals("prepare")) {
            assertThat(estate.fleet().sagas(null)).isEmpty();
            estate.assertChainCompensated(0, point.onFailure());
            estate.core().apply(Plans.open(estate.sandbox().context()).get(id));
            estate.assertChainReleased();
        } else if (point.theirPush()) {
            estate.sh(".", estate.theirPush(point.member()));
            estate.save();
            if (point.done()) {
                steer(FleetStep.Course.RESUME);
                estate.assertChainAround(point.member(), 3, "released");
            } else {
                assertFails(ErrorCode.SAGA_FAILED, () -> steer(FleetStep.Course.RESUME), "was compensated");
                estate.assertChainAround(point.member(), point.pushed(), point.onFailure());
            }
            estate.restore();
            steer(FleetStep.Course.COMPENSATE);
            estate.assertChainAround(point.member(), point.pushed(), point.onFailure());
        } else {
            estate.save();
            steer(FleetStep.Course.RESUME);
            estate.assertChainReleased();
            ORDER.forEach(estate::assertInStep);
            estate.restore();
            steer(FleetStep.Course.COMPENSATE);
            estate.assertChainCompensated(point.pushed(), point.onFailure());
        }
    }

    private void steer(FleetStep.Course course) {
        estate.fleet().steer(id, course, PlanOptions.apply());
    }

    static List<Point> withdrawals() {
        List<Point> points = new ArrayList<>();
        for (String member : List.of("lib", "mid")) {
            for (String policy : List.of("revert", "delete-tag")) {
                Stream.of(false, true).forEach(done -> points.add(new Point(member, "push", done, policy, false)));
            }
        }
        return Estate.sample(points, 1);
    }

    @ParameterizedTest
    @MethodSource("withdrawals")
    void aCompensationThatIsKilledRevertsOnlyOnce(Point point) {
        plan(point.onFailure());
        kill("app", "push", BEFORE, "apply", id);
        assertThat(versionx.run("saga", "status").ok().stdout())
                .contains("running", "pushing", "saga resume|compensate");
        kill(point.member(), "push", point.done() ? AFTER : BEFORE, "saga", "compensate", id);

        versionx.run("saga", "compensate", id).ok();

        estate.assertChainCompensated(2, point.onFailure());
        assertThat(estate.sh("../mid", "git rev-list --count main"))
                .isEqualTo(point.onFailure().equals("revert") ? "3" : "2");
    }

    @Test
    void aBrokenMemberGivesItsExitStatusBesideTheOthersResults() {
        estate.sandbox().write("../mid/package.json", "{");
        Distribution.Result result = versionx.run("status");
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.stdout()).contains("== app", "== lib", "3 members, 1 failed");
        Distribution.Result check = versionx.run("policy", "check", "--scope", "members:lib,mid");
        assertThat(check.status()).isEqualTo(3);
        assertThat(check.stdout()).contains("mid: ", "package.json");
        estate.sandbox().write("../lib/.nvmrc", "20\n").write("../app/.tool-versions", "node ??\n");
        Distribution.Result pins = versionx.run("ls", "--missing", "--scope", "workspace");
        assertThat(pins.status()).isEqualTo(2);
        assertThat(pins.stdout()).contains("== app\nconfig_invalid", "== lib", "20 (missing)");
        assertThat(versionx.run("ls-remote", "node", "--offline", "--scope", "fleet")
                        .stderr())
                .contains("takes no --scope");
    }
}
