package dev.versionx.tools;

import static dev.versionx.tools.view.StyledText.Style.DIM;
import static dev.versionx.tools.view.StyledText.Style.PLAIN;

import dev.versionx.state.PlanStore;
import dev.versionx.text.Digest;
import dev.versionx.tools.view.PageWindow;
import dev.versionx.tools.view.ResultView;
import dev.versionx.tools.view.StyledText;
import java.util.List;
import java.util.Objects;

/** Stored plans, one to a line. */
final class PlanListView implements ResultView<PlanListView.Result> {
    record Result(List<PlanStore.Entry> plans) {}

    @Override
    public StyledText render(Result result) {
        return result.plans().isEmpty()
                ? new StyledText().add(PLAIN, "No plans.")
                : new StyledText()
                        .table(
                                "",
                                result.plans().stream()
                                        .map(plan -> List.of(
                                                PLAIN.of(new Digest(plan.planId()).abbreviated()),
                                                DIM.of(plan.createdAt()),
                                                plan.lastRun() == null
                                                        ? DIM.of("until " + plan.expiresAt())
                                                        : HistoryView.status(plan.lastRun()),
                                                DIM.of(Objects.requireNonNullElse(plan.workspace(), "imported")),
                                                PLAIN.of(plan.summary())))
                                        .toList());
    }

    @Override
    public Result page(Result all, PageWindow window) {
        return new Result(window.take(all.plans()));
    }
}
