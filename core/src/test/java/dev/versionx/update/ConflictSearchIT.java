package dev.versionx.update;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.UpdateOptions;
import dev.versionx.error.ErrorCode;
import dev.versionx.plan.HeldBack.Reason;
import dev.versionx.plan.Plan;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Conflicts that only the package manager finds, and updates of the lockfile alone. */
class ConflictSearchIT extends UpdateCase {
    @Test
    void eachCulpritStepsDownToItsNewestVersionThatResolves() {
        publish("inner", "", "1.0.0");
        publish("bad", "", "1.0.0", "1.1.0", "1.1.1");
        publish("bad", "'dependencies': {'inner': '^9'}", "1.2.0", "1.2.1", "1.3.0");
        publish("worse", "", "1.0.0");
        publish("middle", "'dependencies': {'gone': '^1'}", "1.0.0");
        publish("worse", "'dependencies': {'middle': '^1'}", "1.1.0");
        publish("good", "", "1.0.0", "1.5.0");
        dependOn("'bad': '1.0.0', 'good': '1.0.0', 'worse': '1.0.0'");
        lock();
        Plan plan = core().update(UpdateOptions.apply());
        assertThat(moves(plan)).containsExactly("bad 1.1.1", "good 1.5.0");
        assertThat(held(plan, Reason.RESOLVER))
                .satisfiesExactly(
                        bad -> assertThat(bad)
                                .startsWith("bad stops at 1.1.1: ")
                                .contains("inner"),
                        worse -> assertThat(worse)
                                .startsWith("worse stops at 1.0.0: ")
                                .contains("gone"));
        sandbox.run("npm", "ci");
    }

    @Test
    void aProjectThatDidNotResolveBeforeIsReportedAsThat() {
        publish("a", "", "1.0.0", "1.1.0");
        publish("b", "", "1.0.0");
        dependOn("'a': '1.0.0'");
        lock();
        dependOn("'a': '1.0.0', 'b': '7.0.0'");
        Map<String, String> before = sandbox.files();
        assertFails(
                ErrorCode.TOOL_FAILED,
                () -> core().update(UpdateOptions.apply()),
                "package.json did not resolve before the update");
        assertThat(sandbox.files()).isEqualTo(before);
        Plan plan = core().update(PLAN.keepGoing(true));
        assertThat(plan.steps()).isEmpty();
        assertThat(held(plan, Reason.RESOLVER))
                .containsExactly("a stops at 1.0.0: package.json did not resolve before the update");
    }

    private void lockAndThenPublishMore() {
        Stream.of("qs", "pinned", "direct", "ignored").forEach(name -> publish(name, "", "1.0.0"));
        publish("server", "'dependencies': {'qs': '^1', 'pinned': '1.0.0'}", "1.0.0");
        dependOn("'server': '^1.0.0', 'direct': '^1.0.0', 'ignored': '^1.0.0'");
        lock();
        Stream.of("qs", "pinned", "direct", "ignored").forEach(name -> publish(name, "", "1.1.0", "2.0.0"));
        registry.publish("qs", "1.2.0", "{}", Instant.now());
    }

    @Test
    void aTransitivePackageMovesInTheLockfileAloneOrItsParentIsNamed() {
        lockAndThenPublishMore();
        Plan plan = core().update(PLAN.names("qs"));
        assertThat(moves(plan)).isEmpty();
        assertThat(locked(plan)).containsExactly("qs 1.1.0");
        assertThat(held(plan, Reason.RESOLVER)).containsExactly("qs stops at 1.1.0: server 1.0.0 needs ^1");
        assertFails(
                ErrorCode.TOOL_FAILED,
                () -> core().update(PLAN.names("pinned")),
                "server 1.0.0 needs 1.0.0",
                "versionx why pinned");
    }

    @Test
    void aRefreshKeepsToRangesAgeAndSettings() {
        lockAndThenPublishMore();
        sandbox.write("versionx.toml", "[update]\nignore = ['ignored']\n");
        Plan plan = core().update(PLAN.lockfileOnly());
        assertThat(moves(plan)).isEmpty();
        assertThat(locked(plan)).containsExactlyInAnyOrder("direct 1.1.0", "qs 1.1.0");
        sandbox.write("versionx.toml", "[update.limits]\nqs = 'patch'\n");
        assertThat(locked(core().update(PLAN.lockfileOnly().exclude("direct")))).containsExactly("ignored 1.1.0");
    }
}
