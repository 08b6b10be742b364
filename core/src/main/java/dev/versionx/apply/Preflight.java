package dev.versionx.apply;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Origin;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.plan.Step;
import dev.versionx.policy.PolicyEvaluator;
import dev.versionx.policy.Verdict;
import dev.versionx.step.ApplyContext;
import dev.versionx.workspace.Prerequisites;
import java.util.Map;
import java.util.Optional;

/** Apply's own checks, made ahead of it. They take no lock, record nothing, and ask no git remote. */
public final class Preflight {
    private final ApplyContext applyContext;
    private final Applier.Remaining remaining;

    private Preflight(ApplyContext applyContext, Applier.Remaining remaining) {
        this.applyContext = applyContext;
        this.remaining = remaining;
    }

    /** Absent where the plan is already applied. Where it has expired or does not fit, this throws what apply would. */
    public static Optional<Preflight> of(ApplyContext applyContext) {
        PlanPathGuard.check(applyContext.root(), applyContext.plan());
        return new Applier(applyContext.context(), applyContext.state(), applyContext.root(), applyContext.plan())
                .remaining()
                .map(remaining -> new Preflight(applyContext, remaining));
    }

    /** Throws where git is not ready for the commit and the tags of a plan that has not begun, here or in a member. */
    public void checkRepositories() {
        checkGitTasks(applyContext);
        for (MemberPlan memberPlan : MemberPlan.of(applyContext)) {
            memberPlan.seat().doing(() -> {
                ApplyContext own = memberPlan.scene();
                Applier.requireUnchanged(Prerequisites.changed(
                        own.context(), own.root(), own.plan().prereqs()));
                checkGitTasks(own);
            });
        }
    }

    private static void checkGitTasks(ApplyContext applyContext) {
        applyContext.plan().steps(Step.Task.class).stream()
                .filter(task -> task instanceof ReleaseTask.Commit || task instanceof ReleaseTask.Tag)
                .forEach(task -> Handlers.of(task).prepare(task, applyContext, Map.of()));
    }

    /** What the policy makes of the steps that have yet to run, for an apply that arrives in this way. */
    public Verdict verdict(Origin origin) {
        return judge(origin).verdict(remaining.steps(), remaining.edits());
    }

    /** The hint of apply's error, for a plan whose verdict is a denial. */
    public Optional<String> wayOutOfDenial(Origin origin) {
        try {
            judge(origin).enforce(remaining.steps(), remaining.edits());
            return Optional.empty();
        } catch (VersionxException denial) {
            return Optional.ofNullable(denial.hint());
        }
    }

    private PolicyEvaluator judge(Origin origin) {
        ApplyContext as = new ApplyContext(
                applyContext.context().withOrigin(origin),
                applyContext.state(),
                applyContext.root(),
                applyContext.plan());
        PolicyEvaluator evaluator = new Applier(as.context(), as.state(), as.root(), as.plan()).trustedJudge();
        MemberPlan.of(as).forEach(memberPlan -> memberPlan.submitTo(evaluator));
        return evaluator;
    }
}
