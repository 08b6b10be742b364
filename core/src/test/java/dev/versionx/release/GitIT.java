package dev.versionx.release;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.versionx.PlanOptions;
import dev.versionx.apply.Outcome;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.testing.Forgery;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Commits, tags, pushes and their undo, with real git and a bare remote. */
class GitIT extends ReleaseCase {
    private Path origin;

    @BeforeEach
    void feature() {
        single();
        change(".", "feat: $(touch x) <b>more</b>");
        origin = remote();
    }

    private String remoteRefs() {
        return git("ls-remote", "origin");
    }

    @Test
    void aReleaseIsOneCommitAndAnAnnotatedTagPushedTogether() {
        List<Object> before = everything();
        Plan plan = core().release(PLAN.push());
        assertThat(everything()).isEqualTo(before);
        core().apply(plan);
        assertThat(git("log", "-1", "--format=%an %s", "--name-only"))
                .isEqualTo("Ada chore(release): app@1.1.0\n\nCHANGELOG.md\npackage.json");
        assertThat(git("cat-file", "tag", "v1.1.0")).contains("tagger Ada", "### Features", "$(touch x) \\<b\\>more");
        assertThat(remoteRefs())
                .contains(
                        git("rev-parse", "HEAD") + "\trefs/heads/main",
                        git("rev-parse", "HEAD") + "\trefs/tags/v1.1.0^{}");
        assertThat(core().apply(plan).status()).isEqualTo(Outcome.Status.ALREADY_APPLIED);
        assertThat(core().release(PLAN.push()).steps()).isEmpty();
    }

