package dev.versionx.ecosystem.go;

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
import org.junit.jupiter.params.provider.ValueSource;

class GoUpdateIT extends GoCase {
    @Test
    void anUpdateTakesItsOwnDependenciesAlongBuildsIsTidyAndIsUndone() {
        proxy.publish("gone", "v1.0.0");
        proxy.publish("Still", "v1.0.0");
        proxy.publish("outer", "v1.0.1", "inner v1.0.0", "gone v1.0.0");
        app("", "outer v1.0.1", "Still v1.0.0");
        sandbox.commit();
        proxy.publish("Still", "v1.1.0");
        proxy.publish("inner", "v1.1.0");
        proxy.publish("inner", "v1.2.0");
        proxy.publish("fresh", "v0.1.0");
        proxy.publish("outer", "v1.1.0", "inner v1.1.0", "fresh v0.1.0");
        Map<String, String> before = sandbox.files();

        Plan plan = core().update(UpdateOptions.planOnly().names("example.test/outer"));
        assertThat(sandbox.files()).isEqualTo(before);
        core().apply(plan);

        assertThat(resolved(".")).containsExactly("Still v1.0.0", "fresh v0.1.0", "inner v1.1.0", "outer v1.1.0");
        assertThat(plan.steps(Step.PatchLockfile.class).get(0).changes())
                .extracting(change -> change.name() + " " + change.from() + " " + change.to())
                .containsExactly(
                        "example.test/fresh null v0.1.0",
                        "example.test/gone v1.0.0 null",
                        "example.test/inner v1.0.0 v1.1.0");
        assertThat(plan.notes()).isEmpty();
        core().apply(core().undo());
        assertThat(sandbox.files()).isEqualTo(before);
    }

    @Test
    void aGoModInItsOwnFormatKeepsItAndItsUnusedRequirement() {
        proxy.publish("unused", "v1.0.0");
        app("", "outer v1.0.0");
        String manifest =
                "module example.test/app\r\ngo 1.21\r\nrequire (\r\n    example.test/outer   v1.0.0 //why\r\n\r\n\r\n"
                        + "    example.test/inner \"v1.0.0\" //indirect\r\n  example.test/unused v1.0.0\r\n)";
        sandbox.write("go.mod", manifest);
        proxy.publish("inner", "v1.1.0");
        proxy.publish("outer", "v1.1.0", "inner v1.1.0");

        Plan plan = core().update(COMPATIBLE);
        core().apply(plan);

        assertThat(sandbox.read("go.mod"))
                .isEqualTo(manifest.replace("v1.0.0 //why", "v1.1.0 //why").replace("\"v1.0.0\"", "\"v1.1.0\""));
        assertThat(plan.notes()).singleElement().asString().contains("unused before");
        go(".", "build -mod=readonly ./...");
    }

    @Test
    void aVersionThatAnotherModuleOutbidsIsHeldAndGoRaisesIt() {
        app("", "outer v1.0.0", "inner v1.0.0");
        proxy.publish("inner", "v1.1.0");
        proxy.publish("inner", "v1.2.0-rc.1");
        proxy.publish("outer", "v1.1.0", "inner v1.2.0-rc.1");

        Plan plan = core().update(COMPATIBLE);
        core().apply(plan);

        assertThat(held(plan))
                .singleElement()
                .asString()
                .startsWith("inner v1.1.0 RESOLVER")
                .endsWith("resolves it to v1.2.0-rc.1");
        assertThat(plan.notes()).singleElement().asString().startsWith("go raises example.test/inner to v1.2.0-rc.1");
        assertThat(resolved(".")).containsExactly("inner v1.2.0-rc.1", "outer v1.1.0");
    }

    @Test
    void aModuleThatReplacesAnEditedOneFollowsEvenItsIndirectRequirements() {
        module("lib", "lib", "");
        sandbox.write("lib/go.mod", ModuleProxy.manifest("lib", "1.21", "outer v1.0.0"))
                .write("lib/p_test.go", ModuleProxy.code("outer"));
        go("lib", "mod tidy");
        app("\nreplace example.test/lib => ./lib\n", "lib v0.0.0", "inner v1.0.0");
        proxy.publish("inner", "v1.1.0");
        proxy.publish("outer", "v1.1.0", "inner v1.1.0");

        core().apply(core().update(COMPATIBLE.names("example.test/outer")));

        assertThat(resolved("lib")).containsExactly("inner v1.1.0", "outer v1.1.0");
        assertThat(resolved(".")).containsExactly("inner v1.1.0", "outer v1.1.0");
    }

    @Test
    void aGoWorkMovesModulesThatStandAloneAndThoseThatNeedIt() {
        proxy.publish("other", "v1.0.0");
        app("", "outer v1.0.0");
        module("b", "b", "", "other v1.0.0");
        go("b", "mod tidy");
        sandbox.write("b/uses.go", ModuleProxy.code("app")).write("go.work", "go 1.21\n\nuse (\n\t.\n\t./b\n)\n");
        proxy.publish("inner", "v1.1.0");
        proxy.publish("extra", "v1.0.0");
        proxy.publish("outer", "v1.1.0", "inner v1.1.0");
        proxy.publish("other", "v1.1.0", "extra v1.0.0");
        sandbox.write("go.work.sum", "");

        Plan plan = Core.open(sandbox.context().withCwd(sandbox.root().resolve("b")))
                .update(COMPATIBLE);
        core().apply(plan);
        core().apply(core().sync(SyncOptions.planOnly()));

        assertThat(plan.notes()).singleElement().asString().startsWith("b/go.mod needs its go.work");
        assertThat(sandbox.read("go.work.sum")).contains("example.test/extra v1.0.0 h1:");
        assertThat(core().sync(SyncOptions.planOnly().frozen()).steps()).isEmpty();
        Map<String, String> synced = sandbox.files();
        go(".", "build -mod=readonly . ./b");
        assertThat(sandbox.files()).isEqualTo(synced);
        assertThat(proxy.server.requests()).noneMatch(request -> request.path().startsWith("/example.test/app"));
        sandbox.env().put("GOWORK", "off");
        assertThat(resolved(".")).containsExactly("inner v1.1.0", "outer v1.1.0");
    }

