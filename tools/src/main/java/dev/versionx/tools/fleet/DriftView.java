package dev.versionx.tools.fleet;

import static dev.versionx.tools.view.StyledText.Style.DIM;
import static dev.versionx.tools.view.StyledText.Style.HEADING;
import static dev.versionx.tools.view.StyledText.Style.PLAIN;
import static dev.versionx.tools.view.StyledText.Style.WARNING;

import dev.versionx.across.Drift;
import dev.versionx.fleet.UndeclaredMembers;
import dev.versionx.tools.view.PageWindow;
import dev.versionx.tools.view.ResultView;
import dev.versionx.tools.view.StyledText;
import dev.versionx.tools.workspace.MemberReportsView;
import java.util.List;

/** The runtimes and dependencies on which members differ, each with the command that fixes the drift. */
final class DriftView implements ResultView<Drift> {
    @Override
    public StyledText render(Drift drift) {
        StyledText report = new StyledText();
        drift.drift()
                .forEach(row -> report.gap()
                        .line(HEADING.of(row.name()), DIM.of("  (" + row.kind() + ")"))
                        .table(
                                "  ",
                                row.versions().entrySet().stream()
                                        .map(use -> List.of(
                                                WARNING.of(use.getKey()), PLAIN.of(String.join(", ", use.getValue()))))
                                        .toList())
                        .add(DIM, "  " + row.command()));
        drift.members().forEach(entry -> MemberReportsView.member(report, entry));
        if (!drift.undeclared().isEmpty()) {
            report.gap().notes(UndeclaredMembers.notes(drift.undeclared()));
        }
        return drift.drift().isEmpty()
                ? report.gap().add(HEADING, drift.failed() == 0 ? "No drift" : "No drift among the others")
                : report;
    }

    @Override
    public Drift page(Drift all, PageWindow window) {
        return new Drift(
                all.workspace(), all.failed(), window.take(all.drift()), window.take(all.members()), all.undeclared());
    }
}
