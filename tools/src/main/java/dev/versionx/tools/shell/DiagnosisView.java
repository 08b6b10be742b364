package dev.versionx.tools.shell;

import static dev.versionx.tools.view.StyledText.Style.DIM;
import static dev.versionx.tools.view.StyledText.Style.HEADING;
import static dev.versionx.tools.view.StyledText.Style.PLAIN;
import static dev.versionx.tools.view.StyledText.Style.WARNING;

import dev.versionx.shell.Diagnosis;
import dev.versionx.text.Wording;
import dev.versionx.tools.view.ResultView;
import dev.versionx.tools.view.StyledText;
import java.util.List;
import java.util.Optional;

/** What doctor found. */
final class DiagnosisView implements ResultView<Diagnosis> {
    @Override
    public StyledText render(Diagnosis diagnosis) {
        StyledText report = new StyledText()
                .table(
                        "",
                        diagnosis.facts().entrySet().stream()
                                .map(fact -> List.of(HEADING.of(fact.getKey()), PLAIN.of(fact.getValue())))
                                .toList());
        section(report, "Variables", diagnosis.variables());
        section(report, "Settings", diagnosis.settings());
        section(report, "Files", diagnosis.files());
        section(report, "Plugins", diagnosis.plugins());
        section(report, "Runtimes", diagnosis.runtimes());
        report.gap()
                .add(
                        HEADING,
                        diagnosis.problems().isEmpty()
                                ? "No problems found"
                                : Wording.count(diagnosis.problems().size(), "problem"));
        for (Diagnosis.Finding problem : diagnosis.problems()) {
            report.add(WARNING, "  " + problem.message());
            Optional.ofNullable(problem.hint()).ifPresent(hint -> report.add(DIM, "    " + hint));
        }
        return report;
    }

    private static void section(StyledText report, String heading, List<String> lines) {
        if (!lines.isEmpty()) {
            report.gap().add(HEADING, heading);
            lines.forEach(line -> report.add(PLAIN, "  " + line));
        }
    }
}
