package dev.versionx.ecosystem.cargo;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.SyncOptions;
import dev.versionx.UpdateOptions;
import dev.versionx.error.ErrorCode;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CargoUpdateIT extends CargoCase {
    @Test
    void anUpdateTakesItsOwnDependenciesAlongBuildsLockedAndIsUndone() {
        registry.publish("still", "1.0.0");
        lockedApp("outer = \"1.0.0\" # why\nstill = \"1\"\n");
        sandbox.write("Cargo.toml", "\uFEFF" + sandbox.read("Cargo.toml").replace("\n", "\r\n"))
                .write("Cargo.lock", sandbox.read("Cargo.lock").replace("\n", "\r\n"))
                .commit();
        registry.publish("inner", "1.1.0");
        registry.publish("still", "1.1.0");
        registry.publish("outer", "2.0.0+lib5", "inner ^1.1");
        Map<String, String> before = sandbox.files();
        String manifest = sandbox.read("Cargo.toml");

        Plan plan = core().update(LATEST.names("outer"));
        assertThat(sandbox.files()).isEqualTo(before);
        assertThat(plan.steps(Step.SetDependency.class).get(0).move().link())
                .isEqualTo("https://example.invalid/outer");
        core().apply(plan);

        assertThat(sandbox.read("Cargo.toml")).isEqualTo(manifest.replace("\"1.0.0\"", "\"2.0.0\""));
        assertThat(resolved()).containsExactly("inner 1.1.0", "outer 2.0.0+lib5", "still 1.0.0");
        sandbox.run("cargo", "check", "--locked");
        core().apply(core().undo());
        assertThat(sandbox.files()).isEqualTo(before);
    }

    @Test
    void aWorkspaceMovesInheritedRenamedAndTargetDependenciesAndTheLockfileOfAnExcludedUser() {
        registry.publish("twice", "0.1.0");
        registry.publish("twice", "0.2.0");
        sandbox.write("Cargo.toml", """
                [workspace]
                members = ["crates/*"]
                exclude = ["fuzz"]
                resolver = "2"
                [workspace.dependencies]
                outer = { version = "1.0" }
                """);
        crate("crates/a", "a", """
                [[bench]]
                name = "speed"
                [dependencies]
                outer.workspace = true
                implied = { path = "../../implied", version = "0.1" }
                beside = { path = "../../../beside" }
                """);
        crate("crates/b", "b", """
                [dev-dependencies]
                outer = { workspace = true }
                [target.'cfg(windows)'.build-dependencies]
                old = { package = "twice", version = "0.1.0" }
                twice = "~0.2.0"
                """);
        crate("implied", "implied", "[dependencies.inner]\nversion = '1'\n");
        crate("../beside", "beside", "");
        crate("fuzz", "fuzz", "[dependencies]\na = { path = '../crates/a' }\n");
        sandbox.write("crates/a/benches/speed/main.rs", "").run("cargo", "generate-lockfile");
        sandbox.run("cargo", "generate-lockfile", "--manifest-path", "fuzz/Cargo.toml");
        registry.publish("outer", "1.2.0", "inner ^1.0");
        registry.publish("inner", "1.3.0");
        registry.publish("twice", "0.1.5");
        registry.publish("twice", "0.2.5");

        Plan plan = core().update(COMPATIBLE);
        core().apply(plan);

        assertThat(plan.steps(Step.SetDependency.class))
                .extracting(step -> step.manifest() + " " + step.name() + " " + step.to())
                .containsExactlyInAnyOrder(
                        "Cargo.toml outer 1.2", "crates/b/Cargo.toml old 0.1.5", "crates/b/Cargo.toml twice ~0.2.5");
        assertThat(resolved()).containsExactly("inner 1.3.0", "outer 1.2.0", "twice 0.1.5", "twice 0.2.5");
        assertThat(resolved("--manifest-path", "fuzz/Cargo.toml")).containsExactly("inner 1.0.0", "outer 1.2.0");
    }

    @Test
    void youngYankedAndUnsuitableVersionsArePassedOverAndCargoDoesNotTakeThemEither() {
        registry.publish("fancy", "1.0.0").putObject("features").putArray("fast");
        crate(
                ".",
                "app",
                "rust-version = '1.70'\n[dependencies]\nouter = '1'\nfancy = { version = '1', features = ['fast'] }\n");
        sandbox.run("cargo", "generate-lockfile");
        registry.publish("fancy", "1.1.0");
        registry.publish("inner", "1.1.0");
        registry.publish("outer", "1.1.0", "inner ^1.1").put("rust_version", "1.70.0");
        registry.publish("outer", "1.2.0").put("rust_version", "1.71");
        registry.publish("outer", "1.3.0").put("yanked", true);
        registry.publish("outer", "1.4.0").put("pubtime", "2999-01-01T00:00:00Z");
        registry.publish("outer", "1.5.0-rc.1");

        Plan plan = core().update(UpdateOptions.planOnly());
        core().apply(plan);

        assertThat(resolved()).containsExactly("fancy 1.0.0", "inner 1.1.0", "outer 1.1.0");
        assertThat(plan.heldBack())
                .extracting(held -> held.available() + " " + held.reason())
                .containsExactly("1.4.0 MIN_AGE", "1.3.0 DEPRECATED", "1.2.0 ENGINES", "1.1.0 ENGINES");
        assertThat(held(plan)).contains("outer 1.2.0: needs Rust 1.71", "fancy 1.1.0: has no feature \"fast\"");
        assertThat(plan.notes()).isEmpty();
    }

    @Test
    void aMemberStopsAtTheCeilingOfAnotherThatSharesTheCrate() {
        crate(".", "app", "[workspace]\nmembers = ['b']\n[dependencies]\ninner = '1.0'\n");
        crate("b", "b", "[dependencies]\ninner = '>=1.0, <1.2'\n");
        sandbox.run("cargo", "generate-lockfile");
        registry.publish("inner", "1.1.0");
        registry.publish("inner", "1.2.0");

        Plan plan = core().update(COMPATIBLE);
        core().apply(plan);

        assertThat(resolved()).containsExactly("inner 1.1.0");
        assertThat(held(plan)).contains("inner 1.2.0: is outside >=1.0, <1.2 in b/Cargo.toml");
    }

    @ParameterizedTest
    @CsvSource({"1.40,1", "1.50,2", "1.70,3"})
    void anOldLockfileEndsAsCargoWritesThatFormat(String rust, int format) {
        sandbox.write("../repo/Cargo.toml", CrateRegistry.manifest("remote", "0.1.0"))
                .write("../repo/src/lib.rs", "");
        sandbox.run(
                "sh",
                "-c",
                "cd ../repo && git init -q -b a/b && git add . && git -c user.name=T -c user.email=t@example.invalid commit -qm T");
        String dependencies = "[dependencies]\nouter = '1'\nremote = { git = '"
                + sandbox.root().resolveSibling("repo").toUri() + "', branch = 'a/b' }\n";
        String modern = "[package]\nname = 'app'\nversion = '0.1.0'\n" + dependencies;
        String old = modern.replace("[dependencies]", "rust-version = '" + rust + "'\n[dependencies]");
        sandbox.write("src/lib.rs", "").write("Cargo.toml", old).run("cargo", "generate-lockfile");
        assertThat(sandbox.read("Cargo.lock").contains("[metadata]")).isEqualTo(format == 1);
        assertThat(sandbox.read("Cargo.lock").contains("version = 3")).isEqualTo(format == 3);
        sandbox.write("Cargo.toml", modern);
        registry.publish("outer", "1.1.0", "inner ^1.0");

        core().apply(core().update(COMPATIBLE));

        assertThat(resolved()).containsExactly("inner 1.0.0", "outer 1.1.0", "remote 0.1.0");
        String ours = sandbox.read("Cargo.lock");
        sandbox.write("Cargo.toml", old).run("sh", "-c", "rm Cargo.lock && cargo generate-lockfile");
        assertThat(ours).isEqualTo(sandbox.read("Cargo.lock"));
    }

    @Test
    void aPatchedCrateStaysWhileOthersMove() {
        crate("fork", "forked", "");
        registry.publish("forked", "0.1.0");
        lockedApp("forked = '0.1.0'\ninner = '1.0.0'\n[patch.crates-io]\nforked = { path = 'fork' }\n");
        registry.publish("forked", "0.1.1");
        registry.publish("inner", "1.0.1");

        Plan plan = core().update(LATEST);
        core().apply(plan);

        assertThat(held(plan)).containsExactly("forked 0.1.1: replaced by [patch]");
        assertThat(resolved()).containsExactly("inner 1.0.1");
    }

    @Test
    void aVersionThatDoesNotResolveIsHeldBackWithItsCause() {
        lockedApp("outer = '1.0.0'\n");
        registry.publish("outer", "1.1.0", "inner ^7");
        Map<String, String> before = sandbox.files();

        Plan plan = core().update(LATEST);

        assertThat(plan.steps()).isEmpty();
        assertThat(held(plan)).singleElement().asString().contains("outer 1.1.0 needs inner ^7");
        assertThat(sandbox.files()).isEqualTo(before);
    }

    @Test
    void keepGoingLeavesOutAProjectWhoseGitDependencyCannotBeFetched() {
        for (String name : List.of("a", "b")) {
            crate(name, name, "[dependencies]\nouter = '1.0.0'\n");
            sandbox.run("cargo", "generate-lockfile", "--manifest-path", name + "/Cargo.toml");
        }
        String gone = sandbox.home().resolve("gone").toUri().toString();
        crate("b", "b", "[dependencies]\nouter = '1.0.0'\ngone.git = '" + gone + "'\n");
        sandbox.env().put("CARGO_NET_RETRY", "0");
        registry.publish("outer", "1.1.0");

        assertFails(
                ErrorCode.TOOL_FAILED,
                () -> core().update(COMPATIBLE),
                "gone",
                "without b/Cargo.toml, add --keep-going");
        Plan plan = core().update(COMPATIBLE.keepGoing(true));

        assertThat(plan.steps(Step.Edit.class)).map(Step.Edit::path).containsExactly("a/Cargo.toml", "a/Cargo.lock");
        assertThat(held(plan)).singleElement().asString().contains("cargo failed on b/Cargo.toml");
        assertThat(plan.notes()).anyMatch(note -> note.contains("left as it is: error: failed to get `gone`"));
    }

    @Test
    void anUpdateMakesNoLockfileButSyncDoesAndFetches() {
        crate(".", "app", "[dependencies]\nouter = '0.9'\n");
        core().apply(core().update(LATEST));
        assertThat(sandbox.files()).containsOnlyKeys("Cargo.toml", "src/lib.rs");

        core().sync(SyncOptions.apply());

        assertThat(resolved("--offline")).containsExactly("inner 1.0.0", "outer 1.0.0");
        assertThat(core().sync(SyncOptions.planOnly()).steps()).isEmpty();
    }

    @Test
    void offlineNeitherWeNorCargoAskTheRegistry() {
        lockedApp("inner = '1.0.0'\n");
        registry.publish("inner", "1.0.1");
        sandbox.run("sh", "-c", "cp Cargo.lock ../kept && cargo update && cargo fetch && cp ../kept Cargo.lock");
        Plan online = core().update(LATEST);
        registry.server.requests().clear();

        Plan offline = Core.open(sandbox.context().withOffline(true)).update(LATEST);

        assertThat(offline.steps()).hasSize(2).isEqualTo(online.steps());
        assertThat(registry.server.requests()).isEmpty();
    }
}
