package dev.versionx.saga;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.PlanOptions;
import dev.versionx.ReleaseOptions;
import dev.versionx.error.ErrorCode;
import dev.versionx.fleet.Selection;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.Plan;
import dev.versionx.testing.Estate;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Remotes with rules of their own, people who step in, and members that are tied by more than a registry. */
class UnusualMembersIT {
    private Estate estate;

    @BeforeEach
    void start(@TempDir Path temporary) {
        estate = new Estate(temporary);
    }

    private Plan plan() {
        return estate.fleet().release(ReleaseOptions.planOnly());
    }

    private void compensate(Plan plan) {
        estate.fleet().steer(plan.id().hex(), FleetStep.Course.COMPENSATE, PlanOptions.apply());
    }

    private void hook(String member, String script) {
        String hook = estate.address(member) + "/hooks/pre-receive";
        estate.sandbox().write(hook, "#!/bin/sh\n" + script + "\n").run("chmod", "+x", hook);
    }

    @Test
    void aRemoteWithTwoPushAddressesStopsTheSagaBeforeItsFirstWrite() {
        Plan plan = estate.chain().fleet().release(ReleaseOptions.planOnly());
        estate.sh(
                "../mid",
                "git init -q --bare ../mirror.git; for url in ../mirror.git " + estate.address("mid")
                        + "; do git remote set-url --add --push origin $url; done");

        assertFails(ErrorCode.GIT, () -> estate.core().apply(plan), "Member mid", "several addresses");

        estate.assertChainCompensated(0, "revert");
    }

    @Test
    void aReleaseCommitThatAPersonPushedMeanwhileIsRevertedToo() {
        String remote = estate.chain().address("mid");
        estate.trap("mid", "push", "mv " + remote + " " + remote + ".away; exit 128");
        Plan plan = plan();
        assertFails(ErrorCode.SAGA_FAILED, () -> estate.core().apply(plan), "app: committed");
        estate.sh("../app", "mv " + remote + ".away " + remote + "; git push -q");

        compensate(plan);

        assertThat(estate.remote("app")).startsWith("1.0.0 v1.0.0 / Revert");
        estate.assertInStep("app");
    }

    @Test
    void aRemoteThatKeepsItsTagsGetsTheRevertAndBlocksEveryMemberUntilItIsLeftSo() {
        estate.chain();
        hook("lib", "! grep -q ' 0\\{40\\} refs/tags/'");
        hook("app", "rm $0; exit 1");
        Plan plan = plan();
        assertFails(ErrorCode.SAGA_FAILED, () -> estate.core().apply(plan), "failed", "mark-failed");
        assertThat(estate.remote("lib")).startsWith("1.0.0 v1.0.0 v1.1.0 / Revert");

        estate.feature("../app");
        Runnable releaseApp =
                () -> estate.core().fleet(Selection.of("members:app")).release(ReleaseOptions.apply());
        assertFails(ErrorCode.SAGA_FAILED, releaseApp::run, "is not settled");

        estate.onFailure("mark-failed");
        compensate(plan);
        assertThat(estate.fleet().sagas(plan.id().hex()).get(0).status()).isEqualTo(Progression.Standing.COMPENSATED);
        releaseApp.run();
        assertThat(estate.remote("app")).startsWith("1.1.0 v1.0.0 v1.1.0 /");
    }

    @Test
    void aCrateThatReachesAnotherMemberByItsPathFollowsIt() {
        String crate = "[package]\nname = \"%s\"\nversion = \"1.0.0\"\n";
        estate.sandbox()
                .write("../base/Cargo.toml", crate.formatted("base"))
                .write(
                        "../user/Cargo.toml",
                        crate.formatted("user")
                                + "[dependencies]\nbase = { version = \"=1.0.0\", path = \"../base\" }\n");
        estate.publish("../base", "base", "git tag v1.0.0").publish("../user", "user", "git tag v1.0.0");
        estate.virtual("user", "base").feature("../base");

        Plan plan = estate.fleet().release(ReleaseOptions.apply());

        assertThat(plan.steps(FleetStep.InMember.class))
                .map(FleetStep.InMember::member)
                .containsExactly("base", "user");
        assertThat(estate.sh(estate.address("user"), "git show v1.0.1:Cargo.toml"))
                .contains("version = \"=1.1.0\"");
    }

