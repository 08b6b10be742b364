package dev.versionx.tools.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.plan.Bump;
import dev.versionx.plan.HeldBack;
import dev.versionx.plan.HeldBack.Reason;
import dev.versionx.plan.Kind;
import dev.versionx.plan.Plan;
import dev.versionx.plan.PlanDraft;
import dev.versionx.plan.Prereqs;
import dev.versionx.plan.Step;
import dev.versionx.testing.Sandbox;
import dev.versionx.text.Digest;
import dev.versionx.tools.operation.OperationReply;
import dev.versionx.tools.operation.ResultPager;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlanViewTest {
    private static final String NEEDS_LATEST = "a major update, which needs --to latest";
    private static final String CAPPED = "typescript stops at 5.4.5: @angular/compiler-cli 17.1 needs <5.5";

    private static final Plan MIXED = plan(
            List.of(
                    move("package.json", "ahead", "1.0.0", null),
                    move("package.json", "debug", "1.1.0", Bump.MINOR),
                    move("package.json", "zod", "2.0.0", Bump.MAJOR)),
            List.of(
                    held("chalk", Reason.MAJOR, NEEDS_LATEST),
                    held("young", Reason.MIN_AGE, "published 2026-01-01T00:00:00Z, which is within the minimum age"),
                    held("younger", Reason.MIN_AGE, "published 2026-01-02T00:00:00Z, which is within the minimum age"),
                    held("typescript", Reason.RESOLVER, CAPPED),
                    held("ms", Reason.MAJOR, NEEDS_LATEST)),
            List.of("zod 2.0.0 needs Node 22."));

    @Test
    void majorsNotesAndHoldsComeFirstAndRangesThatOnlyRiseComeLast() {
        assertThat(text(MIXED)).startsWith("""
                Update

                Major updates in package.json
                  ~  zod  ^0.9.0  ->  ^2.0.0  major

                Note: zod 2.0.0 needs Node 22.

                Held back in package.json
                  resolver: typescript stops at 5.4.5: @angular/compiler-cli 17.1 needs <5.5
                    =  typescript  1.0.0  not 9.0.0
                  min_age: within the minimum age
                    =  young    1.0.0  not 9.0.0  published 2026-01-01T00:00:00Z
                    =  younger  1.0.0  not 9.0.0  published 2026-01-02T00:00:00Z
                  major: a major update, which needs --to latest
                    =  chalk  1.0.0  not 9.0.0
                    =  ms     1.0.0  not 9.0.0

                package.json
                  ~  debug  ^0.9.0  ->  ^1.1.0  minor

                Range only in package.json (the version in use stays)
                  ~  ahead  ^0.9.0  ->  ^1.0.0

                Total: 1 file to change; 3 requirements (1 major); 5 held back
                """);
    }

    @Test
    void aCommentHasTheSameOrderAndGivesEachReasonOnce(@TempDir Path temporary) {
        String comment = PullRequestComment.of(new Sandbox(temporary).context(), MIXED);

        assertThat(comment.substring(0, comment.indexOf("The plan, for")))
                .containsSubsequence(
                        "Major updates", "zod", "Note:", "stops at 5.4.5", "chalk", "debug", "Range only", "ahead")
                .containsOnlyOnce("needs --to latest")
                .containsOnlyOnce("<code>zod</code>");
    }

    @Test
    void theFirstPageOfAHugePlanHasMajorsNotesAndHoldsAndThePagesHaveEveryChange() {
        List<Step> steps = new ArrayList<>();
        List<HeldBack> held = new ArrayList<>();
        for (int at = 0; at < 300; at++) {
            steps.add(move("p" + at + "/package.json", "minor-" + at, "1.1.0", Bump.MINOR));
            steps.add(move("p" + at + "/package.json", "everywhere", "2.0.0", Bump.MAJOR));
            held.add(held("routine-" + at, Reason.MAJOR, NEEDS_LATEST));
        }
        steps.add(move("z/package.json", "last", "2.0.0", Bump.MAJOR));
        held.add(held("typescript", Reason.RESOLVER, CAPPED));
        PlanResult result = PlanResult.of(plan(steps, held, List.of("Mind this.")), null);

        OperationReply page = ResultPager.fitted(new PlanView(), result, 0);

        assertThat(page.text())
                .containsSubsequence(
                        "everywhere", "in 300 files", "last", "Mind this.", CAPPED, NEEDS_LATEST, "routine-0")
                .containsOnlyOnce(NEEDS_LATEST);
        assertThat(page.content().at("/highlights/majors/1/name").asString()).isEqualTo("last");
        assertThat(page.content().at("/highlights/held_back/0/detail").asString())
                .isEqualTo(CAPPED);
        assertThat(page.content().at("/notes/0").asString()).isEqualTo("Mind this.");
        int changes = page.content().path("changes").size();
        while (page.content().path("page").has("next_offset")) {
            assertThat(ResultPager.size(page.content()) + ResultPager.size(page.text()))
                    .isLessThan(24_000);
            page = ResultPager.fitted(
                    new PlanView(),
                    result,
                    page.content().at("/page/next_offset").asInt());
            assertThat(page.content().has("highlights")).isFalse();
            changes += page.content().path("changes").size();
        }
        assertThat(changes).isEqualTo(steps.size() + held.size());
    }

    @Test
    void anEmptyPlanIsOneLineUnlessSomethingNeedsAttention() {
        List<HeldBack> routine = IntStream.range(0, 8)
                .mapToObj(at -> held("p" + at, Reason.MAJOR, NEEDS_LATEST))
                .toList();

        assertThat(text(plan(List.of(), List.of(), List.of()))).isEqualTo("Update");
        assertThat(text(plan(List.of(), routine, List.of())))
                .hasLineCount(1)
                .contains("p0 9.0.0", "and 2 more", NEEDS_LATEST);
        assertThat(text(plan(List.of(), List.of(held("typescript", Reason.RESOLVER, CAPPED)), List.of("Mind this."))))
                .contains(CAPPED, "Mind this.")
                .doesNotContain("Total");
    }

    private static String text(Plan plan) {
        return new PlanView().render(PlanResult.of(plan, null)).text();
    }

    private static Step move(String manifest, String name, String to, @Nullable Bump bump) {
        return Step.SetDependency.of(
                manifest,
                "dependencies",
                name,
                "^0.9.0",
                "^" + to,
                new Step.Move(List.of(), "1.0.0", to, bump, null, null));
    }

    private static HeldBack held(String name, Reason reason, String detail) {
        return new HeldBack(name, "npm", "package.json", "1.0.0", "9.0.0", reason, detail);
    }

    private static Plan plan(List<Step> steps, List<HeldBack> held, List<String> notes) {
        return Plan.of(
                new PlanDraft(Kind.UPDATE, "Update", steps, held, notes, null),
                new Prereqs(null, null, Digest.of(""), List.of()),
                Instant.now(),
                Duration.ofMinutes(5));
    }
}
