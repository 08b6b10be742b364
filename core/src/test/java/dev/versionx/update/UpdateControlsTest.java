package dev.versionx.update;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.config.RangeStrategy;
import dev.versionx.config.Target;
import dev.versionx.error.ErrorCode;
import dev.versionx.plan.HeldBack.Reason;
import dev.versionx.plan.Plan;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What a request can ask for beyond names and a target. The projects have no lockfile. */
class UpdateControlsTest extends UpdateCase {
    @BeforeEach
    void publishPackages() {
        Stream.of("a", "b", "c")
                .forEach(name -> publish(name, "", "0.9.0", "1.0.0", "1.1.0", "2.0.0", "2.1.0", "4.0.0"));
        dependOn("'a': '^1.0.0', 'b': '~1.0.0', 'c': '1.0.0'");
    }

    @Test
    void anExcludedPackageStaysAndAnExclusionThatMatchesNothingIsNoted() {
        Plan plan = core().update(PLAN.exclude("b", "cc"));
        assertThat(moves(plan)).containsExactly("a ^1.1.0", "c 1.1.0");
        assertThat(held(plan, Reason.IGNORED)).containsExactly("left out by --exclude");
        assertThat(plan.notes()).contains("--exclude \"cc\" matches no dependency here.");
    }

    @Test
    void theRangeStrategyDecidesTheText() {
        assertThat(moves(core().update(PLAN.range(RangeStrategy.KEEP)))).containsExactly("b ~1.1.0", "c 1.1.0");
        assertThat(moves(core().update(LATEST.range(RangeStrategy.WIDEN).names("a"))))
                .containsExactly("a ^1.0.0 || ^4.0.0");
        sandbox.write("versionx.toml", "[update]\nrange = 'pin'\n");
        assertThat(moves(core().update(PLAN))).containsExactly("a 1.1.0", "b 1.1.0", "c 1.1.0");
    }

    @Test
    void nextMajorTakesOneBreakingLineAndPassesOverAWithdrawnOne() {
        publish("b", "'deprecated': 'old'", "2.0.0", "2.1.0");
        dependOn("'a': '^1.0.0', 'b': '^1.0.0', 'c': '^0.9.0'");
        assertThat(moves(core().update(PLAN.to(Target.NEXT_MAJOR))))
                .containsExactly("a ^2.1.0", "b ^4.0.0", "c ^1.1.0");
    }

    @Test
    void downgradeGoesToANamedVersionOrBackUnderALimit() {
        dependOn("'a': '^2.1.0', 'b': '^4.0.0', 'c': '^2.0.0'");
        assertThat(moves(core().update(PLAN.names("a@1").downgrade()))).containsExactly("a ^1.1.0");
        sandbox.write("versionx.toml", "[update.limits]\nb = '<3'\n");
        assertThat(moves(core().update(PLAN))).containsExactly("c ^2.1.0");
        assertThat(moves(core().update(PLAN.downgrade()))).containsExactly("b ^2.1.0", "c ^2.1.0");
    }

    @Test
    void aVersionThatNeverExistedIsAnsweredWithTheNearest() {
        assertFails(
                ErrorCode.NOT_FOUND,
                () -> core().update(PLAN.names("a@3")),
                "The nearest are 1.1.0, 2.0.0, 2.1.0, 4.0.0.");
    }

    @Test
    void aPackageWithOnlyPrereleasesMovesToTheNext() {
        publish("beta", "", "1.1.0-beta.0", "1.2.0-beta.0");
        dependOn("'beta': '1.1.0-beta.0'");
        assertThat(moves(core().update(PLAN))).containsExactly("beta 1.2.0-beta.0");
    }

    @Test
    void failedLookUpsAreAllNamedOrAllHeldBack() {
        registry.server().fail("/b", 404);
        registry.server().fail("/c", 403);
        assertFails(
                ErrorCode.NETWORK,
                () -> core().update(PLAN),
                "2 packages: b, c",
                "a 1.0.0 -> 1.1.0",
                "403",
                "--keep-going");
        sandbox.write("versionx.toml", "[update]\nkeep_going = true\n");
        Plan plan = core().update(PLAN);
        assertThat(moves(plan)).containsExactly("a ^1.1.0");
        assertThat(held(plan, Reason.LOOKUP)).hasSize(2).allMatch(detail -> detail.startsWith("Cannot look up"));
        assertFails(ErrorCode.NETWORK, () -> core().outdated(PLAN.keepGoing(false)));
    }

    @Test
    void aFailedLookUpOfAPackageThatWasNotNamedIsNoError() {
        registry.server().fail("/b", 404);
        Plan plan = core().update(PLAN.names("a"));
        assertThat(moves(plan)).containsExactly("a ^1.1.0");
        assertThat(plan.notes()).anyMatch(note -> note.contains("did not resolve before the update either"));
    }

    @Test
    void aVersionThatNeedsANewerRuntimeThanIsPinnedIsWarnedOf() {
        publish("a", "'engines': {'node': '>=22'}", "1.2.0");
        publish("b", "'engines': {'node': '>=20.5'}", "1.2.0");
        sandbox.write(".nvmrc", "20\n");
        assertThat(core().update(PLAN).notes()).contains(".nvmrc pins node 20, but a 1.2.0 needs >=22.");
    }
}
