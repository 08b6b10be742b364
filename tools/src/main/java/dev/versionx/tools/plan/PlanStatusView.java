package dev.versionx.tools.plan;

import static dev.versionx.tools.view.StyledText.Style.ADDED;
import static dev.versionx.tools.view.StyledText.Style.DIM;
import static dev.versionx.tools.view.StyledText.Style.HEADING;
import static dev.versionx.tools.view.StyledText.Style.PLAIN;
import static dev.versionx.tools.view.StyledText.Style.REMOVED;
import static dev.versionx.tools.view.StyledText.Style.WARNING;

import dev.versionx.apply.Outcome;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.json.Json;
import dev.versionx.review.PlanStatus;
import dev.versionx.text.Wording;
import dev.versionx.tools.operation.OperationReply;
import dev.versionx.tools.view.StyledText;
import java.util.List;
import java.util.stream.Stream;

/** A plan's status in words, for the terminal, the dashboard and the review page. */
public final class PlanStatusView {
    private PlanStatusView() {}

    /** The state with its reasons, the verdicts, and the next step. */
    public static StyledText render(PlanStatus status) {
        StyledText report = state(new StyledText(), status);
        PlanStatus.Verdicts verdicts = status.verdicts();
        if (verdicts != null) {
            VerdictView.verdict(
                    report,
                    verdicts.person(),
                    DIM.of(" (" + Wording.count(verdicts.person().checked().size(), "rule") + " checked)"));
            if (!verdicts.agent().findings().equals(verdicts.person().findings())) {
                report.line(
                                HEADING.of("For an agent: "),
                                WARNING.of(VerdictView.words(verdicts.agent().decision())))
                        .table(
                                "  ",
                                verdicts.agent().standing(verdicts.agent().decision()).stream()
                                        .map(finding -> List.of(PLAIN.of(finding.rule()), PLAIN.of(finding.message())))
                                        .toList());
            }
        }
        return report;
    }

    public static StyledText state(StyledText report, PlanStatus status) {
        report.add(style(status.state()), status.headline());
        Stream.concat(done(status).stream(), status.details().stream())
                .forEach(detail -> report.add(PLAIN, "  " + detail));
        return report.add(REMOVED, status.error() == null ? "" : "  " + status.error())
                .add(DIM, status.next() == null ? "" : "  " + status.next());
    }

    /** What its run has done, a sentence each. */
    public static List<String> done(PlanStatus status) {
        Outcome done = status.done();
        if (done == null) {
            return List.of();
        }
        List<String> tasks = OutcomeView.tasks(done);
        return Stream.concat(
                        done.files().isEmpty() ? Stream.empty() : Stream.of(OutcomeView.files(done)),
                        tasks.isEmpty() ? Stream.of("Nothing was committed, tagged or installed") : tasks.stream())
                .toList();
    }

    /** Throws, with the reason and the next step, unless a person can do this now. */
    public static void require(PlanStatus status, PlanStatus.Action action) {
        if (!status.allows(action)) {
            throw new VersionxException(
                    switch (status.state()) {
                        case EXPIRED -> ErrorCode.PLAN_EXPIRED;
                        case STALE, OTHER_WORKSPACE -> ErrorCode.PREREQUISITES_CHANGED;
                        case DENIED -> ErrorCode.POLICY_DENIED;
                        default -> ErrorCode.INVALID_ARGUMENT;
                    },
                    "Cannot " + Wording.id(action) + " this plan: it is " + words(status.state()) + ".",
                    status.next());
        }
    }

    /** The result of the run that applied it, as apply gave it. */
    public static OperationReply applied(PlanStatus status) {
        Outcome done = status.done();
        if (done == null || status.state() != PlanStatus.State.APPLIED) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    "This plan is not applied: it is " + words(status.state()) + ".",
                    status.next());
        }
        return OperationReply.of(Json.tree(done), OutcomeView.render(done));
    }

    private static String words(PlanStatus.State state) {
        return switch (state) {
            case OTHER_WORKSPACE -> "for another workspace";
            case APPROVED, REJECTED, APPLIED -> "already " + Wording.id(state);
            default -> Wording.id(state).replace('_', ' ');
        };
    }

    private static StyledText.Style style(PlanStatus.State state) {
        return switch (state) {
            case READY, APPROVED, APPLIED -> ADDED;
            case WAITING_FOR_APPROVAL, RUNNING, PARTLY_APPLIED, OTHER_WORKSPACE -> WARNING;
            case REJECTED, DENIED, EXPIRED, STALE, BLOCKED, COMPENSATED -> REMOVED;
        };
    }
}
