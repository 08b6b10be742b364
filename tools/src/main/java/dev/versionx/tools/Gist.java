package dev.versionx.tools;

import dev.versionx.plan.Plan;
import dev.versionx.text.Words;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;

/** What to know first of a plan that is too long to take in. */
public final class Gist {
    private static final int READABLE_MOVES = 12;

    private final List<Change> changes;

    Gist(List<Change> changes) {
        this.changes = changes;
    }

    public static Gist of(Plan plan) {
        return new Gist(Change.of(plan, false));
    }

    /** Empty where every step can be rolled back. */
    public String warning() {
        int permanent = (int) changes.stream().filter(Change::isPermanent).count();
        return permanent == 0 ? "" : Words.count(permanent, "step") + " cannot be rolled back";
    }

    /** Where many manifests make the same moves, each move once. */
    List<Change> moves() {
        List<Change> all = changes.stream()
                .filter(change -> change.type() == Change.Type.DEPENDENCY)
                .toList();
        List<Change> distinct = all.stream()
                .collect(Collectors.groupingBy(
                        change -> Arrays.asList(change.name(), change.from(), change.to()),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values()
                .stream()
                .map(same -> same.get(0).withDetail("in " + Words.count(same.size(), "place")))
                .toList();
        return all.size() > READABLE_MOVES && distinct.size() * 2 <= all.size() ? distinct : List.of();
    }

    public Report report() {
        Report report = new Report();
        if (!warning().isEmpty()) {
            report.add(Report.Style.WARNING, "! " + warning());
        }
        if (!moves().isEmpty()) {
            report.add(Report.Style.HEADING, "At a glance")
                    .table("  ", moves().stream().map(PlanView::row).toList());
        }
        return report;
    }
}
