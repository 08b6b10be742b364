package dev.versionx.conformance.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.ReleaseOptions;
import dev.versionx.conformance.Distribution;
import dev.versionx.conformance.mcp.McpClient;
import dev.versionx.conformance.mcp.ToolResult;
import dev.versionx.host.Context;
import dev.versionx.plan.Plan;
import dev.versionx.testing.Installs;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The program is killed in a release's git hook, and things change before the next command. */
class AfterCrashIT {
    private Sandbox sandbox;
    private Plan plan;

    @BeforeEach
    void planARelease(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary)
                .write("../home/.gitconfig", "[user]\nname = Test\nemail = test@example.invalid\n")
                .write("package.json", "{\"name\": \"app\", \"version\": \"1.0.0\"}\n");
        sh("""
                git init -q -b main; git add -A; git commit -qm 'chore: start'; git tag v1.0.0
                echo 1 > src.js; git add -A; git commit -qm 'feat: more'
                """);
        plan = Core.open(sandbox.context()).release(ReleaseOptions.planOnly());
    }

    private String sh(String script) {
        return sandbox.run("sh", "-ec", script).strip();
    }

    private void crashIn(String hook) {
        Installs.program(sandbox.root().resolve(".git/hooks/" + hook), "rm -f \"$0\"; kill -9 $(cat ~/pid); exit 1");
        sandbox.env().put("VERSIONX_NO_DAEMON", "1");
        Distribution.Result result = new Distribution(sandbox)
                .shell("(echo $BASHPID > ~/pid; exec versionx apply "
                        + plan.id().hex() + ")");
        assertThat(result.status()).as(result.stderr()).isEqualTo(128 + 9);
    }

    /** Gives what it warns of. */
    private static String status(Context context) {
        StringBuilder heard = new StringBuilder();
        Core.open(context.withProgress(heard::append)).status();
        return heard.toString();
    }

    private List<Object> everything() {
        return List.of(sh("git show-ref; git status --porcelain"), sandbox.files());
    }

    private void assertRecoveryKeepsEverythingAndTheReleaseCanBeFinished(String reason, String release) {
        List<Object> before = everything();
        assertThat(status(sandbox.context()))
                .contains(
                        "not rolled back", reason, "versionx apply " + plan.id().abbreviated());
        assertThat(everything()).isEqualTo(before);
        Core.open(sandbox.context()).apply(plan);
        assertThat(sh("git rev-parse 'v1.1.0^{commit}'")).isEqualTo(sh("git rev-parse " + release));
    }

    @Test
    void filesThatTheUserHasCommittedByHandBecomeTheRelease() {
        crashIn("pre-commit");
        sh("git commit -qm 'my own commit'");
        assertRecoveryKeepsEverythingAndTheReleaseCanBeFinished("committed to main", "HEAD");
    }

    @Test
    void aReleaseCommitUnderLaterWorkKeepsItsFiles() {
        crashIn("post-commit");
        sh("echo 2 > src.js; git commit -qam 'fix: later work'");
        assertRecoveryKeepsEverythingAndTheReleaseCanBeFinished("later commits", "HEAD^");
    }

    @Test
    void aReleaseThatTheUserHasTaggedAndPushedCountsAsApplied() {
        crashIn("post-commit");
        sh("""
                git init -q --bare ../origin.git; git remote add origin ../origin.git
                git tag v1.1.0; git push -qu --tags origin main
                """);
        List<Object> before = everything();
        assertThat(status(sandbox.context())).contains("not rolled back", "counts as applied");
        assertThat(everything()).isEqualTo(before);
    }

    @Test
    void aCopyAndAnotherDataDirectoryAreWarnedAndAMovedCheckoutIsRecovered() {
        crashIn("pre-commit");
        sh("cp -a . ../copy");
        assertThat(status(sandbox.context().withCwd(sandbox.root().resolveSibling("copy"))))
                .contains("cut short", "cannot be recovered from here");

        Context first = sandbox.context();
        sandbox.env().put("VERSIONX_DATA_DIR", sandbox.home().resolve("other").toString());
        assertThat(status(sandbox.context()))
                .contains("cut short", first.directories().data().toString());
        assertThat(Core.open(sandbox.context()).status().problems())
                .anyMatch(problem -> problem.code().equals("apply_partial"));
        sandbox.env().remove("VERSIONX_DATA_DIR");

        sh("mv ../project ../moved; mkdir ../project");
        Context moved = sandbox.context().withCwd(sandbox.root().resolveSibling("moved"));
        assertThat(status(moved)).contains("rolled back");
        assertThat(sh("git -C ../moved status --porcelain")).isEmpty();
        assertThat(status(moved)).doesNotContain("cut short");
    }

    @Test
    void aReadOnlyServerReportsThePendingRecoveryAndDoesNotRunIt() {
        List<Object> clean = everything();
        crashIn("post-commit");
        List<Object> crashed = everything();
        try (McpClient client = McpClient.stdio(new Distribution(sandbox), "--read-only")) {
            ToolResult status = client.call("status");
            assertThat(status.ok().at("/problems/0/message").asString()).contains("recovery is pending");
            assertThat(status.ok().at("/problems/0/hint").asString()).contains("versionx status");
            client.call("release_plan");
        }
        assertThat(everything()).isEqualTo(crashed).isNotEqualTo(clean);
        assertThat(status(sandbox.context())).contains("rolled back");
        assertThat(everything()).isEqualTo(clean);
    }
}
