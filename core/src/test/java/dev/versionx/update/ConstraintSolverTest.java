package dev.versionx.update;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.error.ErrorCode;
import dev.versionx.plan.HeldBack.Reason;
import dev.versionx.plan.Plan;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the registry's peer ranges and source repositories decide. The projects have no lockfile. */
class ConstraintSolverTest extends UpdateCase {
    @BeforeEach
    void planFromTheRegistryAlone() {
        sandbox.withoutPackageManagers();
    }

    private static final String REACT = "'repository': 'github:example/react'";

    @Test
    void aPackageStopsAtItsPeersCeilingAndTheRestMove() {
        publish("typescript", "", "5.3.3", "5.4.5", "5.5.0", "5.9.0");
        publish("compiler", "'peerDependencies': {'typescript': '<5.4'}", "17.0.0");
        publish("compiler", "'peerDependencies': {'typescript': '<5.5'}", "17.1.0");
        publish("ms", "", "2.0.0", "2.1.3");
        dependOn("'typescript': '5.3.3', 'compiler': '17.0.0', 'ms': '2.0.0'");
        Plan plan = core().update(PLAN);
        assertThat(moves(plan)).containsExactly("typescript 5.4.5", "compiler 17.1.0", "ms 2.1.3");
        assertThat(held(plan, Reason.RESOLVER))
                .containsExactly("typescript stops at 5.4.5: compiler 17.1.0 needs <5.5");
        assertThat(core().outdated(PLAN).dependencies().get(0).wanted()).isEqualTo("5.4.5");
    }

    @Test
    void whatNeedsTheCappedVersionStepsBackWithIt() {
        publish("eslint", "", "7.0.0", "8.0.0", "8.5.0", "9.0.0");
        publish("config", "'peerDependencies': {'eslint': '^7 || ^8'}", "1.0.0");
        publish("plugin", "'peerDependencies': {'eslint': '>=7'}", "1.0.0", "2.0.0");
        IntStream.range(0, 30)
                .forEach(minor -> publish("plugin", "'peerDependencies': {'eslint': '>=9'}", "3." + minor + ".0"));
        dependOn("'eslint': '7.0.0', 'config': '1.0.0', 'plugin': '1.0.0'");
        Plan plan = core().update(LATEST);
        assertThat(moves(plan)).containsExactly("eslint 8.5.0", "plugin 2.0.0");
        assertThat(held(plan, Reason.RESOLVER))
                .containsExactly(
                        "eslint stops at 8.5.0: config 1.0.0 needs ^7 || ^8",
                        "plugin stops at 2.0.0: plugin 3.0.0 needs eslint >=9, which stays at 8.5.0");
    }

    @Test
    void aCapGoesWithTheVersionThatSetIt() {
        publish("host", "", "1.0.0", "1.1.0", "1.2.0");
        publish("other", "", "1.0.0", "2.0.0");
        publish("plugin", "", "1.0.0");
        publish("plugin", "'peerDependencies': {'host': '<1.2', 'other': '^2'}", "1.1.0");
        dependOn("'host': '1.0.0', 'other': '1.0.0', 'plugin': '1.0.0'");
        assertThat(moves(core().update(PLAN))).containsExactly("host 1.2.0");
    }

    @Test
    void peersThatWereAtOddsBeforeHoldNothingBack() {
        publish("host", "", "1.0.0", "2.0.0", "2.1.0");
        publish("plugin", "'peerDependencies': {'host': '^1'}", "1.0.0", "1.1.0");
        dependOn("'host': '2.0.0', 'plugin': '1.0.0'");
        assertThat(core().outdated(PLAN).dependencies())
                .extracting(Outdated.Row::wanted)
                .containsExactly("2.1.0", "1.1.0");
    }

    private void publishReact() {
        for (String version : List.of("16.0.0", "17.0.0", "17.0.2", "18.0.0", "18.3.0", "19.0.0")) {
            publish("react", REACT, version);
            publish("react-dom", REACT + ", 'peerDependencies': {'react': '^" + version + "'}", version);
        }
        publish("testing", "'peerDependencies': {'react': '<18'}", "12.0.0", "12.1.0");
        publish("testing", "'peerDependencies': {'react': '^18'}", "13.0.0", "13.4.0", "14.0.0");
        publish("ms", "", "2.0.0", "2.1.3");
        dependOn("'react': '17.0.0', 'react-dom': '17.0.0', 'testing': '12.0.0', 'ms': '2.0.0'");
    }

