package dev.versionx.tools;

import static dev.versionx.tools.Operation.Trait.CHANGES;
import static dev.versionx.tools.Operation.Trait.NETWORK;
import static dev.versionx.tools.Operation.Trait.NOT_A_TOOL;
import static dev.versionx.tools.Operation.Trait.PAGED;
import static dev.versionx.tools.Operation.Trait.PLANS;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.Core;
import dev.versionx.json.OmitEmpty;
import dev.versionx.plan.Bind;
import dev.versionx.plan.Plan;
import dev.versionx.policy.Decision;
import dev.versionx.policy.Scope;
import dev.versionx.policy.Statute;
import dev.versionx.policy.WaiverRequest;
import dev.versionx.review.PlanStatus;
import dev.versionx.text.Digest;
import dev.versionx.text.TimeSpan;
import dev.versionx.tools.Operation.Signature;
import dev.versionx.tools.view.StyledText;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The operations on policy, waivers, approval and signatures. */
final class PolicyOperations {
    static final List<Operation<?, ?>> ALL = List.of(
            new Operation<>(
                            "policy_check",
                            "Check the policy",
                            "Judges a plan as apply would, or with no plan the workspace as it stands.",
                            new Signature<>(
                                    Check.class,
                                    PolicyView.Result.class,
                                    (call, request) -> request.run(call),
                                    new PolicyView()),
                            PAGED,
                            NETWORK)
                    .orAcross(
                            new Signature<>(
                                    Check.class, PolicyView.Result.class, FleetScopeHandlers::check, new PolicyView()),
                            request -> !request.namesPlan()),
            new Operation<>(
                    "waiver_plan",
                    "Plan a waiver",
                    "Plans a file that lifts one policy rule for a time. Applying it needs a person's approval.",
                    OperationCatalog.planning(Waive.class, Waive::plan),
                    PLANS,
                    PAGED),
            new Operation<>(
                            "waiver_list",
                            "List waivers",
                            "Lists the waivers, and warns of those near their end.",
                            new Signature<>(
                                    Requests.None.class,
                                    PolicyView.Waivers.class,
                                    (call, request) -> PolicyView.Waivers.of(call.core()),
                                    PolicyView::waivers),
                            NOT_A_TOOL)
                    .orInEach(),
            new Operation<>(
                    "plan_approve",
                    "Approve a plan",
                    "Records a person's answer for one plan.",
                    new Signature<>(Approve.class, Answer.class, (call, request) -> request.run(call), Answer::report),
                    CHANGES,
                    NOT_A_TOOL),
            new Operation<>(
                    "plan_sign",
                    "Sign a plan",
                    "Signs a plan with an OpenSSH Ed25519 key, and stores it.",
                    new Signature<>(Sign.class, PlanResult.class, (call, request) -> request.run(call), new PlanView()),
                    CHANGES,
                    NOT_A_TOOL));

    private PolicyOperations() {}

    record Check(
            @JsonPropertyDescription(Requests.PLAN_ID) @Nullable
            String planId,

            @JsonPropertyDescription(Requests.PLAN) @Nullable
            JsonNode plan,

            @JsonPropertyDescription("Also list the rules and waivers.") @Nullable
            Boolean explain) {
        boolean namesPlan() {
            return planId != null || (plan != null && !plan.isNull());
        }

        PolicyView.Result run(OperationCall call) {
            Plan judged = namesPlan() ? Requests.find(call, planId, plan) : null;
            Core core = judged == null ? call.core() : call.coreFor(judged);
            Statute statute = Requests.isOn(explain) ? core.policy().explain() : null;
            return PolicyView.Result.of(
                    core,
                    judged,
                    judged == null ? core.policy().check() : core.policy().check(judged),
                    statute);
        }
    }

    record Waive(
            @JsonPropertyDescription("The rule's id.") String rule,
            @JsonPropertyDescription("Why it is needed.") String reason,

            @JsonPropertyDescription("A length of time, such as 30d, or a date.")
            String expires,

            @JsonPropertyDescription("Only for these packages.") @OmitEmpty
            List<String> packages,

            @JsonPropertyDescription("Only for these members.") @OmitEmpty
            List<String> members,

            @JsonPropertyDescription("Default: git's user.") @Nullable
            String author,

            @JsonPropertyDescription(Requests.TTL) @Nullable TimeSpan ttl,

            @JsonPropertyDescription(Requests.BIND) @Nullable
            Bind bind) {
        Plan plan(Core core) {
            return core.policy()
                    .waive(
                            new WaiverRequest(rule, reason, expires, new Scope(packages, members), author),
                            Requests.planOnly(ttl, bind));
        }
    }

    record Approve(
            @Nullable String planId,
            @Nullable JsonNode plan,
            @Nullable Boolean decline) {
        Answer run(OperationCall call) {
            Plan found = Requests.find(call, planId, plan);
            Core core = call.plans()
                    .workspaceOf(found)
                    .map(root -> Core.open(call.context().withCwd(root), found))
                    .orElseGet(call::core);
            core.policy().answer(found, !Requests.isOn(decline));
            return Answer.of(found, !Requests.isOn(decline), call.plans().status(found));
        }
    }

    /** {@code note} is there where the answer does not have the effect that its name suggests. */
    record Answer(
            String status,
            Digest planId,
            Instant expiresAt,
            PlanStatus.State state,
            @Nullable String note) {
        static Answer of(Plan plan, boolean agrees, PlanStatus now) {
            boolean effective = switch (now.state()) {
                case RUNNING, APPLIED, COMPENSATED -> false;
                case PARTLY_APPLIED -> agrees && now.allows(PlanStatus.Action.RESUME);
                case READY, WAITING_FOR_APPROVAL, APPROVED, REJECTED ->
                    !agrees || Objects.requireNonNull(now.verdicts()).agent().decision() != Decision.DENY;
                case DENIED, EXPIRED, STALE, OTHER_WORKSPACE, BLOCKED -> !agrees;
            };
            return new Answer(
                    agrees ? "approved" : "declined",
                    plan.id(),
                    plan.expiresAt(),
                    now.state(),
                    effective
                            ? null
                            : PlanStatusView.state(new StyledText(), now).text());
        }

        StyledText report() {
            return note == null
                    ? new StyledText()
                            .line(
                                    StyledText.Style.HEADING.of(status),
                                    StyledText.Style.PLAIN.of(
                                            " " + planId.abbreviated() + ", which expires at " + expiresAt))
                    : new StyledText()
                            .add(
                                    StyledText.Style.WARNING,
                                    "Your " + (status.equals("approved") ? "approval" : "rejection") + " of "
                                            + planId.abbreviated() + " is recorded, but note where the plan stands:")
                            .add(StyledText.Style.PLAIN, note);
        }
    }

    record Sign(
            @Nullable String planId,
            @Nullable JsonNode plan,
            @Nullable String key) {
        PlanResult run(OperationCall call) {
            Path file = call.context().directories().resolve(Objects.requireNonNullElse(key, "~/.ssh/id_ed25519"));
            return PlanResult.of(call.plans().sign(Requests.find(call, planId, plan), file), null);
        }
    }
}
