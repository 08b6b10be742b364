package dev.versionx.engine;

import dev.versionx.apply.Applier;
import dev.versionx.apply.Outcome;
import dev.versionx.host.Context;
import dev.versionx.plan.Kind;
import dev.versionx.plan.Plan;
import dev.versionx.policy.PolicyEvaluator;
import dev.versionx.policy.Verdict;
import dev.versionx.saga.SagaIndex;
import dev.versionx.saga.SagaRunner;
import dev.versionx.state.StateStore;
import dev.versionx.step.ApplyContext;
import dev.versionx.step.StepRegistry;
import java.nio.file.Path;

/** Hands apply its handlers and its policy, for one workspace. */
public record Engine(Context context, StateStore state, Path root) {
    public static final StepRegistry STEPS = new BuiltInSteps();

    public ApplyContext applying(Plan plan) {
        return new ApplyContext(context, state, root, plan, STEPS);
    }

    public Outcome apply(Plan plan) {
        if (plan.kind() == Kind.SAGA) {
            return new SagaRunner(applying(plan)).apply();
        } else if (plan.kind() == Kind.RELEASE) {
            new SagaIndex(context, state, root).requireSettledIn(root);
        }
        return new Applier(applying(plan)).apply(PolicyEvaluator.of(applying(plan)));
    }

    /** What the policy would make of the plan now. */
    public Verdict judge(Plan plan) {
        PolicyEvaluator evaluator = PolicyEvaluator.of(applying(plan));
        return evaluator.verdict(plan.steps(), new Applier(applying(plan)).dryRun(evaluator));
    }
}
