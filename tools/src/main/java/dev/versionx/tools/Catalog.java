package dev.versionx.tools;

import static dev.versionx.tools.Operation.Trait.CHANGES;
import static dev.versionx.tools.Operation.Trait.NETWORK;
import static dev.versionx.tools.Operation.Trait.NOT_A_TOOL;
import static dev.versionx.tools.Operation.Trait.PAGED;
import static dev.versionx.tools.Operation.Trait.PLANS;
import static dev.versionx.tools.Operation.Trait.WAITS;

import dev.versionx.Core;
import dev.versionx.apply.Outcome;
import dev.versionx.plan.Plan;
import dev.versionx.tools.Operation.Signature;
import dev.versionx.update.Outdated;
import dev.versionx.workspace.Status;
import dev.versionx.workspace.Trust;
import java.util.List;
import java.util.function.BiFunction;

/** Every operation. The tools, their schemas and the CLI's commands all come from this list. */
public final class Catalog {
    private static final List<Operation<?, ?>> OPERATIONS = List.of(
            new Operation<>(
                    "status",
                    "Show the workspace",
                    "Lists the workspace's packages in every ecosystem, the edges between them, and any broken manifest. Uses no network.",
                    new Signature<>(
                            Requests.None.class,
                            Status.class,
                            (call, request) -> call.core().status(),
                            new StatusView()),
                    PAGED),
            new Operation<>(
                    "outdated",
                    "List outdated dependencies",
                    "Lists dependencies with newer versions: current, what an update would take, the latest, and why any is held back.",
                    new Signature<>(
                            Requests.ListOutdated.class,
                            Outdated.class,
                            (call, request) -> call.core().outdated(request.options()),
                            new OutdatedView()),
                    PAGED,
                    NETWORK),
            new Operation<>(
                    "update_plan",
                    "Plan an update",
                    "Plans dependency updates in every ecosystem, with the lockfile changes that the real package managers resolve. Changes nothing: review it, then call apply with its plan_id.",
                    planning(Requests.Update.class, Requests.Update::plan),
                    PLANS,
                    PAGED,
                    NETWORK),
            new Operation<>(
                    "sync_plan",
                    "Plan a sync",
                    "Plans to bring lockfiles in line with manifests, write versionx.lock and install dependencies. Changes nothing until apply.",
                    planning(Requests.Sync.class, Requests.Sync::plan),
                    PLANS,
                    PAGED,
                    NETWORK),
            new Operation<>(
                    "init_plan",
                    "Plan a versionx.toml",
                    "Plans a first versionx.toml from what the workspace holds. No other tool needs one. Changes nothing until apply.",
                    planning(Requests.Init.class, Requests.Init::plan),
                    PLANS,
                    PAGED),
            new Operation<>(
                    "config_plan",
                    "Plan a setting",
                    "Plans to set or remove one key of versionx.toml, keeping its comments. Changes nothing until apply.",
                    planning(Requests.Configure.class, Requests.Configure::plan),
                    PLANS,
                    PAGED),
            new Operation<>(
                    "undo_plan",
                    "Plan an undo",
                    "Plans to take back the file changes of a plan that was applied here. Changes nothing until apply.",
                    planning(Requests.Undo.class, Requests.Undo::plan),
                    PLANS,
                    PAGED),
            new Operation<>(
                    "apply",
                    "Apply a plan",
                    "The only tool that changes the workspace. Does exactly what a plan shows, or nothing. Give plan_id or plan. A plan that has expired, or whose files have changed, is refused: plan again.",
                    new Signature<>(
                            Requests.Apply.class,
                            Outcome.class,
                            (call, request) -> request.run(call),
                            ShortViews::outcome),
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
                    "Lists the plans that ran in this workspace and how each ended, newest first.",
                    new Signature<>(
                            Requests.History.class,
                            HistoryView.Result.class,
                            (call, request) -> request.run(call.core()),
                            new HistoryView()),
                    PAGED),
            new Operation<>(
                    "job_wait",
                    "Wait for a long call",
                    "Gives the result of a call that answered with status running, or running again if it is not done.",
                    new Signature<>(
                            Requests.Wait.class,
                            Reply.class,
                            (call, request) -> call.jobs().await(request.jobId(), call.context()),
                            Reply::report),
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
                    NOT_A_TOOL),
            new Operation<>(
                    "trust",
                    "Trust the workspace",
                    "Allows the workspace's settings, as they are now, to run its code and use the user's secrets.",
                    new Signature<>(
                            Requests.Grant.class,
                            Trust.Result.class,
                            (call, request) -> request.run(call.core()),
                            ShortViews::trust),
                    CHANGES,
                    NOT_A_TOOL),
            new Operation<>(
                    "config",
                    "Show the settings",
                    "Shows the settings that hold at the top of the workspace, from all their files.",
                    new Signature<>(
                            Requests.None.class,
                            ShortViews.Settings.class,
                            (call, request) -> ShortViews.Settings.of(call.core()),
                            ShortViews::settings),
                    NOT_A_TOOL));

    private Catalog() {}

    public static List<Operation<?, ?>> operations() {
        return OPERATIONS;
    }

    private static <Q> Signature<Q, PlanResult> planning(Class<Q> type, BiFunction<Q, Core, Plan> planner) {
        return new Signature<>(
                type,
                PlanResult.class,
                (call, request) -> {
                    Core core = call.core();
                    return PlanResult.of(planner.apply(request, core), core.root());
                },
                new PlanView());
    }
}
