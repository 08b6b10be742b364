package dev.versionx.tools.plan;

import static dev.versionx.tools.view.StyledText.Style.ADDED;
import static dev.versionx.tools.view.StyledText.Style.DIM;
import static dev.versionx.tools.view.StyledText.Style.HEADING;
import static dev.versionx.tools.view.StyledText.Style.PLAIN;
import static dev.versionx.tools.view.StyledText.Style.REMOVED;
import static dev.versionx.tools.view.StyledText.Style.WARNING;

import dev.versionx.plan.Bump;
import dev.versionx.policy.Verdict;
import dev.versionx.step.ChangeLine;
import dev.versionx.text.Wording;
import dev.versionx.tools.operation.ResultPager;
import dev.versionx.tools.view.PageWindow;
import dev.versionx.tools.view.ResultView;
import dev.versionx.tools.view.StyledText;
import dev.versionx.tools.view.StyledText.Span;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A plan as a diff, file by file, with totals. */
public final class PlanView implements ResultView<PlanResult> {
    private static final int LARGEST_PLAN = 16 * 1024;

    @Override
    public StyledText render(PlanResult result) {
        PlanHighlights highlights =
                Objects.requireNonNullElseGet(result.highlights(), () -> PlanHighlights.of(List.of()));
        List<String> notes = result.allNotes();
        Verdict verdict = result.policy();
        boolean judged = verdict != null
                && !(verdict.findings().isEmpty() && verdict.notes().isEmpty());
        boolean empty = result.plan() != null && result.plan().steps().isEmpty();
        if (empty
                && notes.isEmpty()
                && !judged
                && highlights.heldBack().size() == 1
                && highlights.heldBack().get(0).isRoutine()) {
            return new StyledText()
                    .line(
                            HEADING.of(result.summary() + ". "),
                            PLAIN.of(HighlightsView.sentence(
                                    highlights.heldBack().get(0))));
        }
        StyledText report = new StyledText().add(HEADING, result.summary());
        HighlightsView.majors(report, highlights.majors());
        if (!notes.isEmpty()) {
            report.gap().notes(notes);
        }
        HighlightsView.holds(report, highlights.heldBack());
        if (highlights.omitted() != null) {
            report.gap()
                    .add(WARNING, highlights.omitted() + " more major or held back; they come first in what follows.");
        }
        changes(report, highlights.remaining(result.allChanges()));
        if (judged) {
            VerdictView.verdict(report.gap(), Objects.requireNonNull(verdict));
        }
        if (empty) {
            return report;
        }
        report.gap();
        report.add(HEADING, result.totals().sentence());
        report.add(DIM, "Plan " + result.planId());
        return report.add(
                DIM,
                (result.workspace() == null ? "Expires " : "For " + result.workspace() + ", until ")
                        + result.expiresAt());
    }

    /** What was held back, the changes file by file, and apart from those the ranges whose versions stay. */
    public static void changes(StyledText report, List<ChangeLine> changes) {
        HighlightsView.holds(report, PlanHighlights.holds(changes));
        Map<Boolean, List<ChangeLine>> byRangeOnly = changes.stream()
                .filter(change -> change.type() != ChangeLine.Type.HELD_BACK)
                .collect(Collectors.partitioningBy(ChangeLine::keepsVersion));
        tables(report, byRangeOnly.getOrDefault(false, List.of()));
        tables(report, byRangeOnly.getOrDefault(true, List.of()));
    }

    /** Neighbouring changes of one type to one file make a table. */
    private static void tables(StyledText report, List<ChangeLine> changes) {
        String heading = "";
        for (int start = 0, end; start < changes.size(); start = end) {
            ChangeLine first = changes.get(start);
            end = start + 1;
            while (end < changes.size()
                    && changes.get(end).type() == first.type()
                    && changes.get(end).heading().equals(first.heading())) {
                end++;
            }
            if (!first.heading().equals(heading)) {
                heading = first.heading();
                report.gap().add(HEADING, heading);
            }
            List<ChangeLine> run = changes.subList(start, end);
            if (first.type() == ChangeLine.Type.HUNK) {
                run.stream()
                        .flatMap(hunk -> String.valueOf(hunk.detail()).lines())
                        .forEach(line -> report.line(
                                (line.startsWith("+") ? ADDED : line.startsWith("-") ? REMOVED : DIM).of(line)));
            } else if (first.type() != ChangeLine.Type.FILE) {
                report.table("  ", run.stream().map(PlanView::row).toList());
            } else if (!"modify".equals(first.detail())) {
                report.add(DIM, "create".equals(first.detail()) ? "  (new file)" : "  (deleted)");
            } else if (end == changes.size() || !changes.get(end).heading().equals(heading)) {
                report.add(DIM, "  (patched; no dependency moves here)");
            }
        }
    }

    static List<Span> row(ChangeLine change) {
        if (change.type() == ChangeLine.Type.INSTALL) {
            return List.of(mark(change), PLAIN.of(change.file()), PLAIN.of(change.name()), WARNING.of(change.detail()));
        } else if (change.type() == ChangeLine.Type.GIT) {
            return List.of(PLAIN.of(change.name()), PLAIN.of(change.file()), DIM.of(change.detail()));
        } else if (change.type() == ChangeLine.Type.PUSH || change.type() == ChangeLine.Type.PUBLISH) {
            return List.of(
                    mark(change),
                    PLAIN.of(change.name()),
                    PLAIN.of(change.to() == null ? "to " + change.file() : change.to()),
                    WARNING.of(change.detail()));
        } else if (change.type() == ChangeLine.Type.HELD_BACK) {
            return List.of(
                    mark(change),
                    PLAIN.of(change.name()),
                    PLAIN.of(change.from()),
                    WARNING.of(change.to() == null ? null : "not " + change.to()),
                    DIM.of(change.detail()));
        }
        boolean moves = change.from() != null && change.to() != null;
        return List.of(
                mark(change),
                PLAIN.of(change.name()),
                REMOVED.of(change.from()),
                PLAIN.of(moves ? "->" : null),
                ADDED.of(change.to()),
                bump(change.bump()),
                DIM.of(change.detail()),
                DIM.of(change.link()));
    }

    private static Span mark(ChangeLine change) {
        return switch (change.mark()) {
            case "+" -> ADDED.of("+");
            case "-" -> REMOVED.of("-");
            case "=" -> DIM.of("=");
            default -> WARNING.of(change.mark());
        };
    }

    public static Span bump(@Nullable Bump bump) {
        return (bump == Bump.MAJOR ? WARNING : DIM).of(bump == null ? null : Wording.id(bump));
    }

    @Override
    public PlanResult page(PlanResult result, PageWindow window) {
        return result.page(window);
    }

    @Override
    public boolean isLarge(PlanResult result) {
        return result.plan() != null && ResultPager.size(result.plan()) > LARGEST_PLAN;
    }

    @Override
    public String nextCall(PlanResult result) {
        return "plan_show with plan_id " + result.planId().abbreviated() + (result.changes() == null ? "" : ", patch");
    }
}