    @Test
    void aNamedPackageBringsItsCompanionsNoFurtherThanTheyMustGo() {
        publishReact();
        Plan plan = core().update(PLAN.names("react@18"));
        assertThat(moves(plan)).containsExactly("react 18.3.0", "react-dom 18.3.0", "testing 13.0.0");
        assertThat(plan.notes())
                .contains(
                        "react-dom moves to 18.3.0 as a companion: it is released together with react 18.3.0.",
                        "testing moves to 13.0.0 as a companion: testing 12.0.0 needs react <18.");
        assertThat(moves(core().update(PLAN.names("react")))).containsExactly("react 17.0.2", "react-dom 17.0.2");
        assertThat(moves(core().update(PLAN.names("testing@14"))))
                .containsExactlyInAnyOrder("testing 14.0.0", "react 18.0.0", "react-dom 18.0.0");
        assertThat(moves(core().update(PLAN.names("react@16").downgrade())))
                .containsExactly("react 16.0.0", "react-dom 16.0.0");
    }

    @Test
    void companionsComeOnlyAsFarAsTheNamedPackageGets() {
        publishReact();
        Plan plan = core().update(LATEST.names("react"));
        assertThat(moves(plan)).containsExactly("react 18.3.0", "react-dom 18.3.0", "testing 13.0.0");
        assertThat(held(plan, Reason.RESOLVER)).containsExactly("react stops at 18.3.0: testing 13.0.0 needs ^18");
    }

    @Test
    void aNamedPackageThatCannotMoveIsAnError() {
        publishReact();
        sandbox.write("versionx.toml", "[update.limits]\ntesting = 'compatible'\n");
        assertFails(
                ErrorCode.TOOL_FAILED,
                () -> core().update(PLAN.names("react@18")),
                "react@18 cannot move",
                "testing 12.0.0 needs <18");
    }

    @Test
    void packagesOfOneRepositoryAndVersionWaitForEachOther() {
        publish("core", REACT, "1.0.0", "1.1.0", "1.2.0", "1.3.0");
        publish("cli", REACT, "1.0.0", "1.1.0");
        registry.publish("cli", "1.2.0", "{\"repository\": \"github:example/react\"}", Instant.now());
        publish("stranger", "'repository': 'github:example/other'", "1.0.0", "1.1.0", "1.4.0");
        dependOn("'core': '1.0.0', 'cli': '1.0.0', 'stranger': '1.0.0'");
        sandbox.write("versionx.toml", "[update.limits]\ncore = '<1.3'\n");
        Plan plan = core().update(PLAN);
        assertThat(moves(plan)).containsExactly("core 1.1.0", "cli 1.1.0", "stranger 1.4.0");
        assertThat(held(plan, Reason.GROUP))
                .containsExactly("core stops at 1.1.0: it is released together with cli, which stays at 1.1.0");
    }

    @Test
    void entriesOfACatalogStayEqualWhereAnyOnePackageUsesBoth() {
        publish("core", REACT, "1.0.0", "1.1.0", "1.2.0");
        publish("cli", REACT, "1.0.0", "1.1.0", "1.2.0");
        sandbox.write("pnpm-workspace.yaml", "packages: ['p/*']\ncatalog: {core: 1.0.0, cli: 1.0.0}\n")
                .write("package.json", "{}")
                .write("p/a/package.json", "{\"dependencies\": {\"core\": \"catalog:\"}}")
                .write("p/b/package.json", "{\"dependencies\": {\"core\": \"catalog:\", \"cli\": \"catalog:\"}}")
                .write("versionx.toml", "[update.limits]\ncore = '<1.2'\n");
        assertThat(core().outdated(PLAN).dependencies())
                .extracting(row -> row.name() + " " + row.wanted())
                .containsOnly("core 1.1.0", "cli 1.1.0");
    }

    @Test
    void aPartnerThatIsNotPublishedYetIsWaitedForButOneWithItsOwnNumbersIsNot() {
        publish("core", REACT, "1.0.0", "1.1.0", "1.2.0");
        publish("cli", REACT, "1.0.0", "1.1.0");
        publish("icons", REACT, "1.0.0", "1.0.1");
        dependOn("'core': '1.0.0', 'cli': '1.0.0'");
        assertThat(moves(core().update(PLAN))).containsExactly("core 1.1.0", "cli 1.1.0");
        dependOn("'core': '1.0.0', 'icons': '1.0.0'");
        assertThat(moves(core().update(PLAN))).containsExactly("core 1.2.0", "icons 1.0.1");
    }
}
