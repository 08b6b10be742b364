package dev.versionx.tools.saga;

import static dev.versionx.tools.view.StyledText.Style.ADDED;
import static dev.versionx.tools.view.StyledText.Style.DIM;
import static dev.versionx.tools.view.StyledText.Style.HEADING;
import static dev.versionx.tools.view.StyledText.Style.PLAIN;
import static dev.versionx.tools.view.StyledText.Style.REMOVED;
import static dev.versionx.tools.view.StyledText.Style.WARNING;

import dev.versionx.saga.Progression;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.tools.view.PageWindow;
import dev.versionx.tools.view.ResultView;
import dev.versionx.tools.view.StyledText;
import java.util.List;

/** How far each saga has come. */
public final class SagaView implements ResultView<SagaView.Result> {
    record Result(List<Progression> sagas) {}

    public static void saga(StyledText report, Progression saga) {
        report.line(
                        HEADING.of(saga.id().abbreviated() + "  "),
                        (saga.status().isOpen() ? WARNING : ADDED).of(Wording.id(saga.status())),
                        PLAIN.of("  " + saga.summary()),
                        DIM.of("  " + saga.updatedAt()))
                .table(
                        "  ",
                        saga.members().stream()
                                .map(member -> List.of(
                                        PLAIN.of(member.name()),
                                        PLAIN.of(Wording.id(member.step())),
                                        PLAIN.of(member.report()),
                                        WARNING.of(member.note())))
                                .toList())
                .add(REMOVED, saga.error() == null ? "" : "  " + saga.error());
        saga.followUps()
                .forEach((member, later) -> report.add(
                        PLAIN, "  Follow-up in " + UntrustedText.line(member, 200) + ": " + later.describe()));
        if (!saga.followUps().isEmpty()) {
            report.add(
                    DIM,
                    "  Then, unless that is done: versionx saga follow-up "
                            + saga.id().abbreviated());
        }
        if (saga.status().isOpen()) {
            report.add(
                    DIM,
                    "  Unless it is still under way: versionx saga "
                            + (saga.status() == Progression.Standing.RUNNING ? "resume|" : "") + "compensate "
                            + saga.id().abbreviated());
        }
    }

    @Override
    public StyledText render(Result list) {
        StyledText report = new StyledText();
        list.sagas().forEach(saga -> saga(report.gap(), saga));
        return list.sagas().isEmpty() ? report.add(PLAIN, "No saga has run.") : report;
    }

    @Override
    public Result page(Result all, PageWindow window) {
        return new Result(window.take(all.sagas()));
    }
}
