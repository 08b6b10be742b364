package dev.versionx.ecosystem.npm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.UpdateOptions;
import dev.versionx.error.ErrorCode;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.testing.Failures;
import dev.versionx.testing.Tools;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class NpmIT extends ClientContract {
    NpmIT() {
        super("npm", "package-lock.json", "ci");
    }

    @Override
    void setUp() {}

    @Override
    String overriding(String entries) {
        return "'overrides': " + entries;
    }

    @Test
    void anUpdateWhoseOptionalPackageCannotBeLockedIsHeldBackAndTheRestInstall() {
        registry.publish("bin", "1.0.0").publish("plain", "1.0.0").publish("wrapper", "1.0.0");
        registry.publish("native", "1.0.0", json("{'optionalDependencies': {'bin': '1.0.0'}}"));
        install("{'name': 'app', 'dependencies': {'native': '^1.0.0', 'plain': '^1.0.0', 'wrapper': '^1.0.0'}}");
        registry.publish("plain", "1.1.0").publish("bin", "1.1.0", "{}", Instant.now());
        registry.publish("native", "1.1.0", json("{'optionalDependencies': {'bin': '1.1.0'}}"));
        registry.publish("inner", "1.0.0", json("{'optionalDependencies': {'absent': '1.0.0'}}"));
        registry.publish("wrapper", "1.1.0", json("{'dependencies': {'inner': '^1.0.0'}}"));

        Plan plan = core().update(LATEST);

        assertThat(plan.heldBack())
                .extracting(held -> held.name() + " " + held.reason())
                .containsExactlyInAnyOrder("native RESOLVER", "wrapper RESOLVER");
        assertThat(plan.heldBack().toString()).contains("optional bin,", "optional absent,");
        assertThat(plan.notes()).isEmpty();
        applyAndInstall(plan);
        assertThat(List.of(loaded(".", "plain"), loaded(".", "native", "bin"))).containsExactly("1.1.0", "1.0.0");
    }

    @Test
    void aProjectWithNoLockfileIsCheckedAndOneThatNeverResolvedIsReportedAsThat() {
        registry.publish("view", "1.0.0")
                .publish("view", "2.0.0")
                .publish("plain", "1.0.0")
                .publish("plain", "2.0.0");
        registry.publish("plugin", "1.0.0", json("{'peerDependencies': {'view': '^1.0.0'}}"));
        registry.publish("lib", "1.0.0").publish("lib", "2.0.0", json("{'dependencies': {'@acme/gone': '1'}}"));
        sandbox.write("package.json", json("{'dependencies': {'lib': '^1.0.0', 'plain': '^1.0.0'}}"));

        Plan plan = core().update(LATEST);

        assertThat(plan.steps())
                .extracting(step -> ((Step.SetDependency) step).name())
                .containsExactly("plain");
        assertThat(plan.heldBack().toString()).contains("lib 2.0.0 needs @acme/gone 1, and the registry does not have");

        sandbox.write(
                "package.json", json("{'dependencies': {'view': '2.0.0', 'plugin': '1.0.0', 'plain': '^1.0.0'}}"));
        Failures.assertFails(
                ErrorCode.TOOL_FAILED,
                () -> core().update(LATEST),
                "did not resolve before",
                "plugin 1.0.0 needs view ^1.0.0");
    }

    @Test
    void aShrinkwrapThatNpmNoLongerReadsMustBeRenamed() {
        installLib();
        sandbox.run("mv", lockfile, Npm.SHRINKWRAP);
        registry.publish("lib", "1.1.0");
        addToPath(Tools.npm("npm@12.0.0").resolve("node_modules/.bin"));

        Failures.assertFails(
                ErrorCode.CONFIG_INVALID,
                () -> core().update(LATEST),
                "npm 12.0.0 no longer reads npm-shrinkwrap.json",
                "Rename it to package-lock.json");
    }

    @Test
    void aPeerRangeStaysWhereItFitsAndIsWidenedWhereItDoesNot() {
        registry.publish("view", "18.0.0");
        install("{'name': 'kit', 'peerDependencies': {'view': '^18.0.0'}, 'devDependencies': {'view': '^18.0.0'}}");
        registry.publish("view", "18.3.1").publish("view", "19.1.0");

        assertThat(core().update(UpdateOptions.planOnly()).steps(Step.SetDependency.class))
                .extracting(step -> step.section() + " " + step.to())
                .containsExactly("devDependencies ^18.3.1");
        Plan plan = core().update(LATEST);
        assertThat(plan.steps(Step.SetDependency.class))
                .extracting(step -> step.section() + " " + step.to())
                .containsExactlyInAnyOrder("devDependencies ^19.1.0", "peerDependencies ^18.0.0 || ^19.1.0");
        applyAndInstall(plan);
    }

    @Test
    void aPeerRangeIsWidenedNoFurtherThanItsDevelopmentCopyGets() {
        registry.publish("view", "1.0.0").publish("lint", "1.0.0", json("{'peerDependencies': {'view': '<3'}}"));
        install("{'peerDependencies': {'view': '^1.0.0'}, 'devDependencies': {'lint': '^1.0.0', 'view': '^1.0.0'}}");
        registry.publish("view", "2.0.0").publish("view", "3.0.0");

        Plan plan = core().update(LATEST);

        assertThat(plan.steps(Step.SetDependency.class))
                .extracting(Step.SetDependency::to)
                .containsExactlyInAnyOrder("^2.0.0", "^1.0.0 || ^2.0.0");
        assertThat(plan.heldBack())
                .extracting(held -> held.detail())
                .containsOnly("view stops at 2.0.0: lint 1.0.0 needs <3");
    }

    @Test
    void aPackageThatPatchPackagePatchesStaysAndSoDoesItsParent() {
        Stream.of("mended", "leaf", "plain").forEach(name -> registry.publish(name, "1.0.0"));
        registry.publish("lib", "1.0.0", json("{'dependencies': {'leaf': '1.0.0'}}"));
        install("{'name': 'app', 'dependencies': {'lib': '^1.0.0', 'mended': '^1.0.0', 'plain': '^1.0.0'}}");
        sandbox.write("patches/mended+1.0.0.patch", PATCH).write("patches/leaf+1.0.0.patch", PATCH);
        Stream.of("mended", "leaf", "plain").forEach(name -> registry.publish(name, "1.1.0"));
        registry.publish("lib", "1.1.0", json("{'dependencies': {'leaf': '1.1.0'}}"));

        Plan plan = core().update(LATEST);

        assertThat(plan.steps(Step.SetDependency.class))
                .extracting(Step.SetDependency::name)
                .containsExactly("plain");
        assertThat(plan.heldBack().toString()).contains("patches/mended+1.0.0.patch", "patches/leaf+1.0.0.patch");
    }

    @Test
    void theRepositorysOwnGitRunsOnlyOnceItIsTrusted() {
        sandbox.write(".npmrc", "git=" + sandbox.root().resolve("own") + "\n")
                .write("own", "#!/bin/sh\ntouch " + marker() + "\nexit 1\n")
                .run("chmod", "+x", "own");
        String dependency =
                "'lib': '" + gitAddress(sandbox.home().resolve("absent.git").toString()) + "'";

        Failures.assertFails(ErrorCode.CONFIG_UNTRUSTED, () -> planSync(dependency), "git in .npmrc");
        assertThat(marker()).doesNotExist();

        core().trust();
        Failures.assertFails(ErrorCode.TOOL_FAILED, () -> planSync(dependency));
        assertThat(marker()).exists();
    }

    @Test
    void aPackageThatWasUnpublishedIsNamedAsSuch() {
        sandbox.write("package.json", json("{'dependencies': {'lib': '^1.0.0'}}"));
        registry.server()
                .serve(
                        "/lib",
                        "application/json",
                        json("{'name': 'lib', 'time': {'unpublished': {'versions': ['1.0.0']}}}"));
        Failures.assertFails(
                ErrorCode.NETWORK, () -> core().outdated(LATEST), "lib: every version of it has been unpublished");
    }
}
