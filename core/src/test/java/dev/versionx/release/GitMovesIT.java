package dev.versionx.release;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.apply.Outcome;
import dev.versionx.error.ErrorCode;
import dev.versionx.plan.Plan;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A person or a hook uses git while a release is applied, or after it. */
class GitMovesIT extends ReleaseCase {
    private Plan plan;
    private String start;

    @BeforeEach
    void feature() {
        single();
        sandbox.write("src.js", "1\n");
        commit("feat: more");
        start = git("rev-parse", "HEAD");
        plan = core().release(PLAN);
    }

    private void once(String hook, String script) {
        hook(sandbox.root().resolve(".git/hooks/" + hook), "rm -f \"$0\"\n" + script);
    }

    /** Without git's variables, it is a person who acts while the hook waits. */
    private void during(String hook, String script) {
        once(hook, "unset GIT_INDEX_FILE GIT_REFLOG_ACTION\n" + script);
    }

    @Test
    void aCommitThatTheUserMakesWhileAHookWaitsStaysOnTheBranch() {
        during("pre-commit", "echo mine > src.js; git commit -qm 'fix: my work' src.js");
        assertFails(ErrorCode.GIT, () -> core().apply(plan), "rolled back");
        assertThat(git("log", "-1", "--format=%s %P")).isEqualTo("fix: my work " + start);
        assertThat(sandbox.read("src.js")).isEqualTo("mine\n");
        assertThat(git("status", "--porcelain")).isEmpty();
        assertThat(git("tag")).isEqualTo("v1.0.0");
    }

    @Test
    void aCommitOnTopOfTheReleaseIsKeptAndNotTagged() {
        during("post-commit", "echo mine > src.js; git commit -qam 'fix: later work'");
        core().apply(plan);
        assertThat(git("log", "-1", "--format=%s")).isEqualTo("fix: later work");
        assertThat(git("rev-parse", "v1.1.0^{commit}")).isEqualTo(git("rev-parse", "HEAD^"));
    }

    @Test
    void aTagThatTheUserPutsOnTheReleaseFirstIsKept() {
        during("post-commit", "git tag -m mine v1.1.0");
        assertThat(core().apply(plan).status()).isEqualTo(Outcome.Status.APPLIED);
        assertThat(git("tag", "--points-at", "HEAD", "--format=%(tag) %(subject)"))
                .isEqualTo("v1.1.0 mine");
    }

    @Test
    void aHookThatAltersTheCommitFailsTheReleaseAndKeepsItsEdit() {
        once("pre-commit", "echo formatted >> CHANGELOG.md; git add CHANGELOG.md");
        assertFails(ErrorCode.GIT, () -> core().apply(plan), "hook changed the content", "edited since: CHANGELOG.md");
        assertThat(git("rev-parse", "HEAD")).isEqualTo(start);
        assertThat(git("tag")).isEqualTo("v1.0.0");
        assertThat(sandbox.read("package.json")).contains("1.0.0");
        assertThat(sandbox.read("CHANGELOG.md")).endsWith("formatted\n");
    }

    @Test
    void aHookThatEditsAndRefusesKeepsItsEdit() {
        once("pre-commit", "echo formatted >> CHANGELOG.md; exit 1");
        assertFails(ErrorCode.GIT, () -> core().apply(plan), "did not make the commit", "edited since: CHANGELOG.md");
        assertThat(git("status", "--porcelain")).isEqualTo("?? CHANGELOG.md");
        assertThat(sandbox.read("CHANGELOG.md")).endsWith("formatted\n");
    }

    @Test
    void aReleaseWhoseCommitAndTagAreGoneIsNotAlreadyApplied() {
        core().apply(plan);
        git("tag", "-d", "v1.1.0");
        assertFails(ErrorCode.PREREQUISITES_CHANGED, () -> core().apply(plan), "no longer has", "v1.1.0");
        git("reset", "-q", "HEAD^");
        assertFails(ErrorCode.PREREQUISITES_CHANGED, () -> core().apply(plan), "no longer has", "commit");
        git("stash", "-q", "--include-untracked");
        assertThat(core().apply(plan).status()).isEqualTo(Outcome.Status.APPLIED);
        assertThat(git("tag", "--points-at", "HEAD")).isEqualTo("v1.1.0");
    }
}
