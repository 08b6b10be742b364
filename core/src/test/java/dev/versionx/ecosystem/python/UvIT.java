package dev.versionx.ecosystem.python;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.versionx.SyncOptions;
import dev.versionx.config.Target;
import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.ResolutionConflict;
import dev.versionx.error.ErrorCode;
import dev.versionx.json.Json;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.testing.PackageIndex;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class UvIT extends ManagerContract {
    @BeforeEach
    void useTheIndex() {
        sandbox.write("../home/.config/uv/uv.toml", "[[index]]\nurl = '" + index.url() + "'\ndefault = true\n");
    }

    private static String project(String name, String rest) {
        return "[project]\nname = '" + name + "'\nversion = '0.1.0'\nrequires-python = '>=3.9'\n" + rest + "\n";
    }

    private void lock(String manifest) {
        sandbox.write("pyproject.toml", manifest).run("uv", "lock");
    }

    @Override
    void lockedApp(String... names) {
        lock(project(
                "app",
                "dependencies = "
                        + Arrays.stream(names)
                                .map(name -> "'" + name + ">=1.0.0'")
                                .toList()));
    }

    @Override
    List<String> resolved() {
        return sandbox.run("uv", "export", "--locked", "--all-packages", "--all-extras", "--all-groups", "--no-hashes")
                .lines()
                .filter(line -> line.matches("\\w.*==.*"))
                .toList();
    }

    @Test
    void aWorkspaceMovesExtrasAndGroupsAndKeepsToItsConstraints() {
        Stream.of("tool", "capped").forEach(name -> index.publish(name, "1.0.0"));
        sandbox.write(
                "packages/lib/pyproject.toml",
                project("lib", "[project.optional-dependencies]\nx = ['Outer[fast] ~= 1.0']\nall = ['lib[x]']"));
        lock(project("app", """
                dependencies = ["lib", "outer", "capped>=1"]
                [dependency-groups]
                dev = ["tool==1.0.0; os_name != 'none'", {include-group = "empty"}]
                empty = []
                [tool.uv]
                constraint-dependencies = ["capped==1.0.0"]
                workspace.members = ["packages/*"]
                sources.lib.workspace = true"""));
        index.publish("outer", "1.2.0", "inner");
        index.publish("outer", "2.0.0", "inner");
        Stream.of("tool", "capped").forEach(name -> index.publish(name, "1.1.0"));

        Plan plan = core().update(LATEST.to(Target.COMPATIBLE));
        core().apply(plan);

        assertThat(plan.steps(Step.SetDependency.class))
                .extracting(step -> step.name() + step.to())
                .containsExactlyInAnyOrder("Outer~= 1.2", "tool==1.1.0");
        assertThat(resolved())
                .containsExactly("capped==1.0.0", "inner==1.0.0", "outer==1.2.0", "tool==1.1.0 ; os_name != 'none'");
    }

    @Test
    void aMoveForTheOldestPythonLeavesANewerPythonItsVersion() {
        index.publish("inner", "2.0.0").put("requires-python", ">=3.10");
        lockedApp("inner");
        index.publish("inner", "1.1.0");

        core().apply(core().update(LATEST));

        assertThat(resolved())
                .containsExactly(
                        "inner==1.1.0 ; python_full_version < '3.10'", "inner==2.0.0 ; python_full_version >= '3.10'");
    }

    @Test
    void aDynamicVersionNeedsNeitherItsBackEndNorTrust() throws IOException {
        sandbox.write("backend.py", PackageIndex.backEnd("app", "3.0", mark, "Requires-Dist: outer>=1"));
        lock("[project]\nname = 'app'\ndynamic = ['version']\nrequires-python = '>=3.9'\ndependencies = ['outer>=1']\n"
                + PackageIndex.BUILD_SYSTEM);
        Files.delete(mark);
        assertThat(core().sync(SyncOptions.planOnly()).steps(Step.PatchLockfile.class))
                .extracting(Step.PatchLockfile::lockfile)
                .containsExactly("versionx.lock");
        index.publish("outer", "1.1.0", "inner");

        core().apply(core().update(LATEST));

        assertThat(mark).doesNotExist();
        assertThat(resolved()).containsExactly("inner==1.0.0", "outer==1.1.0");
    }

    @Test
    void dynamicDependenciesAreAskedOfTheBackEndOnlyWithTrust() {
        sandbox.write("backend.py", PackageIndex.backEnd("app", "3.0", mark, "Requires-Dist: outer>=1"))
                .write(
                        "pyproject.toml",
                        "[project]\nname = 'app'\nversion = '3.0'\ndynamic = ['dependencies']\n[tool.uv]\n"
                                + PackageIndex.BUILD_SYSTEM);

        assertFails(
                ErrorCode.CONFIG_UNTRUSTED,
                () -> core().sync(SyncOptions.planOnly()),
                "the build back end in pyproject.toml");
        assertThat(mark).doesNotExist();
        core().trust();
        core().sync(SyncOptions.apply().withoutInstall());

        assertThat(resolved()).containsExactly("inner==1.0.0", "outer==1.0.0");
    }

    @Test
    void aNamedIndexGetsItsCredentialsOnceTrustedAndHtmlLeavesTheAgeUnchecked() {
        sandbox.env().putAll(Map.of("UV_INDEX_MY_CORP_USERNAME", "me", "UV_INDEX_MY_CORP_PASSWORD", "hunter2"));
        index.demand("me:hunter2");
        index.serveHtml();
        lock(project(
                "app",
                "dependencies = ['outer>=1.0']\n[[tool.uv.index]]\nname = 'my-corp'\nurl = '" + index.url() + "'"));
        index.publish("outer", "1.1.0", "inner");
        index.publish("outer", "1.2.0").put("yanked", true);

        assertFails(ErrorCode.CONFIG_UNTRUSTED, () -> core().outdated(LATEST), "my-corp");
        core().trust();
        Plan plan = core().update(LATEST.minAge(Duration.ofDays(1)));
        core().apply(plan);

        assertThat(Json.pretty(plan.steps()) + plan.notes())
                .contains("age unchecked: outer")
                .doesNotContain("hunter2");
        assertThat(resolved()).contains("outer==1.1.0");
    }

    @Test
    void aProjectWithoutALockfileIsCheckedAndGetsNone() {
        sandbox.write("pyproject.toml", project("app", "dependencies = ['outer>=1.0.0', 'inner==1.0.0']\n[tool.uv]"));
        index.publish("inner", "2.0.0");
        index.publish("outer", "1.1.0", "inner");

        assertThat(resolve("outer 1.1.0")).isEqualTo(Resolution.NOTHING);
        index.publish("outer", "2.0.0", "inner>=2");
        assertThat(resolve("outer 2.0.0").conflicts())
                .extracting(ResolutionConflict::cause)
                .containsExactly("outer 2.0.0 needs inner >=2, and pyproject.toml asks for ==1.0.0");
    }

    @Test
    void aRefusalIsAnErrorUnlessTheIndexsSettingsIgnoreIt() {
        String corp = "dependencies = ['outer>=1.0.0']\n[[tool.uv.index]]\nurl = '"
                + index.server().url() + "/corp'\n";
        Stream.of("outer", "inner").forEach(name -> index.server().fail("/corp/" + name + "/", 401));
        lock(project("app", corp + "ignore-error-codes = [401]"));
        index.publish("outer", "1.1.0", "inner");

        assertThat(core().update(LATEST).steps(Step.SetDependency.class)).hasSize(1);

        sandbox.write("pyproject.toml", project("app", corp));
        assertFails(ErrorCode.NETWORK, () -> core().outdated(LATEST), "401");
        assertFails(ErrorCode.TOOL_FAILED, () -> resolve("outer 1.1.0"), "401");
    }

    @Test
    void aPythonThatIsNotInstalledIsNamedAndNotDownloaded() {
        sandbox.write("pyproject.toml", project("app", "[tool.uv]").replace("3.9", "3.99"));

        assertFails(ErrorCode.TOOL_FAILED, () -> core().sync(SyncOptions.planOnly()), "3.99", "Run uv python install");
    }

    @Test
    void aTransitivePackageThatMovedIsJudgedAtItsNewVersion() {
        index.publish("capped", "1.0.0");
        index.publish("parent", "1.0.0", "inner", "capped<2");
        lockedApp("parent");
        index.publish("inner", "1.1.0");
        index.publish("capped", "1.1.0");
        index.publish("capped", "2.0.0");

        assertThat(held(core().update(LATEST.names("inner", "capped"))))
                .containsExactly("capped 2.0.0: capped stops at 1.1.0: parent 1.0.0 needs <2");
    }

    @Test
    void anAdditionThatDoesNotInstallIsRefusedWithoutALockfileToo() {
        index.publish("greedy", "1.0.0", "inner>=7");
        String manifest =
                "[project]\nname = 'app'\nversion = '1'\nrequires-python = '>=3.9'\ndependencies = ['outer']\n[tool.uv]\n";
        sandbox.write("pyproject.toml", manifest);

        assertThat(resolveAdding("greedy", "pyproject.toml", manifest.replace("'outer'", "'greedy==1.0.0', 'outer'"))
                        .conflicts())
                .singleElement()
                .satisfies(conflict -> assertThat(conflict.cause()).startsWith("greedy 1.0.0 needs inner >=7"));
    }

    @Test
    void theDefaultIndexIsAskedOfUv() {
        assertThat(IndexSettings.defaultInHelp(
                        UvProject.uv(sandbox.context()).with("lock", "--help"), "--default-index"))
                .matches("https://[\\w.]+/simple");
    }

    @Test
    void forbiddingAPackagesWheelsDoesNotGetItBuilt() {
        index.publishSource("source", "1.0.0", mark);
        sandbox.write(
                "pyproject.toml",
                project("app", "dependencies = ['source']\n[tool.uv]\nno-binary-package = ['source']"));

        Throwable refusal = catchThrowable(() -> core().sync(SyncOptions.planOnly()));

        assertThat(mark).doesNotExist();
        assertThat(refusal).hasMessageContaining("no-binary-package in pyproject.toml");
    }
}
