package dev.versionx;

import dev.versionx.engine.Engine;
import dev.versionx.host.Context;
import dev.versionx.plan.Plan;
import dev.versionx.policy.PolicyEvaluator;
import dev.versionx.policy.Statute;
import dev.versionx.policy.Verdict;
import dev.versionx.policy.WaiverPlanner;
import dev.versionx.policy.WaiverRequest;
import dev.versionx.state.Audit;

/** The policy of one workspace. Apply asks it by itself; these methods ask ahead, and record a person's consent. */
public final class Policy {
    private final Core core;
    private final Context context;

    Policy(Core core, Context context) {
        this.core = core;
        this.context = context;
    }

    /** Judges the workspace as it stands, by the rules that can. */
    public Verdict check() {
        return core.use(state -> PolicyEvaluator.workspace(context, state, core.workspace(null), core.root()));
    }

    /** What apply would decide now, over this transport. */
    public Verdict check(Plan plan) {
        return core.use(state -> new Engine(context, state, core.root()).judge(plan));
    }

    /** The rules and the waivers. */
    public Statute explain() {
        return Statute.of(context, core.workspace(null));
    }

    /** Adds a waiver. */
    public Plan waive(WaiverRequest request, PlanOptions options) {
        return core.plan(options, state -> WaiverPlanner.plan(context, core.workspace(null), request));
    }

    /** Records that the person who runs this program agrees to the plan. It lifts no denial. */
    public void approve(Plan plan) {
        answer(plan, true);
    }

    /** Records a person's answer. Over MCP it comes from the client's own question to its user. */
    public void answer(Plan plan, boolean agrees) {
        String how = "by " + Audit.actor(context)
                + (context.origin().isUser()
                        ? " over " + context.origin().transport().id()
                        : " through elicitation");
        core.use(state -> {
            if (agrees) {
                state.approvals().grant(plan, core.root(), how);
            } else {
                state.approvals().decline(plan, core.root(), how);
            }
            return how;
        });
    }
}
