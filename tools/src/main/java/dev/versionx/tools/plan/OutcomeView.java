package dev.versionx.tools.plan;

import static dev.versionx.tools.view.StyledText.Style.ADDED;
import static dev.versionx.tools.view.StyledText.Style.DIM;
import static dev.versionx.tools.view.StyledText.Style.PLAIN;

import dev.versionx.apply.Outcome;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.tools.view.StyledText;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What an apply did, in the same sentences for the terminal, agents, the dashboard and the review page. */
final class OutcomeView {
    private static final int LONGEST_LIST = 20;

    private OutcomeView() {}

    static StyledText render(Outcome outcome) {
        StyledText report = new StyledText()
                .line(
                        ADDED.of(Wording.id(outcome.status())),
                        PLAIN.of(" " + outcome.planId().abbreviated() + ": " + outcome.summary()));
        List<String> tasks = tasks(outcome);
        if (outcome.status() == Outcome.Status.APPLIED) {
            report.add(DIM, files(outcome) + " in " + outcome.workspace());
            tasks.forEach(line -> report.add(PLAIN, line));
        } else {
            report.add(DIM, "Nothing was left to do in " + outcome.workspace())
                    .add(DIM, tasks.isEmpty() ? "" : "The earlier run:");
            tasks.forEach(line -> report.add(DIM, "  " + line));
        }
        return report.notes(outcome.warnings());
    }

    static String files(Outcome outcome) {
        return outcome.files().isEmpty() ? "No file changed" : "Changed " + some(outcome.files());
    }

    /** A line for each kind of thing that it did beside changing files. */
    static List<String> tasks(Outcome outcome) {
        return Stream.of(
                        sentences(outcome.commit(), outcome.tags(), outcome.pushed(), outcome.installs()),
                        sentence("Published ", outcome.published()),
                        outcome.members().stream()
                                .map(member -> member.name() + ": "
                                        + sentences(member.commit(), member.tags(), member.pushed(), member.installs())
                                                .collect(Collectors.joining(". "))),
                        outcome.other().stream())
                .flatMap(lines -> lines)
                .toList();
    }

    private static Stream<String> sentences(
            @Nullable String commit, List<String> tags, List<String> pushed, List<String> installs) {
        return Stream.of(
                        Stream.ofNullable(commit).map(id -> "Committed " + id.substring(0, 12)),
                        sentence("Tagged ", tags),
                        sentence("Pushed ", pushed),
                        sentence("Installed ", installs))
                .flatMap(lines -> lines);
    }

    private static Stream<String> sentence(String verb, List<String> objects) {
        return objects.isEmpty() ? Stream.empty() : Stream.of(verb + some(objects));
    }

    private static String some(List<String> names) {
        return names.stream()
                        .limit(LONGEST_LIST)
                        .map(name -> UntrustedText.line(name, 200))
                        .collect(Collectors.joining(", "))
                + (names.size() > LONGEST_LIST ? " and " + (names.size() - LONGEST_LIST) + " more" : "");
    }
}
