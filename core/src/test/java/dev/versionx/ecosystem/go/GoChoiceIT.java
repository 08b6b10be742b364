package dev.versionx.ecosystem.go;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.versionx.Core;
import dev.versionx.UpdateOptions;
import dev.versionx.config.Target;
import dev.versionx.error.ErrorCode;
import dev.versionx.plan.Plan;
import dev.versionx.testing.Sandbox;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class GoChoiceIT extends GoCase {
    @Test
    void youngRetractedExcludedMovedAndDemandingVersionsArePassedOver() {
        app("\nexclude example.test/inner v1.2.0\n", "inner v1.0.0");
        proxy.publish("inner", "v1.1.0");
        proxy.publish("inner", "v1.2.0");
        proxy.publishWith("inner", "v1.3.0", ModuleProxy.manifest("elsewhere", "1.21"));
        proxy.publishWith("inner", "v1.4.0", ModuleProxy.manifest("inner", "1.21.0"));
        proxy.publish("inner", "v1.5.0", Instant.now(), ModuleProxy.manifest("inner", "1.21"), ModuleProxy.code());
        proxy.publish("inner", "v1.6.0");
        proxy.publishWith(
                "inner",
                "v1.7.0",
                "// Deprecated: use\n// another.\n" + ModuleProxy.manifest("inner", "1.999")
                        + "retract (\n// Loses data.\n[v1.6.0, v1.7.0]\nv1.0.0\n)\n");

        Plan plan = core().update(UpdateOptions.planOnly());

        assertThat(moves(plan)).containsExactly("inner v1.1.0");
        assertThat(held(plan))
                .satisfiesExactly(
                        hold -> assertThat(hold)
                                .startsWith("inner v1.7.0 DEPRECATED")
                                .contains("retracted: Loses data."),
                        hold -> assertThat(hold).startsWith("inner v1.5.0 MIN_AGE"),
                        hold -> assertThat(hold)
                                .isEqualTo("inner v1.4.0 ENGINES needs go 1.21.0, and go.mod says go 1.21"));
        assertThat(plan.notes())
                .containsExactly(
                        "The module example.test/inner is deprecated: \"use another.\"",
                        "go.mod uses example.test/inner v1.0.0, which its publisher has withdrawn: \"retracted\"");
    }

    @Test
    void aNewerMajorPathAndAReplacedModuleAreReportedAndNeverTaken() {
        proxy.publish("lib/v2", "v2.0.0");
        proxy.publish("fork", "v1.0.0");
        app(
                "\nreplace example.test/unpublished => example.test/fork v1.0.0\n",
                "inner v1.0.0",
                "lib/v2 v2.0.0",
                "unpublished v0.0.0");
        proxy.publish("fork", "v1.1.0");
        proxy.publish("inner/v2", "v2.0.0");
        proxy.publish("inner/v3", "v3.1.0");
        proxy.publish("inner/v4", "v4.0.0-beta.1");
        proxy.publish("lib/v2", "v2.1.0");
        proxy.server.fail("/example.test/lib/v3/@v/list", 403);

        Plan plan = core().update(COMPATIBLE.to(Target.LATEST));

        assertThat(moves(plan)).containsExactly("lib/v2 v2.1.0");
        assertThat(held(plan))
                .containsExactlyInAnyOrder(
                        "inner v3.1.0 MAJOR it is the module inner/v3, so the code's import paths must change",
                        "unpublished v1.1.0 RANGE pinned by replace in go.mod");
    }

    @Test
    void incompatibleAndPseudoVersionsMoveAsGoWouldMoveThem() {
        String commit = "v0.0.0-20210101000000-abcdefabcdef";
        Instant committed = Instant.parse("2021-01-01T00:00:00Z");
        for (String name : List.of("untagged", "ahead", "behind")) {
            proxy.publish(name, commit, committed, ModuleProxy.manifest(name, "1.21"), ModuleProxy.code());
        }
        for (String old : List.of("old v2.0.0+incompatible", "old v3.0.0+incompatible", "inner v2.0.0+incompatible")) {
            String[] words = old.split(" ", -1);
            proxy.publishWith(words[0], words[1], "module example.test/" + words[0] + "\n");
        }
        app("", "untagged " + commit, "ahead " + commit, "behind " + commit, "old v2.0.0+incompatible", "inner v1.0.0");
        Instant later = Instant.parse("2022-01-01T00:00:00Z");
        proxy.publish(
                "untagged",
                "v0.0.0-20220101000000-123456123456",
                later,
                ModuleProxy.manifest("untagged", "1.21"),
                ModuleProxy.code());
        proxy.publish("behind", "v1.0.0", later, ModuleProxy.manifest("behind", "1.21"), ModuleProxy.code());
        proxy.publish("ahead", "v1.0.0");
        List<String> theirs = go(".", "list -m -u all")
                .lines()
                .filter(line -> line.endsWith("]"))
                .map(line -> line.replaceFirst("example.test/(\\S+) \\S+ \\[(.*)]", "$1 $2"))
                .toList();

        Plan plan = core().update(COMPATIBLE.to(Target.LATEST));
        core().apply(plan);

        assertThat(moves(plan)).hasSize(3).containsExactlyInAnyOrderElementsOf(theirs);
        assertThat(resolved(".")).containsAll(theirs);
    }

    @Test
    void proxiesAndTheirCredentialsComeFromGosSettingsAndStayOutOfThePlan() {
        app("", "inner v1.0.0");
        proxy.publish("inner", "v1.1.0");
        proxy.server.fail("/broken/example.test/inner/@v/list", 500);
        settings("GOPROXY=" + proxy.server.url() + "/broken," + proxy.server.url());
        assertFails(ErrorCode.NETWORK, () -> core().outdated(COMPATIBLE), "example.test/inner", "500");

        settings("GOPROXY=" + proxy.server.url() + "/empty," + proxy.server.url());
        assertThat(moves(core().update(COMPATIBLE))).containsExactly("inner v1.1.0");

        // Go sends credentials only over TLS, and says so.
        settings("GOPROXY=" + proxy.server.url().replace("//", "//me:hunter2@"));
        assertThatThrownBy(() -> core().outdated(COMPATIBLE))
                .hasMessageContaining("credentials")
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void aPrivateModuleComesFromItsRepositoryAndTheProxyNeverHearsOfIt() {
        String name = "example.test/secret.git";
        Sandbox origin = new Sandbox(sandbox.home());
        origin.write("go.mod", "module " + name + "\n")
                .write("p.go", "package p\n")
                .commit()
                .run("git", "tag", "v1.0.0");
        sandbox.write(
                "../home/.gitconfig",
                "[url \"" + origin.root().toUri() + "\"]\n" + "insteadOf = https://example.test/secret\n");
        sandbox.env().put("GIT_ALLOW_PROTOCOL", "https:file");
        settings("GOVCS=private:git\nGOPRIVATE=example.test/secret*\nGOPROXY=" + proxy.server.url());
        app("", "secret.git v1.0.0");
        origin.commit().run("git", "tag", "v1.1.0");

        core().apply(core().update(COMPATIBLE));

        assertThat(resolved(".")).containsExactly("secret.git v1.1.0");
        assertThat(proxy.server.requests()).isEmpty();
    }

    @Test
    void offlineItKnowsWhatTheModuleCacheHolds() {
        app("", "inner v1.0.0");
        proxy.publish("inner", "v1.1.0");
        core().update(COMPATIBLE);
        proxy.publish("inner", "v1.2.0");
        proxy.server.requests().clear();

        assertThat(moves(Core.open(sandbox.context().withOffline(true)).update(COMPATIBLE)))
                .containsExactly("inner v1.1.0");
        assertThat(proxy.server.requests()).isEmpty();
    }
}
