package dev.versionx.ecosystem.python;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.SyncOptions;
import dev.versionx.UpdateOptions;
import dev.versionx.config.Target;
import dev.versionx.error.ErrorCode;
import dev.versionx.plan.LockChange;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What holds for uv, Poetry and pip alike, each against an index on loopback. */
abstract class ManagerContract {
    static final UpdateOptions LATEST =
            UpdateOptions.planOnly().minAge(Duration.ZERO).to(Target.LATEST);

    @AutoClose
    final PackageIndex index = new PackageIndex();

    Sandbox sandbox;
    Path mark;

    static Path tools() {
        return PackageIndex.tools();
    }

    /** A project for Python 3.9 and later that needs these packages at 1.0.0 or above, and has them locked. */
    abstract void lockedApp(String... names);

    /** What the manager itself takes from the lockfile, as NAME==VERSION, once its locked check has passed. */
    abstract List<String> resolved();

    @BeforeEach
    void start(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary);
        mark = sandbox.home().resolve("built");
        sandbox.env().put("PATH", tools() + ":" + sandbox.env().get("PATH"));
        sandbox.env().put("POETRY_KEYRING_ENABLED", "false");
        sandbox.env().put("PIP_DISABLE_PIP_VERSION_CHECK", "1");
        index.publish("inner", "1.0.0");
        index.publish("outer", "1.0.0", "inner>=1.0");
    }

    Core core() {
        return Core.open(sandbox.context());
    }

    static List<String> held(Plan plan) {
        return plan.heldBack().stream()
                .map(held -> held.name() + " " + held.available() + ": " + held.detail())
                .toList();
    }

    @Test
    void aMoveTakesItsOwnDependenciesAlongAsFarAsAgeYanksAndPythonAllowAndIsUndone() {
        index.publish("still", "1.0.0");
        lockedApp("outer", "still");
        String now =
                Instant.now().minusSeconds(3600).truncatedTo(ChronoUnit.SECONDS).toString();
        index.publish("still", "1.1.0");
        index.publish("inner", "1.1.0");
        index.publish("inner", "1.2.0").put("upload-time", now);
        index.publish("added", "1.0.0");
        index.publish("added", "1.1.0").put("upload-time", now);
        index.publish("outer", "2.0.0", "inner>=1.1", "added");
        index.publish("outer", "2.1.0").put("yanked", "broken");
        index.publish("outer", "2.2.0").put("requires-python", ">=3.99");
        index.publish("outer", "2.3.0").put("upload-time", now);
        Map<String, String> before = sandbox.files();

        Plan plan = core().update(LATEST.minAge(Duration.ofDays(1)).names("Outer"));
        assertThat(sandbox.files()).isEqualTo(before);
        assertThat(held(plan).toString())
                .contains("2.1.0: withdrawn", "2.2.0: needs Python >=3.99", "2.3.0: published");
        assertThat(plan.steps(Step.SetDependency.class)).singleElement().satisfies(step -> {
            assertThat(step.to()).isEqualTo(step.from().replace("1.0.0", "2.0.0"));
            assertThat(step.move().link()).isEqualTo("https://example.invalid/outer");
        });
        core().apply(plan);

        assertThat(resolved())
                .containsExactlyInAnyOrder("added==1.0.0", "inner==1.1.0", "outer==2.0.0", "still==1.0.0");
        core().apply(core().undo());
        assertThat(sandbox.files()).isEqualTo(before);
    }

    @Test
    void aConflictArrivesInTheResolversWords() {
        lockedApp("outer");
        index.publish("outer", "2.0.0", "inner>=7");

        assertFails(ErrorCode.TOOL_FAILED, () -> core().update(LATEST), "nothing was changed", "inner", ">=7");
    }

    @Test
    void aPackageIsBuiltWhilePlanningOnlyOnceTheWorkspaceIsTrusted() {
        lockedApp("outer");
        index.publishSource("source", "1.0.0", mark);
        index.publish("outer", "2.0.0", "source");

        assertFails(ErrorCode.CONFIG_UNTRUSTED, () -> core().update(LATEST), "versionx trust");
        assertThat(mark).doesNotExist();

        core().trust();
        Plan plan = core().update(LATEST);
        assertThat(mark).exists();
        assertThat(plan.notes().toString()).contains("allowed to run builds");
        assertThat(plan.steps(Step.PatchLockfile.class).get(0).changes())
                .extracting(LockChange::name)
                .contains("source", "inner");
    }

    @Test
    void syncInstallsWhatIsLockedAndASecondSyncPlansNothing() {
        lockedApp("outer");
        index.publish("inner", "1.1.0");

        core().sync(SyncOptions.apply().withoutScripts());

        assertThat(sandbox.run("sh", "-c", ".venv/bin/python -c 'import inner; print(inner.VERSION)'"))
                .isEqualTo("1.0.0\n");
        assertThat(core().sync(SyncOptions.planOnly().withoutScripts().frozen()).steps())
                .isEmpty();
    }

    @Test
    void anIndexsCredentialsDoNotFollowItsRedirect() {
        lockedApp("outer");
        try (PackageIndex other = new PackageIndex()) {
            other.publish("moved", "1.0.0");
            index.publish("outer", "1.1.0", "inner", "moved");
            index.server().redirect("/simple/moved/", other.url().replace("127.0.0.1", "localhost") + "/moved/");
            index.demand("me:hunter2");
            sandbox.write("../home/.netrc", "machine 127.0.0.1 login me password hunter2\n");

            assertThat(core().update(LATEST).toJson()).contains("moved").doesNotContain("hunter2");
            assertThat(other.server().requests())
                    .isNotEmpty()
                    .noneMatch(seen -> seen.headers().containsKey("authorization"));
        }
    }
}
