package dev.versionx.ecosystem.go;

import static dev.versionx.ecosystem.go.ModuleProxy.HOST;
import static dev.versionx.ecosystem.go.ModuleProxy.LONG_AGO;
import static dev.versionx.ecosystem.go.ModuleProxy.code;
import static dev.versionx.ecosystem.go.ModuleProxy.manifest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.versionx.ecosystem.LockGraph;
import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.Resolution.Goal;
import dev.versionx.ecosystem.ResolutionConflict;
import dev.versionx.plan.Bump;
import dev.versionx.registry.LockedPackage;
import dev.versionx.registry.ReleaseListing;
import dev.versionx.testing.Loopback;
import dev.versionx.testing.ProjectUnderTest;
import dev.versionx.version.VersionConstraint;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class GoResolutionIT extends GoCase {
    private static final Instant CUT_OFF = Instant.parse("2024-01-01T00:00:00Z");

    private ProjectUnderTest project() {
        return new ProjectUnderTest(sandbox, "go.mod");
    }

    private void publishYoung(String name, String version) {
        proxy.publish(name, version, CUT_OFF.plusSeconds(1), manifest(name, "1.21"), code());
    }

    /** Its cause, and then its suspects. */
    private static String conflict(Resolution resolution) {
        assertThat(resolution.conflicts()).hasSize(1);
        ResolutionConflict conflict = resolution.conflicts().get(0);
        return (conflict.cause() + " " + conflict.suspects()).replace(HOST, "");
    }

    private List<String> installed(Resolution resolution) {
        assertThat(resolution.conflicts()).isEmpty();
        resolution.lockfiles().forEach(sandbox::write);
        return resolved(".");
    }

    @Test
    void aRefusalNamesItsCauseAndTheRequirementsThatLeadToIt() {
        proxy.publish("kit", "v1.0.0", LONG_AGO, manifest("kit", "1.21"), Map.of("p.go", code(), "sub/p.go", code()));
        sandbox.write("sub.go", code("kit/sub"));
        app("", "outer v1.0.0", "kit v1.0.0");
        proxy.publish("kit", "v1.1.0");
        proxy.publishWith("inner", "v1.1.0", manifest("elsewhere", "1.21"));
        proxy.publish("outer", "v1.1.0", "inner v1.1.0");
        proxy.publishWith("inner", "v1.2.0", manifest("inner", "1.999.0"));
        proxy.publish("outer", "v1.2.0", "inner v1.2.0");
        proxy.publish("outer", "v1.3.0", "kit v1.1.0");
        proxy.publish("outer", "v1.5.0", "inner v1.5.0");
        proxy.server.handle("/" + HOST + "inner/@v/v1.5.0.mod", exchange -> Loopback.reply(exchange, 401, new byte[0]));
        ProjectUnderTest app = project();

        assertThat(app.update()).isEqualTo(Resolution.NOTHING);
        assertThat(conflict(app.update(HOST + "kit v1.1.0")))
                .isEqualTo("the package kit/sub is imported, and kit no longer has it [kit]");
        assertThat(conflict(app.update(HOST + "outer v1.3.0"))).endsWith("no longer has it [kit, outer]");
        assertThat(conflict(app.update(HOST + "outer v1.1.0")))
                .isEqualTo("inner has changed its path to elsewhere [inner, outer]");
        assertThat(conflict(app.update(HOST + "outer v1.2.0")))
                .startsWith("inner v1.2.0 needs go 1.999.0")
                .contains("outer");
        assertThatThrownBy(() -> app.update(HOST + "outer v1.5.0")).hasMessageContaining("401");

        proxy.publish(
                "kit/sub",
                "v1.0.0",
                LONG_AGO,
                manifest("kit/sub", "1.21"),
                Map.of("p.go", code(), "more/p.go", code()));
        proxy.publish("outer", "v1.4.0", LONG_AGO, manifest("outer", "1.21", "kit/sub v1.0.0"), code("kit/sub/more"));
        assertThat(conflict(app.update(HOST + "outer v1.4.0")))
                .startsWith("the package kit/sub would be in both kit v1.0.0 and kit/sub v1.0.0")
                .contains("outer");
    }

    @Test
    void aModulesMinimumsAreItsConstraintsAndStopADowngrade() {
        proxy.publish("inner", "v1.1.0");
        proxy.publish("inner", "v1.2.0");
        proxy.publish("outer", "v1.1.0", "inner v1.1.0");
        app("", "outer v1.1.0", "inner v1.2.0");
        ProjectUnderTest app = project();
        ReleaseListing outer = app.listing(HOST + "outer");

        assertThat(outer.constraints(app.version("v1.1.0")))
                .extracting(VersionConstraint::range)
                .containsExactly(">=v1.1.0");
        assertThat(List.of("1.20", "1.21", "1.21.3"))
                .filteredOn(outer.runtime(app.version("v1.1.0")).orElseThrow().allows())
                .containsExactly("1.21", "1.21.3");
        assertThat(conflict(app.update(HOST + "inner v1.0.0")))
                .isEqualTo("outer v1.1.0 needs inner >=v1.1.0 [inner, outer]");
        sandbox.write("go.mod", sandbox.read("go.mod").replace("inner v1.2.0", "inner v1.1.0"));
        assertThat(installed(app.update(HOST + "inner v1.1.0"))).containsExactly("inner v1.1.0", "outer v1.1.0");
    }

    @Test
    void indirectRequirementsAreRefreshedAsFarAsIsSafeAndOldEnough() {
        proxy.publish("early", "v0.1.0");
        proxy.publish("split", "v1.0.0", LONG_AGO, manifest("split", "1.21"), Map.of("sub/p.go", code()));
        proxy.publish(
                "outer",
                "v1.0.1",
                LONG_AGO,
                manifest("outer", "1.21", "inner v1.0.0", "early v0.1.0", "split v1.0.0"),
                code("inner", "early", "split/sub"));
        app("", "outer v1.0.1");
        proxy.publish("early", "v0.1.1");
        proxy.publish("early", "v0.2.0");
        proxy.publish("split", "v1.1.0");
        proxy.publish("inner", "v1.1.0");
        proxy.publish("inner", "v1.2.0", "outer v1.1.0");
        proxy.publish("inner", "v1.2.1", "early v0.2.0");
        publishYoung("inner", "v1.3.0");
        proxy.publish("outer", "v1.1.0", "inner v1.3.0");
        LockedPackage inner = new LockedPackage(HOST + "inner", "v1.0.0");
        LockedPackage outer = new LockedPackage(HOST + "outer", "v1.0.1");

        LockGraph graph = project().project().graph(sandbox.context()).orElseThrow();
        assertThat(graph.direct()).containsExactly(new LockGraph.Direct("go.mod", outer, ">=v1.0.1", false));
        assertThat(graph.edges()).hasSize(3).contains(new LockGraph.Edge(outer, inner, ">=v1.0.0"));
        assertThat(project()
                        .registry()
                        .listTransitive(sandbox.context(), inner)
                        .orElseThrow()
                        .versions())
                .hasSize(5);
        assertThat(conflict(project().resolve(Goal.UPDATE, List.of(), CUT_OFF, HOST + "outer v1.1.0")))
                .isEqualTo("it brings in inner v1.3.0, which is within the minimum age [outer]");

        Resolution refreshed = project().resolve(Goal.REFRESH, List.of(), CUT_OFF);
        assertThat(installed(refreshed))
                .containsExactly("early v0.1.1", "inner v1.1.0", "outer v1.0.1", "split v1.0.0");
        assertThat(refreshed.notes()).singleElement().asString().contains("split no longer has it");
        assertThat(installed(project().resolve(Goal.UPDATE, List.of(HOST + "early"), CUT_OFF)))
                .contains("early v0.2.0");
    }

    @Test
    void aModuleThatGoFindsForAMissingPackageIsOldEnoughToo() {
        publishYoung("inner", "v1.1.0");
        module(".", "app", "");
        sandbox.write("p.go", code("inner"));

        assertThat(installed(project().resolve(Goal.SYNC, List.of(), CUT_OFF))).containsExactly("inner v1.0.0");
    }

    @Test
    void theGoProjectsOwnModulesAreCompatibleFromOneZeroVersionToTheNext() {
        sandbox.write("go.mod", "module app\nrequire golang.org/x/crypto v0.30.0\nrequire golang.org/xy/z v0.30.0\n");
        ProjectUnderTest app = project();

        assertThat(List.of("golang.org/x/crypto", "golang.org/xy/z"))
                .map(name -> app.dependency(name).current().orElseThrow().bumpTo(app.version("v0.31.0")))
                .containsExactly(Bump.MINOR, Bump.MAJOR);
    }

    @Test
    void theLastNumberOfATagIsAPatchEvenAfterTwoZeros() {
        assertThat(List.of("v0.0.20", "v0.0.0-20200101000000-abcdefabcdef"))
                .map(used -> ModuleVersion.parse(used)
                        .orElseThrow()
                        .bumpTo(ModuleVersion.parse("v0.0.24").orElseThrow()))
                .containsExactly(Bump.PATCH, Bump.MAJOR);
    }
}
