package dev.versionx.fleet;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.Fleet;
import dev.versionx.PlanOptions;
import dev.versionx.ReleaseOptions;
import dev.versionx.UpdateOptions;
import dev.versionx.across.Reports;
import dev.versionx.apply.Outcome;
import dev.versionx.error.ErrorCode;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.Plan;
import dev.versionx.testing.Estate;
import dev.versionx.testing.NpmRegistry;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each topology has the packages a and b, which both use an outdated dependency. a has an unreleased feature. */
class TopologiesIT {
    @AutoClose
    private final NpmRegistry registry =
            new NpmRegistry().publish("dep", "1.0.0").publish("dep", "1.1.0");

    private Estate estate;

    @BeforeEach
    void start(@TempDir Path temporary) {
        estate = new Estate(temporary).repository("a", "'dep': '^1.0.0'").repository("b", "'dep': '^1.0.0'");
        registry.configure(estate.sandbox());
    }

    /** Shows the members, updates both with one look-up, and takes that back. */
    private void assertStatusAndUpdate(String a, String b) {
        Reports reports = estate.fleet().status();
        assertThat(reports.members())
                .map(entry ->
                        entry.name() + " " + entry.status().packages().get(0).name())
                .containsExactly(a + " a", b + " b");
        List<String> manifests = reports.members().stream()
                .map(entry -> entry.directory() + "/package.json")
                .toList();

        Plan plan = estate.fleet().update(UpdateOptions.apply());

        assertThat(registry.server().requests())
                .filteredOn(request -> request.headers().get("user-agent").equals("versionx"))
                .hasSize(1);
        assertThat(manifests).map(estate.sandbox()::read).allMatch(text -> text.contains("^1.1.0"));
        assertThat(estate.core().apply(plan).status()).isEqualTo(Outcome.Status.ALREADY_APPLIED);
        estate.core().undo(null, PlanOptions.apply());
        assertThat(manifests).map(estate.sandbox()::read).allMatch(text -> text.contains("^1.0.0"));
    }

    private void release() {
        estate.fleet().release(ReleaseOptions.apply());
        assertThat(estate.fleet().release(ReleaseOptions.planOnly()).steps()).isEmpty();
    }

    /** The remote of the last push refuses it, or takes it and goes away, after which the saga is compensated. */
    private void takeBack(String name, boolean lands) {
        String remote = estate.address(name);
        String hook = remote + "/hooks/" + (lands ? "post-receive" : "pre-receive");
        estate.sandbox()
                .write(
                        hook,
                        "#!/bin/sh\nrm " + hook + "\n"
                                + (lands ? "mv " + remote + " " + remote + ".away; kill -9 $PPID" : "exit 1"))
                .run("chmod", "+x", hook);
        Plan plan = estate.fleet().release(ReleaseOptions.planOnly());
        assertFails(ErrorCode.SAGA_FAILED, () -> estate.core().apply(plan), lands ? "has stopped" : "was compensated");
        if (lands) {
            estate.sh(".", "mv " + remote + ".away " + remote);
        }
        estate.fleet().steer(plan.id().hex(), FleetStep.Course.COMPENSATE, PlanOptions.apply());
    }

    @Test
    void virtualMembersAreExistingCheckoutsOrClonesThatWeKeep() {
        estate.feature("../a");
        estate.virtual("a", "b").sh("..", "rm -rf a");
        assertThat(estate.fleet().status().members().get(0).error().hint()).contains("fleet sync");
        estate.fleet().sync(false, PlanOptions.apply());

        assertStatusAndUpdate("a", "b");
        release();

        assertThat(estate.remote("a")).startsWith("1.1.0 v1.0.0 v1.1.0");
        assertThat(estate.remote("b")).startsWith("1.0.0 v1.0.0 /");
        assertThat(estate.fleet().status().members().get(1).directory())
                .isEqualTo(estate.sandbox().root().resolveSibling("b").toString());
    }

