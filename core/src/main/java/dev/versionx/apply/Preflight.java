package dev.versionx.apply;

import dev.versionx.host.Origin;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.plan.Step;
import dev.versionx.step.ApplyContext;
import dev.versionx.step.PlanJudge;
import dev.versionx.workspace.PlannedEdits;
import dev.versionx.workspace.Prerequisites;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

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
        PlanPathGuard.check(applyContext.root(), applyContext.plan(), applyContext.registry());
        return new Applier(applyContext).remaining().map(remaining -> new Preflight(applyContext, remaining));
    }

    /** Throws where git is not ready for the commit and the tags of a plan that has not begun, here or in a member. */
    public void checkRepositories() {
        checkGitTasks(applyContext);
        for (MemberPlan memberPlan : MemberPlan.of(applyContext)) {
            memberPlan.seat().doing(() -> {
                ApplyContext own = memberPlan.applyContext();
                Applier.requireUnchanged(Prerequisites.changed(
                        own.context(), own.root(), own.plan().prereqs()));
                checkGitTasks(own);
            });
        }
    }

    private static void checkGitTasks(ApplyContext applyContext) {
        applyContext.plan().steps(Step.Task.class).stream()
                .filter(task -> task instanceof ReleaseTask.Commit || task instanceof ReleaseTask.Tag)
                .forEach(task -> applyContext.registry().handler(task).prepare(task, applyContext, Map.of()));
    }

    /** The steps that have yet to run. */
    public List<Step> steps() {
        return remaining.steps();
    }

    public PlannedEdits edits() {
        return remaining.edits();
    }

    /** A judge that is ready for {@link #steps}, as in an apply that arrives in this way. */
    public <J extends PlanJudge> J judge(Origin origin, Function<ApplyContext, J> judges) {
        ApplyContext arriving = applyContext.with(applyContext.context().withOrigin(origin));
        J judge = judges.apply(arriving);
        Applier applier = new Applier(arriving);
        applier.requireTrusted(judge);
        applier.submitMembers(judge);
        return judge;
    }
}
