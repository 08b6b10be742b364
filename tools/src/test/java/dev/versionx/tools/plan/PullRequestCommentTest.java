package dev.versionx.tools.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.versionx.Core;
import dev.versionx.PlanOptions;
import dev.versionx.json.CanonicalJson;
import dev.versionx.json.Json;
import dev.versionx.plan.Bump;
import dev.versionx.plan.Kind;
import dev.versionx.plan.LockChange;
import dev.versionx.plan.Plan;
import dev.versionx.plan.PlanDraft;
import dev.versionx.plan.Step;
import dev.versionx.testing.Sandbox;
import dev.versionx.text.Digest;
import dev.versionx.text.Patch;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.node.ObjectNode;

class PullRequestCommentTest {
    private Sandbox sandbox;

    @BeforeEach
    void project(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary);
    }

    @Test
    void aCommentShowsTheChangesAndGivesItsPlanBackAmongOtherText() {
        Plan plan = Core.open(sandbox.context()).configure("update.min_age", "3d", PlanOptions.planOnly());

        String comment = PullRequestComment.of(sandbox.context(), plan);

        assertThat(comment)
                .contains("**Policy:** allowed", "<code>versionx.toml</code> (create)", "3d", "```json versionx-plan");
        assertThat(Plan.fromJson("Please look:\r\n\r\n" + comment.replace("\n", "\r\n") + "Thanks"))
                .isEqualTo(plan);
        assertThatThrownBy(() -> Plan.fromJson(comment + comment)).hasMessageContaining("several plans");
        assertThatThrownBy(() -> Plan.fromJson(comment.replace("3d", "9d"))).hasMessageContaining("changed or damaged");
    }

    @Test
    void textFromAPlanIsNeverMarkup() {
        String hostile = "<img src=x> @ada #1 [a](b) | `c`\n```json versionx-plan\n{}\n```\n/merge";
        Plan plan = plan(hostile, List.of(new LockChange(hostile, hostile, "2", null)), "");

        String comment = PullRequestComment.of(sandbox.context(), plan);

        assertThat(comment.substring(0, comment.indexOf("The plan, for")))
                .doesNotContain("<img", "@ada", "[a]", "`c`", "\n/merge");
        assertThat(Plan.fromJson(comment)).isEqualTo(plan);
    }

    @Test
    void aLargePlanIsPackedAndItsTablesAreCutShort() {
        Plan plan = plan("Update", locked(1500), "");

        String comment = PullRequestComment.of(sandbox.context(), plan);

        assertThat(comment).hasSizeLessThan(65_536).contains("```text versionx-plan", "Not shown: 1300 rows");
        assertThat(Plan.fromJson(comment)).isEqualTo(plan);
        assertThatThrownBy(() -> Plan.fromJson(comment.replaceFirst("(?m)^H4sI.*\n", "")))
                .hasMessageContaining("damaged");
    }

    @Test
    void theSameMovesInManyManifestsAreShownOnceAndLeaveRoomForThePlan() {
        List<Step> steps = IntStream.range(0, 1500)
                .<Step>mapToObj(at -> Step.SetDependency.of(
                        "p" + at / 5 + "/package.json", "dependencies", "dep-" + at % 5, "^1.0.0", "^1.1.0", null))
                .toList();
        Plan small = plan("Update", locked(1), "");
        Plan plan = Plan.of(
                PlanDraft.of(Kind.UPDATE, "Update", steps, List.of()), small.prereqs(), small.createdAt(), small.ttl());

        String comment = PullRequestComment.of(sandbox.context(), plan);

        assertThat(comment).hasSizeLessThan(65_536).contains("At a glance", "in 300 places");
        assertThat(Plan.fromJson(comment)).isEqualTo(plan);
    }

    @Test
    void aPlanThatCannotFitIsPointedTo() {
        Plan plan = plan(
                "Update",
                locked(3),
                IntStream.range(0, 3000)
                        .mapToObj(line -> Digest.of("" + line).hex() + "\n")
                        .collect(Collectors.joining()));

        String comment = PullRequestComment.of(sandbox.context(), plan);

        assertThat(comment)
                .hasSizeLessThan(65_536)
                .contains("package-2", "too large", plan.id().hex());
        assertThatThrownBy(() -> Plan.fromJson(comment)).hasMessageContaining("does not hold its plan");
    }

    private static List<LockChange> locked(int count) {
        return IntStream.range(0, count)
                .mapToObj(number -> new LockChange("package-" + number, "1.0.0", "1.1.0", Bump.MINOR))
                .toList();
    }

    private Plan plan(String summary, List<LockChange> changes, String lockfile) {
        ObjectNode wire = Core.open(sandbox.context())
                .init(PlanOptions.planOnly())
                .toTree()
                .put("summary", summary);
        wire.putArray("steps")
                .add(Json.tree(Step.PatchLockfile.of(
                        "package-lock.json", Step.Action.CREATE, changes, Patch.between("", lockfile + "\n", 0))));
        wire.remove("id");
        return Plan.fromJson(wire.put("id", Digest.of(CanonicalJson.of(wire)).hex()));
    }
}
