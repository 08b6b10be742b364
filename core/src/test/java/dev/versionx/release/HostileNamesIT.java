package dev.versionx.release;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.error.ErrorCode;
import dev.versionx.fleet.MemberRemotes;
import dev.versionx.git.GitRepository;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Names and directories that a clone can bring, against the real git. Each would leave a marker if it were obeyed. */
class HostileNamesIT extends ReleaseCase {
    private Path marker() {
        return sandbox.home().resolve("ran");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--upload-pack=touch${IFS}$HOME/ran",
                "--receive-pack=touch${IFS}$HOME/ran",
                "$(touch${IFS}$HOME/ran)"
            })
    void aBranchARemoteAndATagAreOnlyNames(String name) {
        single();
        Path bare = remote();
        git("remote", "remove", "origin");
        git("config", "remote." + name + ".url", bare.toString());
        git("update-ref", "refs/tags/" + name, "HEAD");
        git("update-ref", "refs/heads/" + name, "HEAD");
        git("symbolic-ref", "HEAD", "refs/heads/" + name);
        change(".", "fix: " + name);

        core().release(APPLY.push());

        assertThat(git("--git-dir=" + bare, "rev-parse", "refs/heads/" + name))
                .isEqualTo(git("rev-parse", "v1.0.1^{commit}"));
        assertThat(marker()).doesNotExist();
    }

    @Test
    void aPackageWhoseTagWouldBeAnOptionIsNotReleased() {
        sandbox.write("package.json", "{\"private\": true, \"workspaces\": [\"p/*\"]}\n");
        npm("p/a", "--file=x", "1.0.0", "");
        npm("p/b", "b", "1.0.0", "");
        commit("feat: begin");

        assertFails(ErrorCode.CONFIG_INVALID, () -> core().release(APPLY), "--file=x");
        assertThat(git("tag")).isEmpty();
    }

    /** Commits a directory that git takes for a repository with this config. */
    private Path carried(String config) {
        sandbox.write("inside/HEAD", "ref: refs/heads/main\n")
                .write("inside/config", config)
                .write("inside/refs/keep", "")
                .write("inside/objects/info/alternates", sandbox.root().resolve(".git/objects") + "\n");
        commit("chore: carry it");
        return sandbox.root().resolve("inside");
    }

    @Test
    void noGitStartsInARepositoryThatCameInsideTheClone() {
        single();
        npm("inside", "app", "1.0.0", "");
        sandbox.write("inside/refs/heads/main", git("rev-parse", "HEAD") + "\n");
        Path inside = carried("[core]\nrepositoryformatversion = 0\nbare = false\nworktree = .\nfsmonitor = \"touch "
                + marker() + "; false\"\n");

        assertFails(
                ErrorCode.GIT,
                () -> Core.open(sandbox.context().withCwd(inside)).release(PLAN),
                "bare repository");
        assertThat(marker()).doesNotExist();

        git("-C", "inside", "status");
        assertThat(marker()).exists();
    }

    @Test
    void tryingAPushToSuchARepositoryRunsNothingOfItsConfig() {
        Path inside = carried("[core]\nrepositoryformatversion = 0\nbare = true\nalternateRefsCommand = \"touch "
                + marker() + "; true\"\n");

        MemberRemotes.requirePushable(new GitRepository(sandbox.context(), sandbox.root()), inside.toString());
        assertThat(marker()).doesNotExist();

        git("push", "--dry-run", inside.toString(), "HEAD:refs/heads/other");
        assertThat(marker()).exists();
    }
}
