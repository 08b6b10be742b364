package dev.versionx.tools.policy;

import static dev.versionx.tools.command.CommandDefinition.command;
import static dev.versionx.tools.command.CommandDefinition.group;
import static dev.versionx.tools.command.CommandParameter.text;
import static dev.versionx.tools.operation.Operation.Trait.NETWORK;
import static dev.versionx.tools.operation.Operation.Trait.PAGED;
import static dev.versionx.tools.operation.Operation.Trait.PLANS;
import static dev.versionx.tools.operation.RequestValues.BIND;
import static dev.versionx.tools.operation.RequestValues.PLAN;
import static dev.versionx.tools.operation.RequestValues.PLAN_ID;
import static dev.versionx.tools.operation.RequestValues.TTL;
import static dev.versionx.tools.operation.RequestValues.isOn;
import static dev.versionx.tools.operation.RequestValues.planOnly;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.Core;
import dev.versionx.Fleet;
import dev.versionx.json.OmitEmpty;
import dev.versionx.plan.Bind;
import dev.versionx.plan.Plan;
import dev.versionx.policy.Scope;
import dev.versionx.policy.Statute;
import dev.versionx.policy.Verdict;
import dev.versionx.policy.WaiverRequest;
import dev.versionx.text.TimeSpan;
import dev.versionx.tools.command.CommandDefinition.Action;
import dev.versionx.tools.command.Flag;
import dev.versionx.tools.command.Operand;
import dev.versionx.tools.operation.NoArguments;
import dev.versionx.tools.operation.Operation;
import dev.versionx.tools.operation.Operation.Signature;
import dev.versionx.tools.operation.OperationCall;
import dev.versionx.tools.plan.PlanningHandlers;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The operations on policy and waivers. */
public final class PolicyOperations {
    public static final List<Operation<?, ?>> ALL = List.of(
            Operation.of("policy_check", Check.signature(Check::run), PAGED, NETWORK)
                    .orAcross(Check.signature(Check::runAcross), request -> !request.namesPlan())
                    .asTool(
                            "Check the policy",
                            "Judges a plan as apply would, or with no plan the workspace as it stands.")
                    .asCommand(group("policy", "Check and explain the policy."))
                    .asCommand(
                            command("policy check", "Judge a plan or the workspace. Exits with 3 unless it is allowed.")
                                    .with(text("--format", "sarif", "Print a SARIF log."))
                                    .doing(Action.CHECK))
                    .asCommand(command("policy explain", "Say what each rule means, and why the verdict is what it is.")
                            .implying("explain", true)),
            Operation.of("waiver_plan", PlanningHandlers.inWorkspace(Waive.class, Waive::plan), PLANS, PAGED)
                    .asTool(
                            "Plan a waiver",
                            "Plans a file that lifts one policy rule for a time. Applying it needs a person's approval.")
                    .asCommand(group("waiver", "Add and list waivers."))
                    .asCommand("waiver add", "Lift one rule for a time."),
            Operation.of(
                            "waiver_list",
                            new Signature<>(
                                    NoArguments.class,
                                    PolicyCheckView.Waivers.class,
                                    (request, call) -> PolicyCheckView.Waivers.of(call.core()),
                                    PolicyCheckView::waivers))
                    .orInEach()
                    .asCommand("waiver list", "List the waivers, and warn of those near their end."));

    private PolicyOperations() {}

    record Check(
            @JsonPropertyDescription(PLAN_ID) @Nullable String planId,

            @JsonPropertyDescription(PLAN)
            @Operand(value = "FILE|-|ID", help = "A plan. Default: the workspace as it stands.")
            @Nullable
            JsonNode plan,

            @JsonPropertyDescription("Also list the rules and waivers.") @Nullable
            Boolean explain) {
        static Signature<Check, PolicyCheckView.Result> signature(
                BiFunction<Check, OperationCall, PolicyCheckView.Result> handler) {
            return new Signature<>(Check.class, PolicyCheckView.Result.class, handler, new PolicyCheckView());
        }

        boolean namesPlan() {
            return planId != null || (plan != null && !plan.isNull());
        }

        PolicyCheckView.Result run(OperationCall call) {
            Plan judged = namesPlan() ? call.findPlan(planId, plan) : null;
            Core core = judged == null ? call.core() : call.coreFor(judged);
            Statute rules = isOn(explain) ? core.policy().explain() : null;
            Verdict verdict =
                    judged == null ? core.policy().check() : core.policy().check(judged);
            return PolicyCheckView.Result.of(core, judged, verdict, rules);
        }

        PolicyCheckView.Result runAcross(OperationCall call) {
            if (namesPlan()) {
                return run(call);
            }
            Fleet fleet = call.fleet();
            return PolicyCheckView.Result.of(fleet.core(), null, fleet.check(), isOn(explain) ? fleet.explain() : null);
        }
    }

    record Waive(
            @JsonPropertyDescription("The rule's id.") @Operand("RULE")
            String rule,

            @JsonPropertyDescription("Why it is needed.") @Flag("TEXT")
            String reason,

            @JsonPropertyDescription("A length of time, such as 30d, or a date.") @Flag("TIME|DATE")
            String expires,

            @JsonPropertyDescription("Only for these packages.") @Flag(value = "NAME", names = "--package") @OmitEmpty
            List<String> packages,

            @JsonPropertyDescription("Only for these members.") @Flag(value = "NAME", names = "--member") @OmitEmpty
            List<String> members,

            @JsonPropertyDescription("Default: git's user.") @Flag("NAME") @Nullable
            String author,

            @JsonPropertyDescription(TTL) @Nullable TimeSpan ttl,
            @JsonPropertyDescription(BIND) @Nullable Bind bind) {
        Plan plan(Core core) {
            WaiverRequest waiver = new WaiverRequest(rule, reason, expires, new Scope(packages, members), author);
            return core.policy().waive(waiver, planOnly(ttl, bind));
        }
    }
}
