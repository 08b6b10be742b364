package dev.versionx.tools.plan;

import static dev.versionx.tools.command.CommandDefinition.command;
import static dev.versionx.tools.command.CommandDefinition.group;
import static dev.versionx.tools.command.CommandParameter.local;
import static dev.versionx.tools.command.CommandParameter.text;
import static dev.versionx.tools.operation.Operation.Trait.CHANGES;
import static dev.versionx.tools.operation.Operation.Trait.NETWORK;
import static dev.versionx.tools.operation.Operation.Trait.PAGED;
import static dev.versionx.tools.operation.Operation.Trait.PLANS;
import static dev.versionx.tools.operation.Operation.Trait.WAITS;
import static dev.versionx.tools.operation.RequestValues.BIND;
import static dev.versionx.tools.operation.RequestValues.PLAN;
import static dev.versionx.tools.operation.RequestValues.PLAN_ID;
import static dev.versionx.tools.operation.RequestValues.TTL;
import static dev.versionx.tools.operation.RequestValues.isOn;
import static dev.versionx.tools.operation.RequestValues.planOnly;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.Core;
import dev.versionx.apply.Outcome;
import dev.versionx.plan.Bind;
import dev.versionx.plan.Plan;
import dev.versionx.text.TimeSpan;
import dev.versionx.tools.command.CommandDefinition.Action;
import dev.versionx.tools.command.CommandParameter;
import dev.versionx.tools.command.Flag;
import dev.versionx.tools.command.Operand;
import dev.versionx.tools.operation.Operation;
import dev.versionx.tools.operation.Operation.Signature;
import dev.versionx.tools.operation.OperationCall;
import dev.versionx.tools.operation.OperationReply;
import dev.versionx.tools.operation.RequestValues;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The operations on plans of any kind. */
public final class PlanOperations {
    public static final List<Operation<?, ?>> ALL = List.of(
            Operation.of("undo_plan", PlanningHandlers.inWorkspace(Undo.class, Undo::plan), PLANS, PAGED)
                    .asTool(
                            "Plan an undo",
                            "Plans to reverse a plan that was applied here: its files, and any unpushed commit and tags. Changes nothing until apply.")
                    .asCommand("undo", "Reverse an applied plan."),
            Operation.of(
                            "apply",
                            new Signature<>(Apply.class, Outcome.class, Apply::run, OutcomeView::render),
                            CHANGES,
                            NETWORK)
                    .asTool(
                            "Apply a plan",
                            "The only tool that changes the workspace. Does exactly what a plan shows, or nothing. Give plan_id or plan. A plan that has expired is refused (see plan_renew), as is one whose files have changed.")
                    .asCommand(command("apply", "Do exactly what a plan shows, or nothing.")
                            .doing(Action.USE_PLAN)),
            Operation.of("plan_show", PlanningHandlers.showing(Show.class, Show::run), PAGED)
                    .asTool("Show a plan", "Shows a plan's changes, or a further page of them. Give plan_id or plan.")
                    .asCommand(group("plan", "Show, list, renew, import, approve and sign plans."))
                    .asCommand(command("plan show", "Show a plan as a diff.")
                            .with(text("--format", "markdown", "Print a pull request's comment, which apply can read."))
                            .with(local("--web", "Review it in a browser, and approve, apply or reject it there."))),
            Operation.of("plan_renew", PlanningHandlers.showing(Renew.class, Renew::run), PLANS, PAGED)
                    .asTool(
                            "Renew a plan",
                            "Gives a plan's steps a new life and a new plan_id, if its files are unchanged. Approvals do not carry over.")
                    .asCommand(command("plan renew", "Print a plan again, with a new expiry and a new id.")
                            .without(CommandParameter.PLAN_ONLY)
                            .implying(CommandParameter.PLAN_ONLY, true)),
            Operation.of(
                            "plan_list",
                            new Signature<>(
                                    ListPlans.class, PlanListView.Result.class, ListPlans::run, new PlanListView()),
                            PAGED)
                    .asTool("List plans", "Lists the stored plans for this workspace, newest first.")
                    .asCommand("plan list", "List the stored plans."),
            Operation.of(
                            "job_wait",
                            new Signature<>(Wait.class, OperationReply.class, Wait::run, OperationReply::report),
                            WAITS)
                    .asTool(
                            "Wait for a long call",
                            "Gives the result of a call that answered with status running, or running again if it is not done."),
            Operation.of("plan_import", PlanningHandlers.showing(Import.class, Import::run), CHANGES)
                    .asCommand(command("plan import", "Store a plan from elsewhere, so that agents may apply it.")
                            .doing(Action.USE_PLAN)));

    private PlanOperations() {}

    record Undo(
            @JsonPropertyDescription("Default: the last plan that is still in effect.") @Operand("ID") @Nullable
            String planId,

            @JsonPropertyDescription(TTL) @Nullable TimeSpan ttl,
            @JsonPropertyDescription(BIND) @Nullable Bind bind) {
        Plan plan(Core core) {
            return core.undo(planId, planOnly(ttl, bind));
        }
    }

    record Apply(
            @JsonPropertyDescription(PLAN_ID) @Nullable String planId,
            @JsonPropertyDescription(PLAN) @Nullable JsonNode plan) {
        Outcome run(OperationCall call) {
            Plan found = call.findPlan(planId, plan);
            return call.coreFor(found).apply(found);
        }
    }

    record Show(
            @JsonPropertyDescription(PLAN_ID) @Nullable String planId,
            @JsonPropertyDescription(PLAN) @Nullable JsonNode plan,

            @JsonPropertyDescription("Also list the patches, hunk by hunk.")
            @Flag(help = "Also show the lockfiles' changed lines.")
            @Nullable
            Boolean patch) {
        PlanResult run(OperationCall call) {
            Plan found = call.findPlan(planId, plan);
            PlanResult result =
                    PlanResult.of(found, call.plans().workspaceOf(found).orElse(null));
            return isOn(patch) ? result.withPatches() : result;
        }
    }

    record Renew(
            @JsonPropertyDescription(PLAN_ID) @Nullable String planId,
            @JsonPropertyDescription(PLAN) @Nullable JsonNode plan,

            @JsonPropertyDescription("Default: as long again.")
            @Flag(help = "How long the new plan can be applied. Default: as long as the old.")
            @Nullable
            TimeSpan ttl) {
        PlanResult run(OperationCall call) {
            Plan found = call.findPlan(planId, plan);
            Core core = call.coreFor(found);
            return PlanResult.of(core.renew(found, ttl == null ? found.ttl() : ttl.duration()), core.root())
                    .judged(core);
        }
    }

    record ListPlans(
            @JsonPropertyDescription("Default: 20.") @Flag(help = "Show at most this many. Default: 20.") @Nullable
            Integer limit) {
        PlanListView.Result run(OperationCall call) {
            return new PlanListView.Result(call.plans().list(RequestValues.count(limit)));
        }
    }

    record Wait(
            @JsonPropertyDescription("From a result whose status is running.")
            String jobId) {
        OperationReply run(OperationCall call) {
            return call.jobs().await(jobId, call.context());
        }
    }

    record Import(
            @Operand(value = "FILE|-", help = "A plan's file, or standard input.")
            JsonNode plan) {
        PlanResult run(OperationCall call) {
            return PlanResult.of(call.plans().add(Plan.fromJson(plan)), null);
        }
    }
}
