package dev.versionx.tools.plan;

import static dev.versionx.tools.view.StyledText.Style.ADDED;
import static dev.versionx.tools.view.StyledText.Style.DIM;
import static dev.versionx.tools.view.StyledText.Style.PLAIN;
import static dev.versionx.tools.view.StyledText.Style.WARNING;

import dev.versionx.state.PlanStore;
import dev.versionx.state.Run;
import dev.versionx.text.Digest;
import dev.versionx.text.Wording;
import dev.versionx.tools.view.PageWindow;
import dev.versionx.tools.view.ResultView;
import dev.versionx.tools.view.StyledText;
import java.util.List;
import java.util.Objects;

/** Stored plans, one to a line. */
public final class PlanListView implements ResultView<PlanListView.Result> {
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
                                                        : status(plan.lastRun()),
                                                DIM.of(Objects.requireNonNullElse(plan.workspace(), "imported")),
                                                PLAIN.of(plan.summary())))
                                        .toList());
    }

    @Override
    public Result page(Result all, PageWindow window) {
        return new Result(window.take(all.plans()));
    }

    public static StyledText.Span status(Run.Status status) {
        return (status == Run.Status.APPLIED ? ADDED : WARNING).of(Wording.id(status));
    }
}
