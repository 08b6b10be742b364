package dev.versionx.tools.workspace;

import static dev.versionx.tools.view.StyledText.Style.ADDED;
import static dev.versionx.tools.view.StyledText.Style.DIM;
import static dev.versionx.tools.view.StyledText.Style.HEADING;
import static dev.versionx.tools.view.StyledText.Style.PLAIN;
import static dev.versionx.tools.view.StyledText.Style.REMOVED;
import static dev.versionx.tools.view.StyledText.Style.WARNING;

import dev.versionx.plan.Bump;
import dev.versionx.plan.HeldBack;
import dev.versionx.step.ChangeLine;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.tools.plan.PlanHighlights;
import dev.versionx.tools.plan.PlanView;
import dev.versionx.tools.view.PageWindow;
import dev.versionx.tools.view.ResultView;
import dev.versionx.tools.view.StyledText;
import dev.versionx.tools.view.StyledText.Span;
import dev.versionx.update.Outdated;
import dev.versionx.workspace.Unread;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Notes and what is held back, and then a table for each manifest. */
public final class OutdatedView implements ResultView<Outdated> {
    /** More would leave the first page no room for the dependencies. */
    private static final int LEADING_HOLDS = 40;

    private static final Comparator<Outdated.Row> MAJORS_FIRST = Comparator.comparing(row -> row.bump() != Bump.MAJOR);

    @Override
    public StyledText render(Outdated outdated) {
        StyledText report = new StyledText().notes(outdated.notes());
        outdated.unread().forEach(unread -> report.add(WARNING, unread.sentence()));
        PlanView.changes(
                report, outdated.heldBack().stream().map(ChangeLine::of).toList());
        List<Span> header = Stream.of("name", "requirement", "current", "wanted", "latest")
                .map(DIM::of)
                .toList();
        outdated.dependencies().stream()
                .sorted(MAJORS_FIRST.thenComparing(OutdatedView::isRangeOnly))
                .collect(Collectors.groupingBy(OutdatedView::heading, LinkedHashMap::new, Collectors.toList()))
                .forEach((heading, rows) -> report.gap()
                        .add(HEADING, heading)
                        .table(
                                "  ",
                                Stream.concat(Stream.of(header), rows.stream().map(OutdatedView::row))
                                        .toList()));
        if (!outdated.runtimes().isEmpty()) {
            report.gap()
                    .add(HEADING, "Runtimes")
                    .table(
                            "  ",
                            Stream.concat(
                                            Stream.of(header),
                                            outdated.runtimes().stream()
                                                    .map(row -> List.of(
                                                            PLAIN.of(row.tool()),
                                                            DIM.of(row.requested()),
                                                            PLAIN.of(row.current() == null ? "missing" : row.current()),
                                                            (row.wanted().equals(row.current()) ? PLAIN : ADDED)
                                                                    .of(row.wanted()),
                                                            (row.latest().equals(row.wanted()) ? PLAIN : WARNING)
                                                                    .of(row.latest()),
                                                            DIM.of(row.source()))))
                                    .toList());
        }
        report.gap().add(HEADING, total(outdated));
        Outdated.Threshold threshold = outdated.failOn();
        return threshold == null || !threshold.failed()
                ? report
                : report.add(
                        REMOVED,
                        "Failed: " + Wording.count(threshold.count(), "dependency") + " with a "
                                + Wording.id(threshold.level()) + (threshold.level() == Bump.MAJOR ? "" : " or larger")
                                + " update: " + String.join(", ", threshold.names())
                                + (threshold.count() > threshold.names().size() ? ", …" : ""));
    }

    /** It gives the all-clear only where everything was checked. */
    private static String total(Outdated outdated) {
        int unread = outdated.unread().stream().mapToInt(Unread::count).sum();
        long unknown = outdated.heldBack().stream()
                .filter(held -> held.reason() == HeldBack.Reason.LOOKUP)
                .count();
        String found = outdated.outdated() > 0
                ? outdated.outdated() + " outdated"
                : (outdated.runtimes().isEmpty() && unread + unknown == 0) ? "Nothing is outdated" : "None outdated";
        return found + ", of " + Wording.count(outdated.checked(), "dependency") + " in " + outdated.workspace()
                + (unknown == 0 ? "" : "; " + unknown + " could not be looked up")
                + (unread == 0 ? "" : "; " + Wording.count(unread, "file") + " not read");
    }

    private static boolean isRangeOnly(Outdated.Row row) {
        return row.current().equals(row.latest());
    }

    private static String heading(Outdated.Row row) {
        return isRangeOnly(row) ? ChangeLine.rangeOnlyHeading(row.manifest()) : row.manifest();
    }

    private static List<Span> row(Outdated.Row row) {
        return List.of(
                PLAIN.of(row.name()),
                DIM.of(UntrustedText.line(row.requirement(), 80)),
                PLAIN.of(row.current()),
                (row.bump() == null ? PLAIN : ADDED).of(row.wanted()),
                (row.latest().equals(row.wanted()) ? PLAIN : WARNING).of(row.latest()),
                PlanView.bump(row.bump()),
                DIM.of(row.section().equals("dependencies") ? null : row.section()));
    }

    @Override
    public Outdated page(Outdated all, PageWindow window) {
        List<String> notes = window.take(all.notes());
        List<Unread> unread = window.take(all.unread());
        List<HeldBack> holds = all.heldBack().stream()
                .sorted(Comparator.comparingInt(held -> PlanHighlights.rank(held.reason())))
                .toList();
        int leading = Math.min(LEADING_HOLDS, holds.size());
        List<HeldBack> held = new ArrayList<>(window.take(holds.subList(0, leading)));
        List<Outdated.Row> rows =
                window.take(all.dependencies().stream().sorted(MAJORS_FIRST).toList());
        held.addAll(window.take(holds.subList(leading, holds.size())));
        return new Outdated(
                all.workspace(),
                all.checked(),
                all.outdated(),
                rows,
                held,
                window.take(all.runtimes()),
                notes,
                unread,
                all.failOn());
    }
}
