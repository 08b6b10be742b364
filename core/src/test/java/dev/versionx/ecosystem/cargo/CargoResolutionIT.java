package dev.versionx.ecosystem.cargo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.versionx.ecosystem.LockGraph;
import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.Resolution.Goal;
import dev.versionx.ecosystem.ResolutionConflict;
import dev.versionx.registry.LockedPackage;
import dev.versionx.registry.ReleaseListing;
import dev.versionx.testing.ProjectUnderTest;
import dev.versionx.version.VersionConstraint;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.node.ObjectNode;

class CargoResolutionIT extends CargoCase {
    private static final Instant CUT_OFF = Instant.parse("2024-01-01T00:00:00Z");

    private ProjectUnderTest app() {
        return new ProjectUnderTest(sandbox, "Cargo.toml");
    }

    private static ObjectNode need(ObjectNode line, int index) {
        return (ObjectNode) line.path("deps").get(index);
    }

    private void publishYoung(String name, String version, String... dependencies) {
        registry.publish(name, version, dependencies).put("pubtime", "2025-01-01T00:00:00Z");
    }

    private static ResolutionConflict conflict(Resolution resolution) {
        assertThat(resolution.conflicts()).hasSize(1);
        return resolution.conflicts().get(0);
    }

    private List<String> installed(Resolution resolution) {
        assertThat(resolution.conflicts()).isEmpty();
        resolution.lockfiles().forEach(sandbox::write);
        return resolved();
    }

    @Test
    void aCrateBindsTheProjectsCopyWithinOneLineOrWhereBothLinkToOneLibrary() {
        for (String name : List.of("width", "extra", "tests", "loose")) {
            registry.publish(name, "0.2.0");
        }
        registry.publish("zlib-sys", "1.0.0").put("links", "z");
        ObjectNode line = registry.publish(
                "screen",
                "1.0.0",
                "width =0.2.0",
                "extra =0.2.0",
                "tests =0.2.0",
                "zlib-sys ^1",
                "loose >=0.2.0, <0.4");
        need(line.put("rust_version", "1.74.1"), 1).put("optional", true);
        need(line, 2).put("kind", "dev");
        need(line, 0).put("target", "cfg(windows)");
        lockedApp("screen = '1'\nwidth = '0.2'\nextra = '0.2'\ntests = '0.2'\nzlib-sys = '1'\nloose = '0.2'\n");
        registry.publish("zlib-sys", "2.0.0").put("links", "z");
        ProjectUnderTest app = app();
        ReleaseListing screen = app.listing("screen");

        assertThat(screen.constraints(app.version("1.0.0")).stream()
                        .flatMap(constraint -> List.of("0.2.0", "0.2.2", "2.0.0").stream()
                                .filter(version -> !constraint.allows().test(app.version(version)))
                                .map(version -> constraint.packageName() + " " + version)))
                .containsExactly("width 0.2.2", "zlib-sys 2.0.0");
        assertThat(screen.constraintOn(app.version("1.0.0"), "extra").map(VersionConstraint::range))
                .contains("=0.2.0");
        assertThat(List.of("1.73", "1.74", "1.74.0", "1.75.0"))
                .filteredOn(screen.runtime(app.version("1.0.0")).orElseThrow().allows())
                .containsExactly("1.74", "1.75.0");
    }

    @Test
    void aRefusalNamesWhoAsksForWhatAndNeverOurOwnPin() {
        registry.publish("width", "0.2.0");
        registry.publish("screen", "0.29.0", "width =0.2.0");
        registry.publish("widgets", "1.0.0", "screen ^0.29");
        registry.publish("zlib-sys", "1.0.0").put("links", "z");
        registry.publish("zipper", "1.0.0", "zlib-sys ^1");
        registry.publish("packer", "1.0.0", "zlib-sys ^1");
        registry.publish("fancy", "1.0.0").withObject("features").putArray("fast");
        need(registry.publish("racer", "1.0.0", "fancy ^1"), 0)
                .withArray("features")
                .add("fast");
        lockedApp("widgets = '1'\nwidth = '0.2'\nzipper = '1'\npacker = '1'\nfancy = '1'\nracer = '1'\nouter = '1'\n");
        registry.publish("width", "0.2.2");
        registry.publish("zlib-sys", "2.0.0").put("links", "z");
        registry.publish("zipper", "2.0.0", "zlib-sys ^2");
        registry.publish("fancy", "1.1.0");
        registry.publish("inner", "1.1.0").put("yanked", true);
        registry.publish("outer", "1.1.0", "inner ^1.1");
        registry.publish("outer", "1.2.0", "missing ^1");
        registry.publish("outer", "1.3.0", "outer-two ^1");
        registry.publish("outer-two", "1.0.0", "outer ^1.3");
        ProjectUnderTest app = app();

        assertThat(app.update().conflicts()).isEmpty();
        ResolutionConflict pinned = conflict(app.update("width 0.2.2"));
        assertThat(pinned.cause()).isEqualTo("screen 0.29.0 needs width =0.2.0");
        assertThat(pinned.suspects()).containsExactlyInAnyOrder("screen", "widgets", "width");
        assertThat(pinned.constraint()).extracting(VersionConstraint::range).isEqualTo("=0.2.0");
        ResolutionConflict links = conflict(app.update("zipper 2.0.0"));
        assertThat(links.cause())
                .contains("zipper 2.0.0 needs zlib-sys ^2", "packer 1.0.0 needs zlib-sys ^1")
                .endsWith("only one crate may link to z");
        assertThat(links.suspects()).contains("zipper", "packer");
        ResolutionConflict feature = conflict(app.update("fancy 1.1.0"));
        assertThat(feature.cause()).startsWith("racer 1.0.0 needs the feature \"fast\" of fancy");
        assertThat(feature.suspects()).contains("fancy", "racer");
        assertThat(conflict(app.update("outer 1.1.0")).cause())
                .isEqualTo("outer 1.1.0 needs inner ^1.1, which is yanked");
        assertThat(conflict(app.update("outer 1.2.0")).cause())
                .isEqualTo("outer 1.2.0 needs missing, which is not in the registry");
        assertThat(conflict(app.update("outer 1.3.0")).cause())
                .contains("cyclic")
                .doesNotContain("=1.3.0");

        registry.requireToken("secret");
        assertThatThrownBy(() -> app.update("width 0.2.2")).hasMessageContaining("cargo update failed");
    }

