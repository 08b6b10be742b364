package dev.versionx.tools.policy;

import static dev.versionx.tools.command.CommandDefinition.command;
import static dev.versionx.tools.operation.Operation.Trait.CHANGES;
import static dev.versionx.tools.operation.RequestValues.isOn;
import static dev.versionx.tools.view.StyledText.Style.HEADING;
import static dev.versionx.tools.view.StyledText.Style.PLAIN;
import static dev.versionx.tools.view.StyledText.Style.WARNING;

import dev.versionx.Core;
import dev.versionx.plan.Plan;
import dev.versionx.policy.Decision;
import dev.versionx.review.PlanStatus;
import dev.versionx.text.Digest;
import dev.versionx.tools.command.CommandDefinition.Action;
import dev.versionx.tools.command.Flag;
import dev.versionx.tools.operation.Operation;
import dev.versionx.tools.operation.Operation.Signature;
import dev.versionx.tools.operation.OperationCall;
import dev.versionx.tools.plan.PlanResult;
import dev.versionx.tools.plan.PlanStatusView;
import dev.versionx.tools.plan.PlanningHandlers;
import dev.versionx.tools.view.StyledText;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The operations by which a person approves or signs a plan. They are no tools, since an agent must do neither. */
public final class ApprovalOperations {
    public static final List<Operation<?, ?>> ALL = List.of(
            Operation.of(
                            "plan_approve",
                            new Signature<>(Approve.class, Answer.class, Approve::run, Answer::report),
                            CHANGES)
                    .asCommand(command("plan approve", "Read a plan, and agree to it. --yes skips the question.")
                            .without("decline")
                            .doing(Action.APPROVE)),
            Operation.of("plan_sign", PlanningHandlers.showing(Sign.class, Sign::run), CHANGES)
                    .asCommand(command("plan sign", "Sign a plan, store it, and print it as JSON.")
                            .doing(Action.PRINT_PLAN)));

    private ApprovalOperations() {}

    record Approve(
            @Nullable String planId,
            @Nullable JsonNode plan,
            @Nullable Boolean decline) {
        Answer run(OperationCall call) {
            Plan found = call.findPlan(planId, plan);
            Core core = call.plans()
                    .workspaceOf(found)
                    .map(root -> Core.open(call.context().withCwd(root), found))
                    .orElseGet(call::core);
            core.policy().answer(found, !isOn(decline));
            return Answer.of(found, !isOn(decline), call.plans().status(found));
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
                                    HEADING.of(status),
                                    PLAIN.of(" " + planId.abbreviated() + ", which expires at " + expiresAt))
                    : new StyledText()
                            .add(
                                    WARNING,
                                    "Your " + (status.equals("approved") ? "approval" : "rejection") + " of "
                                            + planId.abbreviated() + " is recorded, but note where the plan stands:")
                            .add(PLAIN, note);
        }
    }

    record Sign(
            @Nullable String planId,
            @Nullable JsonNode plan,

            @Flag(
                    value = "FILE",
                    help = "An OpenSSH Ed25519 key, or the .pub of one in ssh-agent. Default: ~/.ssh/id_ed25519.")
            @Nullable
            String key) {
        PlanResult run(OperationCall call) {
            Path file = call.context().directories().resolve(Objects.requireNonNullElse(key, "~/.ssh/id_ed25519"));
            return PlanResult.of(call.plans().sign(call.findPlan(planId, plan), file), null);
        }
    }
}
