package dev.versionx.apply;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Origin;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.plan.Step;
import dev.versionx.policy.Judge;
import dev.versionx.policy.Verdict;
import dev.versionx.task.Scene;
import dev.versionx.workspace.Prerequisites;
import java.util.Map;
import java.util.Optional;

/** Apply's own checks, made ahead of it. They take no lock, record nothing, and ask no git remote. */
public final class Preflight {
    private final Scene scene;
    private final Applier.Remaining remaining;

    private Preflight(Scene scene, Applier.Remaining remaining) {
        this.scene = scene;
        this.remaining = remaining;
    }

    /** Absent where the plan is already applied. Where it has expired or does not fit, this throws what apply would. */
    public static Optional<Preflight> of(Scene scene) {
        Targets.check(scene.root(), scene.plan());
        return new Applier(scene.context(), scene.state(), scene.root(), scene.plan())
                .remaining()
                .map(remaining -> new Preflight(scene, remaining));
    }

    /** Throws where git is not ready for the commit and the tags of a plan that has not begun, here or in a member. */
    public void checkRepositories() {
        checkGitTasks(scene);
        for (Share share : Share.of(scene)) {
            share.seat().doing(() -> {
                Scene own = share.scene();
                Applier.requireUnchanged(Prerequisites.changed(
                        own.context(), own.root(), own.plan().prereqs()));
                checkGitTasks(own);
            });
        }
    }

    private static void checkGitTasks(Scene scene) {
        scene.plan().steps(Step.Task.class).stream()
                .filter(task -> task instanceof ReleaseTask.Commit || task instanceof ReleaseTask.Tag)
                .forEach(task -> Handlers.of(task).prepare(task, scene, Map.of()));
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

    private Judge judge(Origin origin) {
        Scene as = new Scene(scene.context().withOrigin(origin), scene.state(), scene.root(), scene.plan());
        Judge judge = new Applier(as.context(), as.state(), as.root(), as.plan()).trustedJudge();
        Share.of(as).forEach(share -> share.submitTo(judge));
        return judge;
    }
}
