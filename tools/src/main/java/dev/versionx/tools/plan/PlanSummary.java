package dev.versionx.tools.plan;

import dev.versionx.engine.Engine;
import dev.versionx.plan.Plan;
import dev.versionx.step.ChangeLine;
import dev.versionx.text.Wording;
import dev.versionx.tools.view.StyledText;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;

/** What to know first of a plan that is too long to take in. */
public final class PlanSummary {
    private static final int READABLE_MOVES = 12;

    private final Plan plan;
    private final List<ChangeLine> changes;

    public PlanSummary(Plan plan) {
        this.plan = plan;
        this.changes = Engine.STEPS.lines(plan, false);
    }

    /** Empty where every step can be rolled back. */
    public String warning() {
        int permanent = (int) changes.stream().filter(ChangeLine::permanent).count();
        return permanent == 0 ? "" : Wording.count(permanent, "step") + " cannot be rolled back";
    }

    /** Where many manifests make the same moves, each move once. */
    List<ChangeLine> moves() {
        List<ChangeLine> all = changes.stream()
                .filter(change -> change.type() == ChangeLine.Type.DEPENDENCY)
                .toList();
        List<ChangeLine> distinct = all.stream()
                .collect(Collectors.groupingBy(
                        change -> Arrays.asList(change.name(), change.from(), change.to()),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values()
                .stream()
                .map(same -> same.get(0).withDetail("in " + Wording.count(same.size(), "place")))
                .toList();
        return all.size() > READABLE_MOVES && distinct.size() * 2 <= all.size() ? distinct : List.of();
    }

    /** The plan's size comes first. */
    public StyledText report() {
        StyledText report = new StyledText();
        if (!plan.steps().isEmpty()) {
            report.add(StyledText.Style.HEADING, PlanResult.Totals.of(plan).sentence());
        }
        if (!warning().isEmpty()) {
            report.add(StyledText.Style.WARNING, "! " + warning());
        }
        if (!moves().isEmpty()) {
            report.add(StyledText.Style.HEADING, "At a glance")
                    .table("  ", moves().stream().map(PlanView::row).toList());
        }
        return report;
    }
}
