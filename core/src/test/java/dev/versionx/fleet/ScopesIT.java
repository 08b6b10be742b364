package dev.versionx.fleet;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.Fleet;
import dev.versionx.PlanOptions;
import dev.versionx.SyncOptions;
import dev.versionx.UpdateOptions;
import dev.versionx.across.Reports;
import dev.versionx.apply.Outcome;
import dev.versionx.error.ErrorCode;
import dev.versionx.host.Context;
import dev.versionx.plan.Plan;
import dev.versionx.policy.Decision;
import dev.versionx.policy.Verdict;
import dev.versionx.runtime.install.UseRequest;
import dev.versionx.testing.Estate;
import dev.versionx.testing.Mirror;
import dev.versionx.testing.NpmRegistry;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Syncs and runtimes across the members a and b. */
class ScopesIT {
    @AutoClose
    private final NpmRegistry registry = new NpmRegistry().publish("dep", "1.0.0");

    @AutoClose
    private Mirror mirror;

    private Estate estate;
    private Sandbox sandbox;

    @BeforeEach
    void start(@TempDir Path temporary) {
        estate = new Estate(temporary)
                .repository("a", "'dep': '^1.0.0'")
                .repository("b", "'dep': '^1.0.0'")
                .virtual("a", "b");
        sandbox = estate.sandbox();
        registry.configure(sandbox);
        mirror = new Mirror(sandbox).node("22.1.0", "");
    }

    @Test
    void aRuntimeThatSeveralMembersNeedIsLookedUpAndInstalledOnce() {
        Plan plan = estate.fleet().use(UseRequest.of("node@22"), PlanOptions.apply());

        assertThat(mirror.paths()).contains(Mirror.nodeArchive("22.1.0")).doesNotHaveDuplicates();
        assertThat(plan.notes()).contains("node 22.1.0 is installed once, for a, b.");
        assertThat(List.of("../a/versionx.lock", "../b/versionx.lock"))
                .map(sandbox::read)
                .allMatch(text -> text.contains("22.1.0"));
        assertThat(estate.fleet()
                        .install(List.of(), false, false, PlanOptions.planOnly())
                        .steps())
                .isEmpty();
        assertThat(estate.fleet()
                        .install(List.of("node"), false, true, PlanOptions.planOnly())
                        .steps())
                .hasSize(1);

        estate.core().undo(plan.id().hex(), PlanOptions.apply());
        Stream.of("a", "b").forEach(estate::assertInStep);
    }

    @Test
    void aDownloadThatFailsLeavesEveryMemberAsItWas() {
        mirror.node("24.0.0", "");
        sandbox.write("../a/.nvmrc", "22\n").write("../b/.nvmrc", "24\n");
        Plan plan = estate.fleet().install(List.of(), false, false, PlanOptions.planOnly());
        mirror.serve(Mirror.nodeArchive("24.0.0"), "damaged");

        assertFails(ErrorCode.CHECKSUM_MISMATCH, () -> estate.core().apply(plan), "Member b");

        assertThat(estate.sh("..", "ls a b")).doesNotContain("versionx.lock");
        assertThat(estate.core().runtimes().list(null).runtimes()).isEmpty();
    }

    @Test
    void aSyncWritesEveryLockfileAndOnlyAFailedInstallRunsAgain() {
        sandbox.needs("npm").write("../b/package.json", """
                {"name": "b", "dependencies": {"dep": "^1.0.0"}, "scripts": {"postinstall": "test -e ../mended"}}
                """);
        assertFails(
                ErrorCode.PREREQUISITES_CHANGED,
                () -> estate.fleet().sync(SyncOptions.planOnly().frozen()),
                "Member a",
                "Member b");
        Plan plan = estate.fleet().sync(SyncOptions.planOnly());

        assertFails(ErrorCode.APPLY_PARTIAL, () -> estate.core().apply(plan), "Member b");
        estate.sh("..", "touch mended a/node_modules/dep/untouched");
        estate.core().apply(plan);

        assertThat(plan.files())
                .containsExactly("a/package-lock.json", "a/versionx.lock", "b/package-lock.json", "b/versionx.lock");
        assertThat(sandbox.root().resolveSibling("a/node_modules/dep/untouched"))
                .exists();
        assertThat(estate.core().apply(plan).status()).isEqualTo(Outcome.Status.ALREADY_APPLIED);
        assertThat(estate.fleet().sync(SyncOptions.planOnly().frozen()).steps()).isEmpty();
    }

    @Test
    void aSiblingThatIsNotPublishedDoesNotStopAnUpdate() {
        registry.publish("dep", "1.1.0");
        estate.manifest("../b", "b", "'a': '^1.0.0', 'dep': '^1.0.0'");

        Plan plan = estate.core().fleet(Selection.of("members:b")).update(UpdateOptions.planOnly());

        assertThat(plan.files()).containsExactly("b/package.json");
        assertThat(plan.notes()).anyMatch(note -> note.contains("not published: a"));
        estate.manifest("../b", "b", "'stranger': '^1.0.0'");
        assertFails(ErrorCode.NETWORK, () -> estate.fleet().update(UpdateOptions.planOnly()), "stranger", "404");
    }

    @Test
    void thePolicyIsCheckedInEachMemberWithTheWorkspacesOwn() {
        sandbox.write(
                "versionx.policy.toml",
                "[[rule]]\nid='r'\nkind='dependencies'\ndeny=['dep']\naction='deny'\nmembers=['b']");

        Verdict verdict = estate.fleet().check();

        assertThat(verdict.decision()).isEqualTo(Decision.DENY);
        assertThat(verdict.findings()).map(Verdict.Finding::file).containsExactly("b/package.json");
    }

    @Test
    void theFleetScopeWorksOutsideAnyProject() {
        registry.publish("dep", "1.1.0");
        Core.open(sandbox.context().withCwd(sandbox.root().resolveSibling("a"))).init(PlanOptions.planOnly());
        Context home = sandbox.context().withCwd(sandbox.home());
        Fleet fleet = Fleet.ofUser(home, Selection.of("fleet"));

        assertThat(fleet.status().members()).map(Reports.Entry::name).containsExactly("a");
        Plan plan = fleet.update(UpdateOptions.planOnly());
        Core.open(home, plan).apply(plan);

        assertThat(sandbox.read("../a/package.json")).contains("^1.1.0");
    }
}
