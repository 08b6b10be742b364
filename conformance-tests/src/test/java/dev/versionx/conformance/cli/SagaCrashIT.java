package dev.versionx.conformance.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.PlanOptions;
import dev.versionx.conformance.Distribution;
import dev.versionx.plan.FleetStep;
import dev.versionx.testing.Estate;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** git kills the program that started it, just before or just after it does its own work. */
class SagaCrashIT {
    private static final List<String> ORDER = List.of("lib", "mid", "app");
    private static final String BEFORE = "kill -9 $PPID; exit 1";
    private static final String AFTER = "git \"$@\"; " + BEFORE;

    private Estate estate;
    private Distribution versionx;
    private String id;

    @BeforeEach
    void start(@TempDir Path temporary) {
        estate = new Estate(temporary).chain();
        versionx = new Distribution(estate.sandbox());
        id = versionx.run("--no-daemon", "release", "plan", "--scope", "members:app,mid,lib", "--ttl", "1h")
                .ok()
                .json()
                .path("id")
                .asString();
        estate.trap("none", "none", "true");
    }

    private void kill(String member, String step, String when, String... command) {
        estate.trap(member, step, when);
        assertThat(versionx.run(Stream.concat(Stream.of("--no-daemon"), Stream.of(command))
                                .toArray(String[]::new))
                        .status())
                .isEqualTo(137);
    }

    @Test
    void aSagaThatIsKilledAtAnyStepCanBeResumedOrCompensated() {
        estate.save();
        for (List<String> point : List.of(
                List.of("lib", "commit", AFTER),
                List.of("mid", "commit", BEFORE),
                List.of("app", "tag", AFTER),
                List.of("lib", "push", AFTER),
                List.of("mid", "push", BEFORE),
                List.of("app", "push", AFTER))) {
            for (FleetStep.Course course : FleetStep.Course.values()) {
                estate.restore();
                kill(point.get(0), point.get(1), point.get(2), "apply", id);

                estate.fleet().steer(id, course, PlanOptions.apply());

                if (course == FleetStep.Course.RESUME) {
                    estate.assertChainReleased();
                    ORDER.forEach(estate::assertInStep);
                } else {
                    estate.assertChainCompensated(
                            point.get(1).equals("push")
                                    ? ORDER.indexOf(point.get(0))
                                            + (point.get(2).equals(AFTER) ? 1 : 0)
                                    : 0,
                            "revert");
                }
            }
        }
    }

    @Test
    void aCompensationThatIsKilledRevertsOnlyOnce() {
        kill("app", "push", BEFORE, "apply", id);
        assertThat(versionx.run("--no-daemon", "saga", "status").ok().stdout())
                .contains("running", "pushing", "saga resume|compensate");
        kill("mid", "push", AFTER, "saga", "compensate", id);

        versionx.run("--no-daemon", "saga", "compensate", id).ok();

        estate.assertChainCompensated(2, "revert");
        assertThat(estate.sh("../mid", "git rev-list --count main")).isEqualTo("3");
    }

    @Test
    void aBrokenMemberGivesItsExitStatusBesideTheOthersResults() {
        estate.sandbox().write("../mid/package.json", "{");
        Distribution.Result result = versionx.run("--no-daemon", "status");
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.stdout()).contains("== app", "== lib", "3 members, 1 failed");
        assertThat(versionx.run("--no-daemon", "sync", "--scope", "fleet").stderr())
                .contains("takes no --scope");
    }
}