    @Test
    void theUsersSigningHolds() {
        sandbox.needs("ssh-keygen");
        String key = sandbox.home().resolve("key").toString();
        sandbox.run("ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", key);
        Map.of("gpg.format", "ssh", "user.signingKey", key, "commit.gpgSign", "true", "tag.forceSignAnnotated", "true")
                .forEach((name, value) -> git("config", name, value));
        core().release(APPLY);
        assertThat(List.of(git("cat-file", "commit", "HEAD"), git("cat-file", "tag", "v1.1.0")))
                .allMatch(object -> object.contains("SSH SIGNATURE"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            echo x >> package.json; echo '{"name": "app", "version": "1.0.0"} ' > package.json | git stash
            git checkout -q --detach | git switch
            git config --global --remove-section user | git config user.name
            git tag v1.1.0 HEAD~ | git tag -d v1.1.0
            git tag -d v1.0.0 | git fetch --tags origin
            git commit -q --allow-empty -m x; git push -q; git reset -q --hard HEAD~ | git pull --rebase origin main
            git rev-parse HEAD > .git/shallow | git fetch --unshallow --tags
            """)
    void anUnfitRepositoryStopsThePlanWithTheCommandThatMendsIt(String script, String hint) {
        sandbox.run("sh", "-c", script);
        assertFails(ErrorCode.GIT, () -> core().release(PLAN), hint);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            project/.git/hooks/pre-commit | echo no way; exit 1 | no way
            project/.git/hooks/commit-msg | exit 1 | did not make the commit
            project/.git/hooks/pre-push | exit 1 | push to origin failed
            origin.git/hooks/update | test $1 = refs/heads/main | push to origin failed
            """)
    void aRefusalLeavesNothingBehind(String hook, String script, String words) {
        hook(origin.resolveSibling(hook), script);
        List<Object> before = List.of(everything(), remoteRefs());
        assertFails(ErrorCode.GIT, () -> core().release(APPLY.push()), words, "rolled back");
        assertThat(List.of(everything(), remoteRefs())).isEqualTo(before);
    }

    @Test
    void whenSomeoneElsePushesFirstNoTagLands() {
        Plan plan = core().release(PLAN.push());
        git(
                "--git-dir",
                origin.toString(),
                "update-ref",
                "refs/heads/main",
                git("--git-dir", origin.toString(), "commit-tree", "-p", "main", "-m", "other", "main^{tree}"));
        List<Object> before = List.of(everything(), remoteRefs());
        assertFails(ErrorCode.GIT, () -> core().apply(plan), "git pull --rebase");
        assertThat(List.of(everything(), remoteRefs())).isEqualTo(before);
    }

    @Test
    void aPushThatLandedAlthoughGitFailedIsResumedAndNotRolledBack() {
        hook(sandbox.root().resolve(".git/hooks/pre-push"), "git push -q --no-verify --tags origin main; exit 1");
        Plan plan = core().release(PLAN.push());
        assertFails(ErrorCode.APPLY_PARTIAL, () -> core().apply(plan), "Remaining: the push");
        hook(sandbox.root().resolve(".git/hooks/pre-push"), "");
        assertThat(core().apply(plan).status()).isEqualTo(Outcome.Status.APPLIED);
        assertThat(remoteRefs()).contains(git("rev-parse", "HEAD") + "\trefs/tags/v1.1.0^{}");
    }

    @Test
    void aPushThatIsInterruptedMayYetLandAndSoIsResumedAndNotRolledBack() {
        hook(sandbox.root().resolve(".git/hooks/pre-push"), "rm $0; kill $PPID");
        Plan plan = core().release(PLAN.push());
        assertFails(ErrorCode.APPLY_PARTIAL, () -> core().apply(plan), "Remaining: the push");
        assertFails(ErrorCode.APPLY_PARTIAL, () -> core().undo(null, PlanOptions.planOnly()), "may yet land");
        assertThat(core().apply(plan).status()).isEqualTo(Outcome.Status.APPLIED);
        assertThat(remoteRefs()).contains(git("rev-parse", "HEAD") + "\trefs/tags/v1.1.0^{}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--no-ff", "--squash"})
    void aLaterPlanTagsWhatAPullRequestMerged(String how) {
        git("switch", "-q", "-c", "next");
        core().release(APPLY.withoutTags());
        assertThat(core().release(PLAN.withoutTags()).steps()).isEmpty();
        git("switch", "-q", "main");
        git("merge", "-q", "--no-commit", how, "next");
        git("commit", "-q", "-m", "Merge the release");
        String merged = git("rev-parse", "HEAD");
        change("docs", "docs: later");
        Plan plan = core().release(APPLY.push());
        assertThat(plan.steps())
                .extracting(Step::description)
                .containsExactly("Tag v1.1.0", "Push main and 1 tag to origin");
        assertThat(remoteRefs()).contains(merged + "\trefs/tags/v1.1.0^{}");
        assertThat(core().apply(plan).status()).isEqualTo(Outcome.Status.ALREADY_APPLIED);
        assertNothingToRelease();
    }

    @Test
    void aReleaseThatWasNotPushedCanBePushedLater() {
        core().release(APPLY);
        assertThat(core().release(APPLY.push()).steps()).hasSize(1);
        assertThat(remoteRefs()).contains("refs/tags/v1.1.0");
    }

    @Test
    void undoRemovesAnUnpushedRelease() {
        List<Object> before = everything();
        core().release(APPLY);
        core().undo(null, PlanOptions.apply());
        assertThat(everything()).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void undoRevertsAPushedReleaseWhoseVersionIsThenSpent(boolean byHand) {
        String tree = git("rev-parse", "HEAD^{tree}");
        core().release(byHand ? APPLY : APPLY.push());
        git("push", "-q", "--tags", "origin", "main");
        assertThat(core().undo(null, PlanOptions.apply()).notes()).anyMatch(note -> note.contains("tags stay"));
        assertThat(git("log", "-1", "--format=%T %s", "origin/main"))
                .isEqualTo(tree + " Revert \"chore(release): app@1.1.0\"");
        assertNothingToRelease();
        change(".", "fix: again");
        assertThat(versions(APPLY)).containsExactly("app 1.1.1");
    }

    @ParameterizedTest
    @CsvSource({
        "0, to, 1.1.0\"",
        "1, file, src/main.js",
        "3, name, --force",
        "3, commit, --all",
        "4, branch, other",
        "4, remote, ../elsewhere.git"
    })
    void aStepThatNoPlannerWouldMakeChangesNothing(int step, String field, String value) {
        Plan forged = Forgery.of(
                core().release(PLAN.push()), json -> Forgery.step(json, step).put(field, value));
        List<Object> before = everything();
        assertThatThrownBy(() -> core().apply(forged))
                .isInstanceOf(VersionxException.class)
                .hasMessageNotContaining("rolled back");
        assertThat(everything()).isEqualTo(before);
    }
}