    @Test
    void aProjectWithNoLockfileIsCheckedAndGetsNone() {
        registry.publish("inner", "1.1.0");
        registry.publish("strict", "1.0.0", "inner =1.0.0");
        crate(".", "app", "[dependencies]\ninner = '1.0'\nstrict = '1'\n");

        assertThat(app().update()).isEqualTo(Resolution.NOTHING);
        assertThat(conflict(app().update("inner 1.1.0")).cause())
                .contains("strict 1.0.0 needs inner =1.0.0", "app needs inner ^1.1");
    }

    @Test
    void aRefreshStepsBackFromWhatIsTooYoungEvenAmongCratesThatPinEachOther() {
        registry.publish("bind", "0.2.0");
        registry.publish("bind-web", "0.3.0", "bind =0.2.0");
        registry.publish("bind-async", "0.4.0", "bind =0.2.0");
        registry.publish("windows", "0.1.0");
        registry.publish("frame", "1.0.0", "bind-web ^0.3", "bind-async ^0.4", "windows >=0.1, <0.4");
        lockedApp("frame = '1'\nouter = '1'\n");
        registry.publish("bind", "0.2.1");
        registry.publish("bind-web", "0.3.1", "bind =0.2.1");
        registry.publish("bind-async", "0.4.1", "bind =0.2.1");
        registry.publish("windows", "0.2.0");
        registry.publish("inner", "1.1.0");
        publishYoung("inner", "1.2.0");
        publishYoung("bind", "0.2.2");
        publishYoung("bind-web", "0.3.2", "bind =0.2.2");
        publishYoung("bind-async", "0.4.2", "bind =0.2.2");
        publishYoung("windows", "0.3.0");
        registry.publish("outer", "2.0.0", "inner ^1.2");

        ResolutionConflict young = conflict(app().resolve(Goal.UPDATE, List.of(), CUT_OFF, "outer 2.0.0"));
        assertThat(young.cause()).isEqualTo("it brings in inner 1.2.0, which is within the minimum age");
        assertThat(young.suspects()).containsExactly("outer");
        assertThat(installed(app().resolve(Goal.UPDATE, List.of("inner"), CUT_OFF)))
                .contains("inner 1.1.0", "bind 0.2.0", "windows 0.1.0");
        assertThat(installed(app().resolve(Goal.REFRESH, List.of(), CUT_OFF)))
                .containsExactly(
                        "bind 0.2.1",
                        "bind-async 0.4.1",
                        "bind-web 0.3.1",
                        "frame 1.0.0",
                        "inner 1.1.0",
                        "outer 1.0.0",
                        "windows 0.2.0");
    }

    @Test
    void theGraphLeadsToATransitiveCrateAndACrateCanGoDown() {
        registry.publish("tests", "1.0.0");
        registry.publish("tests", "1.1.0");
        lockedApp("outer = '1.0'\n[dev-dependencies]\ntests = '1'\n");
        registry.publish("inner", "1.1.0");
        ProjectUnderTest app = app();
        LockedPackage outer = new LockedPackage("outer", "1.0.0");
        LockedPackage inner = new LockedPackage("inner", "1.0.0");

        assertThat(app.project().graph(sandbox.context()))
                .contains(new LockGraph(
                        List.of(
                                new LockGraph.Direct("Cargo.toml", outer, "1.0", false),
                                new LockGraph.Direct("Cargo.toml", new LockedPackage("tests", "1.1.0"), "1", true)),
                        List.of(new LockGraph.Edge(outer, inner, null))));
        assertThat(app.registry()
                        .listTransitive(sandbox.context(), inner)
                        .orElseThrow()
                        .versions())
                .contains(app.version("1.1.0"));
        assertThat(held(core().update(COMPATIBLE.names("inner")))).isEmpty();
        assertThat(installed(app.update("tests 1.0.0"))).containsExactly("inner 1.0.0", "outer 1.0.0", "tests 1.0.0");
    }
}
