package dev.versionx.release;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.PlanOptions;
import dev.versionx.error.ErrorCode;
import dev.versionx.plan.Plan;
import dev.versionx.plan.ReleaseEdit;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.testing.Forgery;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which packages a plan releases, and at which versions. */
class ChoiceTest extends ReleaseCase {
    @ParameterizedTest
    @CsvSource({
        "^1.0.0, major",
        "workspace:^, major",
        "~1.0.0, minor",
        "workspace:~, minor",
        "1.0.0, patch",
        "workspace:*, patch",
        "*, never",
        ">=1.0.0, never"
    })
    void aUserGetsAPatchOnceItsRangeIsLeft(String range, String from) {
        pair(range);
        boolean left = false;
        for (String level : List.of("patch", "minor", "major")) {
            left |= level.equals(from);
            assertThat(versions(PLAN.withoutCommit().bump("a=" + level)).contains("b 2.3.1"))
                    .as(level)
                    .isEqualTo(left);
        }
    }

    @ParameterizedTest
    @CsvSource({"fixed, a 2.4.0;b 2.4.0", "linked, a 2.4.0"})
    void aGroupMovesFromItsHighestVersion(String kind, String expected) {
        sandbox.write("versionx.toml", "[release]\n" + kind + " = [[\"a\", \"b\"]]\n");
        pair("*");
        change("p/a", "feat: more");
        assertThat(versions(PLAN)).containsExactly(expected.split(";", -1));
    }

    @Test
    void commitsCountForThePackagesThatTheyTouchAndGiveTheReason() {
        pair("^1.0.0");
        change("p/a", "feat: more");
        change("p/b", "fix: less");
        change("docs", "feat!: outside every package");
        assertThat(core().release(PLAN).steps(ReleaseEdit.SetVersion.class))
                .satisfiesExactly(
                        a -> assertThat(a.to() + a.reasons()).matches("1\\.1\\.0\\[commit \\w{7} \"feat: more\"]"),
                        b -> assertThat(b.to()).isEqualTo("2.3.1"));
    }

    @Test
    void changesetsDecideAndThePlanAfterThemIsEmpty() {
        pair("^1.0.0");
        change("p/b", "feat: passed over");
        changeset("one", "'a': patch # why", "Mend it.\n\nReally.");
        commit("docs: changeset");
        assertThat(versions(APPLY)).containsExactly("a 1.0.1");
        assertThat(sandbox.read("p/a/CHANGELOG.md"))
                .isEqualTo("# a\n\n## 1.0.1\n\n### Patch Changes\n\n- Mend it.\n\n  Really.\n");
        assertThat(sandbox.root().resolve(".changeset/one.md")).doesNotExist();
        assertNothingToRelease();
        change("p/b", "fix: later");
        assertThat(versions(PLAN)).containsExactly("b 2.4.0");
    }

    @Test
    void theConfigCanAskForBothSources() {
        sandbox.write("versionx.toml", "[release]\nsource = \"both\"\n");
        pair("^1.0.0");
        changeset("one", "a: patch", "Mend it.");
        change("p/b", "feat: more");
        assertThat(versions(PLAN)).containsExactly("a 1.0.1", "b 2.4.0");
    }

    @Test
    void aSubsetLeavesOthersUnlessItReachesThem() {
        pair("~1.0.0");
        change("p/a", "fix: less");
        change("p/b", "feat: more");
        assertThat(versions(PLAN.only("a"))).containsExactly("a 1.0.1");
        assertThat(versions(PLAN.only("a").bump("a=minor"))).containsExactly("a 1.1.0", "b 2.4.0");
    }

