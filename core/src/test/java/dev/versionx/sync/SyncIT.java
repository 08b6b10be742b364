package dev.versionx.sync;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.SyncOptions;
import dev.versionx.UpdateOptions;
import dev.versionx.error.ErrorCode;
import dev.versionx.host.Origin;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.state.Run;
import dev.versionx.testing.NpmRegistry;
import dev.versionx.testing.Sandbox;
import dev.versionx.text.Digest;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SyncIT {
    private static final String TOUCH = "{\"scripts\": {\"postinstall\": \"touch ran\"}}";

    @AutoClose
    private final NpmRegistry registry =
            new NpmRegistry().publish("a", "1.0.0", TOUCH).publish("b", "1.0.0");

    private Sandbox sandbox;
    private Core core;

    @BeforeEach
    void setUp(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary)
                .needs("npm")
                .write("one/package.json", "{\"dependencies\": {\"a\": \"^1.0.0\"}}");
        registry.configure(sandbox);
        core = Core.open(sandbox.context());
    }

    @Test
    void locksAndInstallsOnceAndFrozenThenFailsOnlyOnDrift() {
        assertFails(
                ErrorCode.PREREQUISITES_CHANGED,
                () -> core.sync(SyncOptions.apply().frozen()),
                "one/package-lock.json",
                "versionx.lock");
        Plan plan = core.sync(SyncOptions.apply());
        assertThat(plan.steps(Step.InstallDependencies.class))
                .singleElement()
                .extracting(Step::effect)
                .asString()
                .startsWith("Runs install scripts");
        assertThat(sandbox.root().resolve("one/node_modules/a/ran")).exists();
        assertThat(sandbox.read("versionx.lock"))
                .isEqualTo("""
                # Written by `versionx sync`. Commit it, and do not edit it.
                format = 1

                [[lockfile]]
                path = "one/package-lock.json"
                manager = "npm"
                blake3 = "%s"
                """.formatted(Digest.of(sandbox.read("one/package-lock.json"))));
        assertThat(core.sync(SyncOptions.planOnly()).steps()).isEmpty();

        registry.publish("a", "1.1.0");
        core.update(UpdateOptions.apply());
        assertThat(core.sync(SyncOptions.apply().frozen()).steps())
                .singleElement()
                .isInstanceOf(Step.InstallDependencies.class);
        assertThat(sandbox.read("one/node_modules/a/index.js")).contains("1.1.0");

        Map<String, String> files = sandbox.write("one/package.json", "{\"dependencies\": {\"b\": \"^1.0.0\"}}")
                .files();
        assertFails(
                ErrorCode.PREREQUISITES_CHANGED,
                () -> core.sync(SyncOptions.apply().frozen()),
                "one/package-lock.json");
        assertThat(sandbox.files()).isEqualTo(files);
    }

    @Test
    void anAgentsPlanRunsNoScriptsUntilAPersonTrustsTheWorkspace() {
        Core agent = Core.open(sandbox.context().withOrigin(new Origin(Origin.Transport.MCP_STDIO, null)));
        assertThat(agent.sync(SyncOptions.apply()).notes()).anyMatch(note -> note.contains("scripts are off"));
        assertThat(sandbox.root().resolve("one/node_modules/a")).exists().isDirectoryNotContaining("glob:**/ran");
        core.trust();
        agent.sync(SyncOptions.apply());
        assertThat(sandbox.root().resolve("one/node_modules/a/ran")).exists();
    }

    @Test
    void aFirstInstallThatFailsRollsBackAndALaterOneCanBeResumedWhateverTheTtl() {
        String guarded = "{\"dependencies\": {\"b\": \"^1.0.0\"}, \"scripts\": {\"postinstall\": \"test -e ok\"}}";
        Plan plan = Core.open(sandbox.write("one/package.json", guarded)
                        .write("two/package.json", guarded)
                        .context())
                .sync(SyncOptions.planOnly());
        assertFails(ErrorCode.TOOL_FAILED, () -> core.apply(plan), "rolled back");
        assertThat(sandbox.files())
                .doesNotContainKeys("one/package-lock.json", "two/package-lock.json", "versionx.lock");

        sandbox.write("one/ok", "");
        assertFails(ErrorCode.APPLY_PARTIAL, () -> core.apply(plan), "Remaining: the npm install of two/package.json");
        sandbox.write("two/ok", "").run("rm", "one/ok");
        Core.open(sandbox.context().withClock(Clock.offset(Clock.systemUTC(), Duration.ofDays(2))))
                .apply(plan);
        assertThat(core.history(9)).extracting(Run::status).containsExactly(Run.Status.APPLIED, Run.Status.ROLLED_BACK);
    }
}
