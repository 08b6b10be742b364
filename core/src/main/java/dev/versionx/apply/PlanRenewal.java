package dev.versionx.apply;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.plan.Plan;
import dev.versionx.state.Run;
import dev.versionx.state.StateStore;
import dev.versionx.step.ApplyContext;
import dev.versionx.step.StepRegistry;
import dev.versionx.workspace.Prerequisites;
import java.nio.file.Path;
import java.time.Duration;

/**
 * Gives a plan that still fits its workspace a new expiry and a new id. The new plan is trusted no more than the old.
 */
public record PlanRenewal(Context context, StateStore state, Path root, StepRegistry registry) {
    public Plan of(Plan plan, Duration ttl) {
        boolean stored = state.plans().holds(plan);
        if (!context.origin().isUser()) {
            requireOpenToAgents(plan, stored);
        }
        requireNotBegun(plan);
        PlanPathGuard.check(root, plan, registry);
        ApplyContext applyContext = new ApplyContext(context, state, root, plan, registry);
        Applier.requireUnchanged(Prerequisites.changed(context, root, plan.prereqs()));
        for (MemberPlan memberPlan : MemberPlan.of(applyContext)) {
            memberPlan
                    .seat()
                    .doing(() -> Applier.requireUnchanged(Prerequisites.changed(
                            context, memberPlan.seat().root(), memberPlan.plan().prereqs())));
        }
        // This runs the edits in memory, and so refuses steps that do not do what they say.
        new Applier(applyContext).preview();
        Plan renewed = plan.renewed(context.clock().instant(), ttl);
        if (stored) {
            state.plans().planned(renewed, root);
        } else {
            context.progress()
                    .warn("The plan is from elsewhere, so the renewed one is not stored. Redirect it to a file or to"
                            + " versionx apply -, or first run: versionx plan import FILE");
        }
        return renewed;
    }

    /** A signature does not help here: it vouches for the old plan's life too. */
    private void requireOpenToAgents(Plan plan, boolean stored) {
        if (!stored) {
            throw new VersionxException(
                    ErrorCode.PLAN_UNTRUSTED,
                    "The plan " + plan.id().abbreviated() + " was not made or imported on this machine",
                    "Make the plan again here, or ask a person to run: versionx plan import FILE");
        } else if (state.approvals().isDeclined(plan)) {
            throw new VersionxException(
                    ErrorCode.POLICY_DENIED,
                    "A person rejected the plan " + plan.id().abbreviated() + ", so only a person can renew it",
                    "Ask what should change, and make a new plan.");
        }
    }

    /** What has run in part is finished under its own id, whatever its expiry. */
    private void requireNotBegun(Plan plan) {
        String id = plan.id().abbreviated();
        if (!state.sagas().find(plan.id().hex(), 1).isEmpty()) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    "The plan " + id + " is a saga that has begun",
                    "See how far it came with: versionx saga status " + id);
        } else if (state.runs()
                .latest(root, plan.id())
                .filter(run -> run.status() == Run.Status.PARTIAL)
                .isPresent()) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    "The plan " + id + " was applied in part, and needs no renewal to go on",
                    "Finish it with: versionx apply " + id);
        }
    }
}
