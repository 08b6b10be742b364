package dev.versionx.tools;

import static dev.versionx.tools.Operation.Trait.CHANGES;
import static dev.versionx.tools.Operation.Trait.NETWORK;
import static dev.versionx.tools.Operation.Trait.NOT_A_TOOL;
import static dev.versionx.tools.Operation.Trait.PAGED;
import static dev.versionx.tools.Operation.Trait.PLANS;
import static dev.versionx.tools.Operation.Trait.WAITS;

import dev.versionx.apply.Outcome;
import dev.versionx.plan.Plan;
import dev.versionx.tools.Operation.Signature;
import java.util.List;

/** The operations on plans of any kind. */
final class PlanOperations {
    static final List<Operation<?, ?>> ALL = List.of(
            new Operation<>(
                    "undo_plan",
                    "Plan an undo",
                    "Plans to take back a plan that was applied here: its files, and any unpushed commit and tags. Changes nothing until apply.",
                    OperationCatalog.planning(Requests.Undo.class, Requests.Undo::plan),
                    PLANS,
                    PAGED),
            new Operation<>(
                    "apply",
                    "Apply a plan",
                    "The only tool that changes the workspace. Does exactly what a plan shows, or nothing. Give plan_id or plan. A plan that has expired is refused (see plan_renew), as is one whose files have changed.",
                    new Signature<>(
                            Requests.Apply.class,
                            Outcome.class,
                            (call, request) -> request.run(call),
                            OutcomeView::render),
                    CHANGES,
                    NETWORK),
            new Operation<>(
                    "plan_show",
                    "Show a plan",
                    "Shows a plan's changes, or a further page of them. Give plan_id or plan.",
                    new Signature<>(
                            Requests.Show.class,
                            PlanResult.class,
                            (call, request) -> request.run(call),
                            new PlanView()),
                    PAGED),
            new Operation<>(
                    "plan_renew",
                    "Renew a plan",
                    "Gives a plan's steps a new life and a new plan_id, if its files are unchanged. Approvals do not carry over.",
                    new Signature<>(
                            Requests.Renew.class,
                            PlanResult.class,
                            (call, request) -> request.run(call),
                            new PlanView()),
                    PLANS,
                    PAGED),
            new Operation<>(
                    "plan_list",
                    "List plans",
                    "Lists the stored plans for this workspace, newest first.",
                    new Signature<>(
                            Requests.ListPlans.class,
                            PlanListView.Result.class,
                            (call, request) -> request.run(call),
                            new PlanListView()),
                    PAGED),
            new Operation<>(
                            "history",
                            "Show what was applied",
                            "Lists the plans that ran in this workspace and how each ended, newest first. Refusals need audit.",
                            new Signature<>(
                                    Requests.History.class,
                                    HistoryView.Result.class,
                                    (call, request) -> request.run(call),
                                    new HistoryView()),
                            PAGED)
                    .orInEach(),
            new Operation<>(
                    "job_wait",
                    "Wait for a long call",
                    "Gives the result of a call that answered with status running, or running again if it is not done.",
                    new Signature<>(
                            Requests.Wait.class,
                            OperationReply.class,
                            (call, request) -> call.jobs().await(request.jobId(), call.context()),
                            OperationReply::report),
                    WAITS),
            new Operation<>(
                    "plan_import",
                    "Import a plan",
                    "Stores a plan from elsewhere, so that agents may apply it.",
                    new Signature<>(
                            Requests.Import.class,
                            PlanResult.class,
                            (call, request) -> PlanResult.of(call.plans().add(Plan.fromJson(request.plan())), null),
                            new PlanView()),
                    CHANGES,
                    NOT_A_TOOL));

    private PlanOperations() {}
}