    @Test
    void theOuterPointersFollowAReleaseOfSubmodules() {
        estate.feature("../a");
        estate.sandbox().write("versionx.toml", "[workspace]\ntopology = \"submodule\"\nmembers = [\"apps/*\"]\n");
        estate.publish(
                ".",
                "outer",
                "git submodule -q add " + estate.address("a") + " apps/a; git submodule -q add " + estate.address("b")
                        + " apps/b; git commit -qm add");

        assertStatusAndUpdate("apps/a", "apps/b");
        estate.save();
        String pointer = estate.sh(".", "git rev-parse main:apps/a");
        for (boolean lands : List.of(false, true)) {
            takeBack("outer", lands);
            assertThat(estate.remote("a")).startsWith("1.0.0 v1.0.0 / Revert");
            assertThat(estate.sh(estate.address("outer"), "git rev-parse main:apps/a; git rev-list --count main"))
                    .isEqualTo(pointer + (lands ? "\n4" : "\n2"));
            assertThat(estate.sh(".", "git rev-parse HEAD"))
                    .isEqualTo(estate.sh(estate.address("outer"), "git rev-parse main"));
            estate.restore();
        }
        release();

        assertThat(estate.remote("a")).startsWith("1.1.0 v1.0.0 v1.1.0");
        assertThat(estate.sh(estate.address("outer"), "git rev-parse main:apps/a"))
                .isEqualTo(estate.sh(estate.address("a"), "git rev-parse main"));
        assertThat(estate.sh(".", "git status --porcelain --branch")).isEqualTo("## main...origin/main");
    }

    @Test
    void aReleaseOfASubtreeReachesItsUpstream() {
        estate.sandbox()
                .write(
                        "versionx.toml",
                        "[workspace]\ntopology = \"subtree\"\nmembers = [\"libs/*\"]\n[members]\n\"libs/a\" = { git = \"../remotes/a.git\" }\n");
        estate.manifest(".", "outer", "");
        estate.sh("libs", "for name in a b; do mkdir $name; cp ../../$name/package.json $name; done");
        estate.publish(".", "outer", "git tag a@1.0.0; git tag b@1.0.0; git tag outer@1.0.0")
                .feature("libs/a");

        assertStatusAndUpdate("libs/a", "libs/b");
        estate.save();
        for (boolean lands : List.of(false, true)) {
            takeBack("a", lands);
            assertThat(estate.remote("a"))
                    .isEqualTo(
                            lands
                                    ? "1.0.0 v1.0.0 / Revert \"chore(release): a@1.1.0\""
                                    : "1.0.0 v1.0.0 / chore: begin");
            assertThat(estate.sh(estate.address("outer"), "git tag; git show main:libs/a/package.json"))
                    .doesNotContain("1.1.0");
            release();
            assertThat(estate.remote("a")).startsWith("1.1.1 v1.0.0 v1.1.1 /");
            estate.restore();
        }
        release();

        assertThat(estate.remote("a")).isEqualTo("1.1.0 v1.0.0 v1.1.0 / chore(release): a@1.1.0");
        assertThat(estate.sh(estate.address("outer"), "git rev-parse a@1.1.0:libs/a"))
                .isEqualTo(estate.sh(estate.address("a"), "git rev-parse main^{tree}"));

        estate.sh("../a", "git pull -q; echo x > theirs; git add -A; git commit -qm theirs; git push -q");
        estate.feature("libs/a");
        assertFails(ErrorCode.GIT, this::release, "Member libs/a", "git subtree pull");
    }

    @Test
    void branchesAreReleasedWithTheUsersCheckoutLeftAlone() {
        estate.sandbox().write("versionx.toml", "[workspace]\ntopology = \"ref\"\nmembers = [\"pkg/*\"]\n");
        estate.publish(".", "outer", "true");
        estate.feature("../a");
        estate.sh(
                ".",
                "for name in a b; do git -C ../$name push -q " + estate.address("outer")
                        + " main:refs/heads/pkg/$name; done; git -C ../a push -q " + estate.address("outer")
                        + " v1.0.0; git fetch -q");
        Map<String, String> files = estate.sandbox().files();
        String refs = estate.sh(".", "git show-ref");
        estate.fleet().sync(false, PlanOptions.apply());

        assertStatusAndUpdate("pkg/a", "pkg/b");
        assertFails(
                ErrorCode.CONFIG_INVALID,
                () -> estate.fleet().release(ReleaseOptions.planOnly().bump("b=1.1.0")),
                "would both push the tag v1.1.0",
                "release.tag");
        estate.core().fleet(Selection.of("members:pkg/a")).release(ReleaseOptions.apply());

        assertThat(estate.sh(estate.address("outer"), "git describe pkg/a")).isEqualTo("v1.1.0");
        assertThat(estate.sandbox().files()).isEqualTo(files);
        assertThat(estate.sh(".", "git show-ref")).isEqualTo(refs);
    }

