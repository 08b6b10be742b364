package dev.versionx.apply;

import dev.versionx.plan.FleetStep;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.state.Run;
import dev.versionx.step.ApplyContext;
import dev.versionx.step.GitProgress;
import dev.versionx.step.StepRegistry;
import dev.versionx.step.StepType.OutcomeList;
import dev.versionx.text.UntrustedText;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads from the journal what a plan's last run has done. A task that has not finished is left out. */
public final class OutcomeReader {
    private OutcomeReader() {}

    public static Outcome of(ApplyContext applyContext, Outcome.Status status, List<String> warnings) {
        Plan plan = applyContext.plan();
        Optional<Run> run = applyContext.state().runs().latest(applyContext.root(), plan.id());
        List<Step.Task> finished = plan.steps(Step.Task.class).stream()
                .limit(run.map(Run::tasksDone).orElse(0))
                .toList();
        StepRegistry registry = applyContext.registry();
        return new Outcome(
                status,
                plan.id(),
                UntrustedText.line(plan.summary(), 200),
                applyContext.root().toString(),
                plan.files(),
                run.flatMap(found -> applyContext.state().runs().notes(found).get(GitProgress.COMMIT))
                        .orElse(null),
                listed(registry, finished, OutcomeList.TAGS),
                listed(registry, finished, OutcomeList.PUSHED),
                listed(registry, finished, OutcomeList.PUBLISHED),
                listed(registry, finished, OutcomeList.INSTALLS),
                listed(registry, finished, OutcomeList.OTHER),
                members(registry, finished),
                warnings);
    }

    /** A member's dependencies are installed by a later step than its runtimes. */
    private static List<Outcome.Member> members(StepRegistry registry, List<Step.Task> finished) {
        boolean installed = finished.stream().anyMatch(FleetStep.InstallInMembers.class::isInstance);
        List<Outcome.Member> members = new ArrayList<>();
        for (Step.Task task : finished) {
            if (task instanceof FleetStep.InMember step) {
                List<Step.Task> own = step.share().steps(Step.Task.class).stream()
                        .filter(inner -> installed || !(inner instanceof Step.InstallDependencies))
                        .toList();
                List<String> installs = listed(registry, own, OutcomeList.INSTALLS);
                if (!installs.isEmpty()) {
                    members.add(new Outcome.Member(
                            UntrustedText.line(step.member(), 200), null, List.of(), List.of(), installs));
                }
            }
        }
        return members;
    }

    private static List<String> listed(StepRegistry registry, List<Step.Task> tasks, OutcomeList list) {
        return tasks.stream()
                .filter(task -> registry.typeOf(task).listedIn() == list)
                .map(task -> UntrustedText.line(registry.typeOf(task).outcome().apply(task), 300))
                .toList();
    }
}