    @Test
    void prereleasesCountUpAndGraduateWithAllTheirChanges() {
        single();
        change(".", "feat: first");
        assertThat(versions(APPLY.pre("rc"))).containsExactly("app 1.1.0-rc.0");
        assertThat(versions(PLAN.pre("rc"))).isEmpty();
        change(".", "fix: second");
        assertFails(ErrorCode.GIT, () -> versions(PLAN.pre("beta")), "does not come after");
        assertThat(versions(APPLY.pre("rc"))).containsExactly("app 1.1.0-rc.1");
        assertThat(versions(APPLY)).containsExactly("app 1.1.0");
        assertThat(git("tag", "-n99", "v1.1.0")).contains("first", "second");
        assertNothingToRelease();
    }

    @ParameterizedTest
    @ValueSource(strings = {"\n", "\r\n"})
    void aGraduationRepeatsTheChangesetsThatItsPrereleasesUsed(String newline) {
        sandbox.write(".changeset/config.json", "{}");
        sandbox.write(
                "p/a/CHANGELOG.md",
                "# a\n\n## 1.0.0\n\n## 1.0.0-rc.0\n\n### Major Changes\n\n- Old.\n".replace("\n", newline));
        changeset("one", "a: minor", "More.\n\n- nested");
        pair("^1.0.0");
        assertThat(versions(APPLY.pre("rc"))).containsExactly("a 1.1.0-rc.0", "b 2.3.1-rc.0");
        changeset("two", "a: patch", "Less.");
        commit("chore: two");
        assertThat(versions(APPLY.pre("rc"))).contains("a 1.1.0-rc.1");
        assertThat(versions(APPLY)).containsExactly("a 1.1.0", "b 2.3.1");
        assertThat(sandbox.read("p/a/CHANGELOG.md").replace(newline, "\n"))
                .contains("## 1.1.0\n\n### Minor Changes\n\n- More.\n\n  - nested\n\n"
                        + "### Patch Changes\n\n- Less.\n\n## 1.1.0-rc.1");
        assertThat(git("tag", "-n99", "b@2.3.1")).contains("a@1.1.0").doesNotContain("rc.");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ", \"changesets\": []"})
    void thePreModeOfChangesetsKeepsItsFilesUntilItEnds(String list) {
        sandbox.write(".changeset/pre.json", "{\"mode\": \"pre\", \"tag\": \"next\"" + list + "}");
        changeset("one", "app: minor", "More.");
        single();
        assertThat(versions(APPLY)).containsExactly("app 1.1.0-next.0");
        assertNothingToRelease();
        sandbox.write(".changeset/pre.json", sandbox.read(".changeset/pre.json").replace("\"pre\"", "\"exit\""));
        commit("chore: exit");
        assertThat(versions(APPLY)).containsExactly("app 1.1.0");
        assertThat(git("tag", "-n99", "v1.1.0")).contains("More.");
        assertThat(git("ls-files", ".changeset")).isEmpty();
    }

    @Test
    void releaseAsAndABumpNameAVersion() {
        single();
        change(".", "chore: try\n\nRelease-As: banana");
        assertThat(core().release(PLAN).notes().toString()).contains("Release-As \"banana\"", "no version after");
        change(".", "chore: go\n\nRelease-As: 3.0.0");
        assertThat(versions(PLAN)).containsExactly("app 3.0.0");
        assertThat(versions(PLAN.bump("app=1.5.0"))).containsExactly("app 1.5.0");
        assertFails(ErrorCode.INVALID_ARGUMENT, () -> versions(PLAN.bump("app=0.9.0")), "cannot go back");
        assertFails(ErrorCode.INVALID_ARGUMENT, () -> versions(PLAN.bump("app=huge")), "neither a level nor a version");
        assertFails(ErrorCode.INVALID_ARGUMENT, () -> versions(PLAN.bump("apq=minor")), "Did you mean app?");
    }

    @Test
    void tagsOfReleasePleaseAreReadAndContinued() {
        pair("^1.0.0");
        git("tag", "-d", "a@1.0.0");
        git("tag", "a-v1.0.0");
        change("p/a", "fix: less");
        assertThat(core().release(PLAN).steps(ReleaseTask.Tag.class))
                .extracting(ReleaseTask.Tag::name)
                .containsExactly("a-v1.0.1");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            '---~a: huge~---~x' | bad.md:2:1: the level of "a" is "huge"
            'no front matter' | bad.md:1:1
            '---~"a: patch~---~x' | invalid YAML
            '---~- a~---~x' | bad.md:2:1
            '---~a: patch~ghost: patch~---~x' | bad.md:3:1: there is no package "ghost"
            """)
    void aMalformedChangesetIsNamedWithItsLine(String text, String words) {
        sandbox.write(".changeset/bad.md", text.replace('~', '\n'));
        pair("*");
        assertFails(ErrorCode.CONFIG_INVALID, () -> versions(PLAN), words);
    }

    @Test
    void anAddedChangesetIsReleasedEvenBeforeItIsCommitted() {
        pair("*");
        core().addChangeset(List.of("b=minor"), "Say \"hi\": 👨\u200D💻", PlanOptions.apply());
        assertThat(versions(APPLY.notes("b=Read this first."))).containsExactly("b 2.4.0");
        assertThat(sandbox.read("p/b/CHANGELOG.md"))
                .contains("## 2.4.0\n\nRead this first.\n\n### Minor Changes\n\n- Say \"hi\": 👨\u200D💻\n");
        assertThat(git("status", "--porcelain")).isEmpty();
    }

    @Test
    void anEmptyChangesetNeedsNoSummaryAndReleasesNothing() {
        pair("*");
        core().addChangeset(List.of(), "", PlanOptions.apply());
        assertThat(git("status", "--porcelain", "-uall")).matches("\\?\\? \\.changeset/[0-9a-f]{6}\\.md\\s*");
        assertThat(versions(APPLY)).isEmpty();
    }

    @Test
    void extraFilesChangeOnlyInTheVersionAndOnlyWhereMarked() {
        sandbox.write("versionx.toml", "[release]\nextra_files = [\"README.md\", \"v.js\"]\n")
                .write("README.md", "Get v1.0.0.\r\nNot 11.0.0 or 1.0.01\r\n")
                .write("v.js", "a = '1.0.0' // x-release-please-version\nb = '1.0.0'\n");
        single();
        Plan plan = core().release(PLAN.bump("minor"));
        Plan forged = Forgery.of(
                plan,
                json -> Forgery.step(json, 2)
                        .put(
                                "patch",
                                Forgery.step(json, 2).get("patch").asString().replace("+a =", "+evil =")));
        assertFails(ErrorCode.PLAN_INVALID, () -> core().apply(forged), "more than the version");
        core().apply(plan);
        assertThat(sandbox.read("README.md")).isEqualTo("Get v1.1.0.\r\nNot 11.0.0 or 1.0.01\r\n");
        assertThat(sandbox.read("v.js")).isEqualTo("a = '1.1.0' // x-release-please-version\nb = '1.0.0'\n");
    }

    @Test
    void theMarkedExtraFilesOfReleasePleaseFollowAndTheOthersAreNoted() {
        sandbox.write(
                        "release-please-config.json",
                        "{\"packages\": {\"p/a\": {\"extra-files\": [\"v.js\", \"/plain.txt\"]}}}")
                .write("p/a/v.js", "// x-release-please-start-version\nv = '1.0.0'\n// x-release-please-end\n")
                .write("plain.txt", "1.0.0");
        pair("*");
        assertThat(core().release(APPLY.bump("a=patch")).notes())
                .singleElement()
                .asString()
                .contains("plain.txt");
        assertThat(sandbox.read("p/a/v.js")).contains("v = '1.0.1'");
    }

    @Test
    void theConfigCanMakeAnotherTypeOfCommitRelease() {
        sandbox.write("versionx.toml", "[release]\ntypes = { docs = \"patch\" }\n");
        single();
        change(".", "docs: explain");
        assertThat(versions(APPLY)).containsExactly("app 1.0.1");
        assertThat(sandbox.read("CHANGELOG.md")).contains("### Other Changes\n\n- explain");
    }
}