    @Test
    void theFleetScopeHasEveryWorkspaceThatHasHadAPlanAndStillExists() {
        estate.manifest(".", "top", "'dep': '^1.0.0'").manifest("../gone", "gone", "");
        Stream.of("a", "gone")
                .forEach(name -> Core.open(estate.sandbox()
                                .context()
                                .withCwd(estate.sandbox().root().resolveSibling(name)))
                        .init(PlanOptions.planOnly()));
        estate.sh("..", "rm -r gone");
        Fleet fleet = estate.core().fleet(Selection.of("fleet"));

        assertThat(fleet.status().members()).map(Reports.Entry::name).containsExactly(".", "a");
        assertThat(fleet.update(UpdateOptions.apply()).files()).containsExactly("package.json", "a/package.json");
        assertThat(estate.sandbox().read("package.json")).contains("^1.1.0");
    }

    @Test
    void aNameThatTwoKnownDirectoriesShareIsNeithers() {
        for (String twin : List.of("../one/twin", "../two/twin")) {
            estate.manifest(twin, "twin", "");
            Core.open(estate.sandbox()
                            .context()
                            .withCwd(estate.sandbox().root().resolve(twin).normalize()))
                    .init(PlanOptions.planOnly());
        }

        assertFails(
                ErrorCode.NOT_FOUND,
                () -> estate.core().fleet(Selection.of("members:twin")).status(),
                "twin-");
    }

    @Test
    void theWorkspacesOwnPolicyJudgesMembersThatLieOutsideIt() {
        estate.virtual("a", "b");
        Plan plan = estate.fleet().update(UpdateOptions.planOnly());
        estate.sandbox()
                .write(
                        "versionx.policy.toml",
                        "[[rule]]\nid='r'\nkind='max_bump'\nlevel='patch'\naction='deny'\nmembers=['b']");
        assertThat(estate.core().policy().check(plan).findings())
                .singleElement()
                .asString()
                .startsWith("b: dep 1.1.0 is a minor change");
        assertFails(ErrorCode.POLICY_DENIED, () -> estate.core().apply(plan), "rule r");
        estate.assertInStep("a");
    }

    @Test
    void anUpdateLandsInAllMembersOrInNone() {
        estate.virtual("a", "b");
        Plan plan = estate.fleet().update(UpdateOptions.planOnly());
        // HEAD is read for b's checks, and again when its turn comes, by which time a is written.
        estate.trap("b", "rev-parse", "echo 'b rev-parse grep -q 1.1.0 ../a/package.json && exit 128' > $TRAP");

        assertFails(ErrorCode.GIT, () -> estate.core().apply(plan), "Member b", "rolled back");

        estate.assertInStep("a");
        estate.sh("../b", "echo >> package.json");
        assertFails(ErrorCode.PREREQUISITES_CHANGED, () -> estate.core().apply(plan), "Member b", "package.json");
        estate.assertInStep("a");
    }

    @Test
    void aBrokenMemberIsReportedBesideTheOthersAndShardsShareOutTheMembers() {
        estate.virtual("a", "b").sandbox().write("../a/package.json", "{");

        Reports reports = estate.fleet().outdated(UpdateOptions.planOnly().names("dep"));

        assertThat(reports.failed()).isOne();
        assertThat(reports.members().get(1).outdated().outdated()).isOne();
        assertFails(
                ErrorCode.CONFIG_INVALID,
                () -> estate.fleet().update(UpdateOptions.planOnly()),
                "Member a",
                "package.json");
        assertThat(Stream.of("1/3", "2/3", "3/3")
                        .flatMap(shard -> estate.core().fleet(Selection.of(null, shard)).status().members().stream()))
                .map(Reports.Entry::name)
                .containsExactlyInAnyOrder("a", "b");
    }
}
