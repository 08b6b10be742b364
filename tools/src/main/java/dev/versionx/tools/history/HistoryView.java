package dev.versionx.tools.history;

import static dev.versionx.tools.view.StyledText.Style.DIM;
import static dev.versionx.tools.view.StyledText.Style.HEADING;
import static dev.versionx.tools.view.StyledText.Style.PLAIN;
import static dev.versionx.tools.view.StyledText.Style.WARNING;

import dev.versionx.json.OmitEmpty;
import dev.versionx.saga.Progression;
import dev.versionx.state.Audit;
import dev.versionx.state.Run;
import dev.versionx.text.Digest;
import dev.versionx.text.UntrustedText;
import dev.versionx.tools.plan.PlanListView;
import dev.versionx.tools.saga.SagaView;
import dev.versionx.tools.view.PageWindow;
import dev.versionx.tools.view.ResultView;
import dev.versionx.tools.view.StyledText;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs and sagas, and on request the audit log. */
final class HistoryView implements ResultView<HistoryView.Result> {
    record Result(
            String workspace,
            List<Run> runs,
            @OmitEmpty List<Progression> sagas,
            @OmitEmpty List<Audit.Event> events) {}

    @Override
    public StyledText render(Result history) {
        StyledText report = new StyledText()
                .add(
                        HEADING,
                        (!history.runs().isEmpty()
                                        ? "Runs in "
                                        : history.events().isEmpty()
                                                        && history.sagas().isEmpty()
                                                ? "Nothing to list in "
                                                : "")
                                + history.workspace());
        report.table(
                "  ",
                history.runs().stream()
                        .map(run -> List.of(
                                PLAIN.of(run.planId().abbreviated()),
                                DIM.of(run.startedAt()),
                                PlanListView.status(run.status()),
                                DIM.of(by(run.transport(), run.client())),
                                PLAIN.of(run.summary()),
                                WARNING.of(run.error())))
                        .toList());
        if (!history.sagas().isEmpty()) {
            report.gap().add(HEADING, "Sagas");
            history.sagas().forEach(saga -> SagaView.saga(report, saga));
        }
        if (!history.events().isEmpty()) {
            report.gap()
                    .add(HEADING, "Audit log")
                    .table(
                            "  ",
                            history.events().stream()
                                    .map(event -> List.of(
                                            PLAIN.of(
                                                    event.planId() == null
                                                            ? null
                                                            : new Digest(event.planId()).abbreviated()),
                                            DIM.of(event.at()),
                                            PLAIN.of(event.event()),
                                            DIM.of(event.actor() + " over " + by(event.transport(), event.client())),
                                            PLAIN.of(event.detail())))
                                    .toList());
        }
        return report;
    }

    private static String by(String transport, @Nullable String client) {
        return client == null ? transport : transport + " " + UntrustedText.quote(client);
    }

    @Override
    public Result page(Result all, PageWindow window) {
        return new Result(
                all.workspace(), window.take(all.runs()), window.take(all.sagas()), window.take(all.events()));
    }
}
