package dev.versionx.conformance.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution.Result;
import dev.versionx.json.Json;
import dev.versionx.plan.Plan;
import dev.versionx.testing.Forgery;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.node.ObjectNode;

/** Each refusal has its code and exit status, and leaves every byte as it was. */
class BadInputIT extends WorkspaceFixture {
    @Test
    void aDamagedOrExpiredPlanIsRefused() {
        String plan = sandbox.read(workspace.savePlan("plan.json", "update"));
        assertRefused(apply(plan.replace("^1.3.0", "^1.4.0")), 1, "plan_invalid", "does not match its id");
        assertRefused(apply(plan.substring(0, plan.length() / 2)), 1, "plan_invalid", "line");
        assertRefused(apply(forged(plan, wire -> wire.put("format", 2))), 1, "plan_invalid", "format is 2");
        assertRefused(
                apply(forged(plan, wire -> Forgery.step(wire, 0).put("type", "run_command"))),
                1,
                "plan_invalid",
                "run_command");
        assertRefused(
                apply(forged(plan, wire -> wire.put("created_at", "2020-01-01T00:00:00Z"))),
                5,
                "plan_expired",
                "2020-01-01T01:00:00Z");
        assertRefused(
                versionx.shell("head -c 70000000 /dev/zero >~/big && versionx apply ~/big --json"),
                1,
                "too_large",
                "32 MiB");
    }

    @Test
    void aStalePlanNamesWhatChanged() {
        String plan = sandbox.read(workspace.savePlan("plan.json", "update"));
        sandbox.write("package-lock.json", sandbox.read("package-lock.json") + "\n");
        Map<String, String> edited = sandbox.files();
        assertError(apply(plan), 5, "prerequisites_changed", "differ: package-lock.json");
        assertThat(sandbox.files()).isEqualTo(edited);

        sandbox.run("git", "checkout", ".");
        sandbox.commit();
        assertRefused(apply(plan), 5, "prerequisites_changed", "differ: HEAD");
    }

    @Test
    void aPlanForAnotherProjectIsRefused() {
        sandbox.write("../home/other/package.json", "{\"dependencies\": {\"left\": \"^1.0.0\"}}\n");
        String foreign =
                versionx.run("update", "--plan", "--cwd", "../home/other").ok().stdout();
        assertRefused(apply(foreign), 5, "prerequisites_changed", "package.json");
    }

    @Test
    void aPlanWithAValidIdCannotWriteOutsideTheWorkspaceOrInGit() {
        String plan = sandbox.read(workspace.savePlan("plan.json", "update", "right"));
        String manifest = sandbox.read("packages/b/package.json");
        sandbox.write("../home/package.json", manifest).write(".git/package.json", manifest);
        sandbox.run("ln", "-s", "../home", "outside");
        sandbox.run("ln", "-s", ".git", "inside");
        Map<String, String> before = sandbox.files();

        for (String path : List.of(
                "../home/package.json",
                sandbox.home() + "/package.json",
                "outside/package.json",
                ".git/package.json",
                "inside/package.json")) {
            ObjectNode moved = (ObjectNode) Json.parse(plan.replace("packages/b/package.json", path));
            assertError(
                    apply(forged(plan, wire -> wire.setAll(moved))),
                    1,
                    "plan_invalid",
                    Path.of(path).getName(0).toString());
            assertThat(sandbox.read(path)).isEqualTo(manifest);
        }
        assertThat(sandbox.files()).isEqualTo(before);
    }

    @Test
    void aRegistryThatFailsOrHangsIsAnErrorThatNamesThePackage() {
        versionx.run("outdated").ok();
        Runnable release = workspace.registry.server().hold("/right");
        assertRefused(versionx.shell("VERSIONX_HTTP_TIMEOUT=2s versionx outdated right --json"), 4, "network", "right");
        release.run();
        workspace.registry.server().fail("/right", 500);
        assertRefused(versionx.run("update", "--json"), 4, "network", "right");
    }

    @Test
    void aMisspeltSettingIsAnErrorThatNamesItsPlace() {
        sandbox.write("../home/.config/versionx/config.toml", "[updaet]\n");
        assertRefused(versionx.run("update", "--json"), 2, "config_invalid", "config.toml:1");
    }

    private static String forged(String plan, Consumer<ObjectNode> edit) {
        return Forgery.json(Plan.fromJson(plan), edit).toString();
    }

    private Result apply(String plan) {
        sandbox.write("../home/given.json", plan);
        return versionx.run("apply", "../home/given.json", "--json");
    }

    private void assertRefused(Result result, int status, String code, String words) {
        assertError(result, status, code, words);
        workspace.assertUnchanged();
    }

    private static void assertError(Result result, int status, String code, String words) {
        assertThat(result.json().at("/error/code").asString()).as("%s", result).isEqualTo(code);
        assertThat(result.json().at("/error/message").asString()).contains(words);
        assertThat(result.json().at("/error/hint").asString()).isNotBlank();
        assertThat(result.status()).isEqualTo(status);
        assertThat(result.stderr()).isEmpty();
    }
}
