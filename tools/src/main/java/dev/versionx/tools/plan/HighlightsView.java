package dev.versionx.tools.plan;

import static dev.versionx.tools.view.StyledText.Style.ADDED;
import static dev.versionx.tools.view.StyledText.Style.DIM;
import static dev.versionx.tools.view.StyledText.Style.HEADING;
import static dev.versionx.tools.view.StyledText.Style.PLAIN;
import static dev.versionx.tools.view.StyledText.Style.REMOVED;
import static dev.versionx.tools.view.StyledText.Style.WARNING;

import dev.versionx.plan.Bump;
import dev.versionx.tools.plan.PlanHighlights.Entry;
import dev.versionx.tools.plan.PlanHighlights.Hold;
import dev.versionx.tools.view.StyledText;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** The major updates and what was held back, as text. */
final class HighlightsView {
    private static final int MOST_IN_A_LINE = 6;

    private HighlightsView() {}

    static void majors(StyledText report, List<Entry> majors) {
        if (majors.isEmpty()) {
            return;
        }
        Optional<String> file = onlyFile(majors);
        report.gap()
                .add(HEADING, "Major updates" + file.map(" in "::concat).orElse(""))
                .table(
                        "  ",
                        majors.stream()
                                .map(major -> List.of(
                                        WARNING.of("~"),
                                        PLAIN.of(major.name()),
                                        REMOVED.of(major.from()),
                                        PLAIN.of("->"),
                                        ADDED.of(major.to()),
                                        PlanView.bump(Bump.MAJOR),
                                        DIM.of(file.isPresent() ? null : major.places()),
                                        DIM.of(major.detail()),
                                        DIM.of(major.link())))
                                .toList());
    }

    static void holds(StyledText report, List<Hold> holds) {
        if (holds.isEmpty()) {
            return;
        }
        Optional<String> file = onlyFile(
                holds.stream().flatMap(hold -> hold.packages().stream()).toList());
        report.gap().add(HEADING, "Held back" + file.map(" in "::concat).orElse(""));
        for (Hold hold : holds) {
            report.line(PLAIN.of("  "), (hold.isRoutine() ? PLAIN : WARNING).of(hold.title()))
                    .table(
                            "    ",
                            hold.packages().stream()
                                    .map(held -> List.of(
                                            DIM.of("="),
                                            PLAIN.of(held.name()),
                                            PLAIN.of(held.from()),
                                            WARNING.of(held.to() == null ? null : "not " + held.to()),
                                            DIM.of(file.isPresent() ? null : held.places()),
                                            DIM.of(held.detail())))
                                    .toList());
        }
    }

    /** A hold as a sentence, for a plan that has nothing else to say. */
    static String sentence(Hold hold) {
        List<String> names = hold.packages().stream()
                .map(held -> held.to() == null ? held.name() : held.name() + " " + held.to())
                .distinct()
                .toList();
        return "Held back: " + names.stream().limit(MOST_IN_A_LINE).collect(Collectors.joining(", "))
                + (names.size() > MOST_IN_A_LINE
                        ? " and " + (names.size() - MOST_IN_A_LINE) + " more that versionx outdated lists"
                        : "")
                + " (" + hold.title() + ")";
    }

    private static Optional<String> onlyFile(List<Entry> entries) {
        List<String> files = entries.stream()
                .flatMap(entry -> entry.files().stream())
                .distinct()
                .toList();
        return files.size() == 1 ? Optional.of(files.get(0)) : Optional.empty();
    }
}