    @Test
    void aToolIsMovedThoughGoMarksItIndirect() {
        for (String version : List.of("v1.0.0", "v1.1.0")) {
            proxy.publish(
                    "gen",
                    version,
                    ModuleProxy.LONG_AGO,
                    ModuleProxy.manifest("gen", "1.21"),
                    "package main\nfunc main() {}\n");
        }
        sandbox.write("go.mod", ModuleProxy.manifest("app", "1.24", "gen v1.0.0") + "\ntool example.test/gen\n");
        core().apply(core().sync(SyncOptions.planOnly()));
        assertThat(sandbox.read("go.mod")).contains("// indirect");

        core().apply(core().update(COMPATIBLE));

        assertThat(resolved(".")).containsExactly("gen v1.1.0");
    }

    @Test
    void aVersionThatDoesNotResolveIsHeldBackWithItsCause() {
        app("", "outer v1.0.0");
        proxy.publish("outer", "v1.1.0", "inner v1.9.0");
        Map<String, String> before = sandbox.files();

        Plan plan = core().update(COMPATIBLE);

        assertThat(plan.steps()).isEmpty();
        assertThat(held(plan)).singleElement().asString().contains("inner v1.9.0 is required, and cannot be found");
        assertThat(sandbox.files()).isEqualTo(before);
    }

    @Test
    void noToolchainIsFetchedAndNoCodeRuns() {
        app("", "outer v1.0.0");
        sandbox.write("go.mod", sandbox.read("go.mod").replace("go 1.21\n", "go 1.21\n\ntoolchain go1.999.0\n"))
                .write("c.go", "package p\n// #error never compiled\nimport \"C\"\n//go:generate false\n");
        settings("GOTOOLCHAIN=auto\nGOFLAGS=-modcacherw -mod=vendor -toolexec=false\nGOPROXY=" + proxy.server.url());
        proxy.publish("outer", "v1.1.0", "inner v1.0.0");

        core().apply(core().update(COMPATIBLE));
        assertThat(sandbox.read("go.mod")).contains("outer v1.1.0", "toolchain go1.999.0");

        sandbox.write("go.mod", sandbox.read("go.mod").replace("go 1.21", "go 1.999.0"));
        assertFails(
                ErrorCode.TOOL_FAILED, () -> core().sync(SyncOptions.planOnly()), "requires go >= 1.999.0", "newer go");
        assertThat(proxy.server.requests()).noneMatch(request -> request.path().contains("toolchain"));
    }

    @Test
    void syncMakesGoSumFillsTheCacheAndThenPlansNothing() {
        module(".", "app", "", "outer v1.0.0");
        assertFails(
                ErrorCode.PREREQUISITES_CHANGED,
                () -> core().sync(SyncOptions.planOnly().frozen()),
                "go.sum");
        Plan plan = core().sync(SyncOptions.planOnly());
        go(".", "clean -modcache");

        core().apply(plan);

        assertThat(core().sync(SyncOptions.planOnly()).steps()).isEmpty();
        settings("GOPROXY=off");
        assertThat(resolved(".")).containsExactly("inner v1.0.0", "outer v1.0.0");
    }

    @ParameterizedTest
    @ValueSource(strings = {"mod", "work"})
    void aVendorDirectoryIsMadeAgainBySyncAndNotByAFrozenOne(String kind) {
        app("", "outer v1.0.0");
        if (kind.equals("work")) {
            sandbox.write("go.work", "go 1.22\nuse .\n");
        }
        go(".", kind + " vendor");
        core().apply(core().sync(SyncOptions.planOnly()));
        proxy.publish("extra", "v1.0.0");
        proxy.publish("outer", "v1.1.0", "extra v1.0.0");

        Plan plan = core().update(COMPATIBLE);
        core().apply(plan);

        assertThat(plan.notes()).anyMatch(note -> note.contains("versionx sync to make vendor"));
        assertFails(
                ErrorCode.PREREQUISITES_CHANGED,
                () -> core().sync(SyncOptions.planOnly().frozen()),
                "vendor");
        core().apply(core().sync(SyncOptions.planOnly()));
        go(".", "build -mod=vendor ./...");
        assertThat(sandbox.files())
                .containsKey("vendor/example.test/extra/p.go")
                .doesNotContainKey("vendor/example.test/inner/p.go");
        assertThat(core().sync(SyncOptions.planOnly().frozen()).steps()).isEmpty();
    }

    @Test
    void aGoDirectiveIsAddedOnlyWhereARequirementForcesOne() {
        proxy.publishWith("plain", "v1.0.0", "module example.test/plain\n");
        String manifest = "module example.test/app\n\nrequire example.test/plain v1.0.0\n";
        sandbox.write("go.mod", manifest).write("p.go", ModuleProxy.code("plain"));
        core().apply(core().sync(SyncOptions.planOnly()));
        assertThat(sandbox.read("go.mod")).isEqualTo(manifest);
        proxy.publish("plain", "v1.1.0");

        Plan plan = core().update(COMPATIBLE);
        core().apply(plan);

        assertThat(plan.notes()).singleElement().asString().contains("raises the go directive of go.mod to 1.21");
        go(".", "build -mod=readonly ./...");
    }
}
