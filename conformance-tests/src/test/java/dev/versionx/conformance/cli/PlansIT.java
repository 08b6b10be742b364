package dev.versionx.conformance.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution.Result;
import dev.versionx.conformance.Distribution.Running;
import dev.versionx.json.Json;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PlansIT extends WorkspaceFixture {
    @Test
    void aPipedPlanAppliesAndUndoGivesBackEveryByte() {
        Result piped =
                versionx.shell("versionx update --plan | versionx apply -").ok();
        assertThat(piped.stdout()).startsWith("applied");
        assertThat(piped.stderr()).isEmpty();
        workspace.assertUpdated();
        sandbox.run("npm", "ci", "--dry-run");

        assertThat(versionx.shell("versionx update --plan | versionx apply - --json")
                        .ok()
                        .json()
                        .path("files")
                        .toString())
                .isEqualTo("[]");
        versionx.run("undo").ok();
        workspace.assertUnchanged();
        assertThat(versionx.run("history", "--json").ok().json().path("runs").findValuesAsString("status"))
                .containsExactly("applied", "undone");
    }

    @Test
    void aPlanAppliesFromAFileInAnyEncodingRelativeToWhereTheUserStands() {
        String plan = sandbox.read(workspace.savePlan("plan.json", "update")).replace("\n", "\r\n");
        for (Charset charset : List.of(StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE, StandardCharsets.UTF_8)) {
            sandbox.write("../home/plan.json", ("\uFEFF" + plan).getBytes(charset));
            versionx.shell("cd ~ && versionx --cwd ../project apply plan.json").ok();
            workspace.assertUpdated();
            sandbox.run("git", "checkout", ".");
        }
    }

    @Test
    void aPlanFromElsewhereIsImportedShownAndAppliedByTheStartOfItsId() {
        String file = workspace.savePlan("plan.json", "update");
        String id = Json.parse(sandbox.read(file)).path("id").asString().substring(0, 12);
        sandbox.env().put("VERSIONX_DATA_DIR", sandbox.home().resolve("another").toString());
        assertThat(versionx.run("apply", id).stderr()).startsWith("error[not_found]");

        versionx.shell("versionx plan import <(cat ~/plan.json)").ok();
        assertThat(versionx.run("plan", "list").ok().stdout()).contains(id);
        assertThat(versionx.run("plan", "show", id, "--patch").ok().stdout()).contains("^1.3.0", "integrity");
        assertThat(versionx.run("apply", id, "--json")
                        .ok()
                        .json()
                        .path("status")
                        .asString())
                .isEqualTo("applied");
        assertThat(versionx.run("apply", id, "--json")
                        .ok()
                        .json()
                        .path("status")
                        .asString())
                .isEqualTo("already_applied");
        workspace.assertUpdated();
    }

    @Test
    void aPlanBoundToTheTreeAppliesInAnotherCloneAfterAMergeThatKeepsTheFiles() {
        workspace.savePlan("plan.json", "update", "--bind", "tree");
        sandbox.commit();
        versionx.shell("git clone -q . ~/clone && VERSIONX_DATA_DIR=~/another versionx apply ~/plan.json --cwd ~/clone")
                .ok();
        assertThat(sandbox.read("../home/clone/packages/a/package.json")).contains("^1.3.0");
        workspace.assertUnchanged();
    }

    @Test
    void aSensitiveSettingStopsPlanningUntilItIsTrusted() {
        sandbox.write(".npmrc", "git=./my-git\n");
        assertThat(versionx.run("update", "--plan").status()).isEqualTo(2);
        assertThat(versionx.run("trust").ok().stdout()).contains("is trusted", "git");
        versionx.run("update", "--plan").ok();
        versionx.run("trust", "--revoke").ok();
        assertThat(versionx.run("update", "--plan").stderr()).contains("config_untrusted", "versionx trust");
    }

    @Test
    void ofTwoAppliesAtOnceOneWins() {
        List<String> plans = List.of(
                workspace.savePlan("left.json", "update", "left"), workspace.savePlan("right.json", "update", "right"));
        for (int round = 0; round < 3; round++) {
            List<Running> racing = plans.stream()
                    .map(plan -> versionx.start("--no-daemon", "apply", plan, "--json"))
                    .toList();
            List<Result> results = racing.stream().map(Running::finish).toList();

            assertThat(results).extracting(Result::status).as("%s", results).containsExactlyInAnyOrder(0, 5);
            boolean leftWon = results.get(0).status() == 0;
            assertThat(sandbox.run("git", "status", "--porcelain").lines().map(line -> line.substring(3)))
                    .containsExactlyInAnyOrderElementsOf(
                            leftWon
                                    ? List.of("package.json", "package-lock.json", "packages/a/package.json")
                                    : List.of("package-lock.json", "packages/b/package.json"));
            assertThat(sandbox.read("package-lock.json").contains("~2.0.5")).isEqualTo(!leftWon);
            sandbox.run("git", "checkout", ".");
        }
    }

    @Test
    void aReadOnlyFileStopsAnUnprivilegedUserBeforeTheFirstWrite() {
        workspace.savePlan("plan.json", "update");
        sandbox.needs("setpriv").run("chmod", "a-w", "package-lock.json");
        Map<String, String> before = sandbox.files();
        // Root may write anything, and the checkout may lie where nobody else can read.
        Result result = versionx.shell("""
                set -e
                export VERSIONX_NO_DAEMON=1
                [ "$(id -u)" = 0 ] || exec versionx apply ~/plan.json
                cp -a "$(dirname "$(command -v versionx)")/.." ~/dist
                chown -R 65534:65534 ..
                exec setpriv --reuid=65534 --regid=65534 --clear-groups ~/dist/bin/versionx apply ~/plan.json
                """);
        assertThat(result.stderr()).contains("error[io]: Cannot write package-lock.json: permission denied", "hint:");
        assertThat(result.status()).isEqualTo(4);
        assertThat(sandbox.files()).isEqualTo(before);
    }

    @Test
    void syncInstallsOnceAndFrozenFailsOnDrift() {
        versionx.run("sync").ok();
        assertThat(sandbox.read("node_modules/left/index.js")).contains("1.0.0");
        assertThat(versionx.run("sync", "--frozen", "--plan")
                        .ok()
                        .json()
                        .path("steps")
                        .toString())
                .isEqualTo("[]");

        sandbox.write(
                "packages/b/package.json",
                sandbox.read("packages/b/package.json").replace("2.0.0", "2.0.5"));
        Map<String, String> before = sandbox.files();
        Result drift = versionx.run("sync", "--frozen");
        assertThat(drift.status()).isEqualTo(5);
        assertThat(drift.stderr()).contains("package-lock.json");
        assertThat(sandbox.files()).isEqualTo(before);
    }

    @Test
    void aSecondInstallThatFailsExitsWithNineAndItsHintFinishesThePlan() {
        sandbox.write("tool/package.json", """
                {"dependencies": {"deep": "3.0.0"}, "scripts": {"postinstall": "test -f ~/mended"}}
                """);
        sandbox.run("npm", "install", "--package-lock-only", "--ignore-scripts", "--prefix", "tool");
        Result partial = versionx.run("sync");
        assertThat(partial.status()).as("%s", partial).isEqualTo(9);
        assertThat(partial.stderr())
                .containsSubsequence(
                        "error[apply_partial]",
                        "Done: versionx.lock",
                        "Remaining: the npm install of tool/package.json");

        versionx.shell("touch ~/mended && "
                        + partial.stderr().substring(partial.stderr().indexOf("versionx apply")))
                .ok();
        assertThat(sandbox.read("tool/node_modules/deep/index.js")).contains("3.0.0");
    }
}