    private void submodules() {
        estate.repository("a", "").repository("b", "").feature("../a");
        estate.sandbox().write("versionx.toml", "[workspace]\ntopology = \"submodule\"\n");
        estate.publish(
                ".",
                "outer",
                "for name in a b; do git submodule -q add ${PWD%/*}/remotes/$name.git $name; done; git commit -qm add; git tag v1.0.0");
    }

    @Test
    void noPointerToAnUnpushedCommitGoesAlong() {
        submodules();
        estate.sh("b", "git commit -q --allow-empty -m local; cd ..; git commit -qam 'chore: point'");

        assertFails(ErrorCode.GIT, this::plan, "a commit of b that is not pushed");
        estate.manifest(".", "top", "").sh(".", "git add -A; git commit -qm 'feat: top'");
        assertFails(
                ErrorCode.GIT,
                () -> estate.core().fleet(Selection.of("members:.")).release(ReleaseOptions.apply()),
                "a commit of b that is not pushed");
    }

    @Test
    void theOuterRepositorysOwnPackageIsSaidToWaitAndIsReleasedNext() {
        estate.manifest(".", "top", "'a': '1.0.0'");
        submodules();
        estate.feature(".");

        assertThat(estate.fleet().release(ReleaseOptions.apply()).notes())
                .anyMatch(note -> note.contains("--scope members:."))
                .contains(".: a stays at 1.0.0, which rules out 1.1.0.");
        estate.core().fleet(Selection.of("members:.")).release(ReleaseOptions.apply());

        assertThat(estate.sh(estate.address("outer"), "git rev-parse v1.1.0:a"))
                .isEqualTo(estate.sh(estate.address("a"), "git rev-parse main"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "--squash"})
    void aSubtreesPulledCommitsCountForItAndItsPastDoesNot(String squash) {
        estate.repository("a", "")
                .sh("../a", "echo x > old; git add -A; git commit -qm 'feat!: long ago'; git push -q");
        String subtree = "git subtree -q %s --prefix libs/a " + squash + " -m take " + estate.address("a") + " main";
        estate.sandbox()
                .write(
                        "versionx.toml",
                        "[workspace]\ntopology = \"subtree\"\n[members]\n\"libs/a\" = { git = \"../remotes/a.git\" }\n");
        estate.publish(".", "outer", subtree.formatted("add"));
        assertThat(plan().summary()).isEqualTo("Nothing to release");

        estate.feature("../a");
        estate.sh(".", subtree.formatted("pull"));

        assertThat(plan().summary()).isEqualTo("Release a@1.1.0");

        estate.sh("../a", "echo x > oops; git add -A; git commit -qm 'feat!: oops'; git push -q");
        estate.sh(".", subtree.formatted("pull"));
        estate.sh("../a", "git revert --no-edit HEAD; git push -q");
        estate.sh(".", subtree.formatted("pull"));
        assertThat(plan().summary()).isEqualTo("Release a@1.1.0");
    }

    @Test
    void aVendoredSubtreesCommitsReleaseNothingOfItsHolder() {
        estate.sh("../theirs", "echo x > index.js");
        estate.publish("../theirs", "theirs", "echo y >> index.js; git commit -qam 'feat!: theirs'");
        String subtree = "git subtree -q %s --prefix third -m take " + estate.address("theirs") + " main";
        estate.manifest(".", "top", "").publish(".", "outer", "git tag v1.0.0; " + subtree.formatted("add"));
        estate.feature("../theirs");
        estate.sh(".", subtree.formatted("pull"));

        assertThat(estate.core().release(ReleaseOptions.planOnly()).steps()).isEmpty();
    }

    @Test
    void aPackagesCommitsFollowItToAnotherDirectoryAndNotToItsSuccessorThere() {
        estate.manifest("p/a", "a", "")
                .sandbox()
                .write("package.json", "{\"private\": true, \"workspaces\": [\"p/*\"]}");
        estate.publish(".", "outer", "git tag a@1.0.0").feature("p/a");
        estate.sh(".", "git mv p/a p/z; git commit -qm 'chore: move'");
        estate.manifest("p/a", "b", "")
                .sh(
                        "p/a",
                        "git add -A; git commit -qm 'chore: add'; git tag b@1.0.0; echo x > f; git add -A; git commit -qm 'feat!: b'");

        assertThat(estate.core().release(ReleaseOptions.planOnly()).summary()).contains("a@1.1.0", "b@2.0.0");
    }
}
