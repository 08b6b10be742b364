package dev.versionx.runtime;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.PlanOptions;
import dev.versionx.SyncOptions;
import dev.versionx.UpdateOptions;
import dev.versionx.error.ErrorCode;
import dev.versionx.plan.Plan;
import dev.versionx.runtime.install.Coverage;
import dev.versionx.testing.Forgery;
import dev.versionx.testing.Mirror;
import dev.versionx.workspace.Status;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class LockTest extends RuntimeCase {
    @BeforeEach
    void lock() {
        mirror.node("22.1.0", "");
        box.write(".nvmrc", "22\n");
        install();
        mirror.node("22.2.0", "").node("23.0.0", "");
    }

    private void anotherMachine() {
        box.env()
                .putAll(Map.of(
                        "VERSIONX_DATA_DIR", box.home() + "/data2", "VERSIONX_CACHE_DIR", box.home() + "/cache2"));
        mirror.server().requests().clear();
    }

    @Test
    void itHasTheVendorsAddressForEachPlatformAndALockedInstallAsksForNoIndex() {
        assertThat(box.read("versionx.lock"))
                .contains(
                        "https://nodejs.org/dist/v22.1.0/node-v22.1.0-linux-x64.tar.gz",
                        "node-v22.1.0-darwin-arm64.tar.gz\", sha256 = \"" + "a".repeat(64))
                .doesNotContain("127.0.0.1");
        anotherMachine();
        assertThat(install().steps()).hasSize(1);
        assertThat(mirror.paths()).containsExactly(Mirror.nodeArchive("22.1.0"));
        assertThat(install().steps()).isEmpty();
    }

    @Test
    void theLockedVersionStaysActiveUntilAnUpgrade() {
        install("node@22.2.0");
        assertThat(run("node")).isEqualTo("v22.1.0");
        assertThat(core().outdated(UpdateOptions.planOnly().names("node")).runtimes())
                .containsExactly(new Coverage.Behind("node", "22", ".nvmrc", "22.1.0", "22.2.0", "23.0.0"));
        runtimes().upgrade(List.of(), PlanOptions.apply());
        assertThat(run("node")).isEqualTo("v22.2.0");
        assertThat(core().status().runtimes())
                .containsExactly(new Status.Pinned("node", "22", "22.2.0", true, ".nvmrc"));
    }

    @Test
    void aSyncInstallsWhatIsLockedAndAFrozenOneRefusesAChangedPin() {
        anotherMachine();
        assertThat(core().sync(SyncOptions.apply().frozen()).summary()).isEqualTo("Install 1 runtime");
        assertThat(run("node")).isEqualTo("v22.1.0");
        box.write(".nvmrc", "23\n");
        assertFails(
                ErrorCode.PREREQUISITES_CHANGED,
                () -> core().sync(SyncOptions.apply().frozen()),
                "versionx.lock");
        core().sync(SyncOptions.apply());
        assertThat(box.read("versionx.lock")).contains("23.0.0").doesNotContain("22.1.0");
    }

    @Test
    void anAddressThatIsNotTheVendorsNeedsTrust() {
        box.write(
                "versionx.lock",
                box.read("versionx.lock")
                        .replace("https://nodejs.org/dist", mirror.server().url() + "/node"));
        anotherMachine();
        assertFails(ErrorCode.CONFIG_UNTRUSTED, this::install, "the address of node 22.1.0");
        core().trust();
        install();
        assertThat(folder("node")).containsExactly("22.1.0");
    }

    @Test
    void aRepositorysMirrorNeedsTrustAndItsPasswordStaysOutOfPlans() {
        String address = mirror.server().url().replace("//", "//me:hunter2@") + "/node";
        box.env().remove("VERSIONX_NODE_MIRROR");
        // Should the mirror be passed over, the proxy keeps the request on loopback.
        box.env().put("https_proxy", mirror.server().url());
        box.write("versionx.toml", "[mirrors]\nnode = '" + address + "'\n");
        assertFails(ErrorCode.CONFIG_UNTRUSTED, () -> install("node@23"), "mirrors.node");
        core().trust();
        assertThat(install("node@23").toJson() + core().config()).doesNotContain("hunter2");
        assertThat(mirror.server().requests())
                .last()
                .matches(seen -> seen.headers().containsKey("authorization"));
    }

    @Test
    void aForgedPlanCannotNameAnotherAddressOrDirectory() {
        Plan plan = planInstall("node@23");
        assertFails(
                ErrorCode.PLAN_INVALID,
                () -> core().apply(Forgery.of(
                        plan,
                        json -> Forgery.step(json, 0).put("url", mirror.server().url() + "/x.tar.gz"))),
                "neither the vendor's");
        assertFails(
                ErrorCode.PLAN_INVALID,
                () -> core().apply(
                                Forgery.of(plan, json -> Forgery.step(json, 0).put("version", "../23"))),
                "names no version");
        assertFails(
                ErrorCode.PLAN_INVALID,
                () -> core().apply(
                                Forgery.of(plan, json -> Forgery.step(json, 0).remove("sha256"))),
                "no address and SHA-256");
    }
}
