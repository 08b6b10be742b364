package dev.versionx.apply;

import dev.versionx.plan.FleetStep;
import dev.versionx.plan.Plan;
import dev.versionx.plan.PluginStep;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.plan.RuntimeStep;
import dev.versionx.plan.ShellStep;
import dev.versionx.plan.Step;
import dev.versionx.release.steps.CommitHandler;
import dev.versionx.state.Run;
import dev.versionx.step.ApplyContext;
import dev.versionx.text.UntrustedText;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads from the journal what a plan's last run has done. A task that has not finished is left out. */
public final class OutcomeReader {
    private final List<String> tags = new ArrayList<>();
    private final List<String> pushed = new ArrayList<>();
    private final List<String> published = new ArrayList<>();
    private final List<String> installs = new ArrayList<>();
    private final List<String> other = new ArrayList<>();

    private OutcomeReader(List<Step.Task> finished) {
        finished.forEach(this::add);
    }

    public static Outcome of(ApplyContext applyContext, Outcome.Status status, List<String> warnings) {
        Plan plan = applyContext.plan();
        Optional<Run> run = applyContext.state().runs().latest(applyContext.root(), plan.id());
        List<Step.Task> finished = plan.steps(Step.Task.class).stream()
                .limit(run.map(Run::tasksDone).orElse(0))
                .toList();
        OutcomeReader own = new OutcomeReader(finished);
        return new Outcome(
                status,
                plan.id(),
                UntrustedText.line(plan.summary(), 200),
                applyContext.root().toString(),
                plan.files(),
                run.flatMap(found -> applyContext.state().runs().notes(found).get(CommitHandler.COMMIT))
                        .orElse(null),
                cleaned(own.tags),
                cleaned(own.pushed),
                cleaned(own.published),
                cleaned(own.installs),
                cleaned(own.other),
                members(finished),
                warnings);
    }

    /** A member's dependencies are installed by a later step than its runtimes. */
    private static List<Outcome.Member> members(List<Step.Task> finished) {
        boolean installed = finished.stream().anyMatch(FleetStep.InstallInMembers.class::isInstance);
        List<Outcome.Member> members = new ArrayList<>();
        for (Step.Task task : finished) {
            if (task instanceof FleetStep.InMember step) {
                OutcomeReader own = new OutcomeReader(step.share().steps(Step.Task.class).stream()
                        .filter(inner -> installed || !(inner instanceof Step.InstallDependencies))
                        .toList());
                if (!own.installs.isEmpty()) {
                    members.add(new Outcome.Member(
                            UntrustedText.line(step.member(), 200), null, List.of(), List.of(), cleaned(own.installs)));
                }
            }
        }
        return members;
    }

    /** A type of task that is not named here is reported by its label, so that none goes unsaid. */
    private void add(Step.Task task) {
        if (task instanceof ReleaseTask.Tag tag) {
            tags.add(tag.name());
        } else if (task instanceof ReleaseTask.Push push) {
            pushed.add(push.branch() + " to " + push.remote());
        } else if (task instanceof ReleaseTask.Publish publish) {
            published.add(publish.name() + " " + publish.version());
        } else if (task instanceof RuntimeStep.Install install) {
            installs.add(install.tool() + " " + install.version());
        } else if (task instanceof Step.InstallDependencies install) {
            installs.add("the dependencies of " + install.manifest() + " with " + install.manager());
        } else if (task instanceof PluginStep.Add plugin) {
            installs.add("the plugin " + plugin.name());
        } else if (!(task instanceof ReleaseTask.Commit
                || task instanceof ShellStep.SetEnv
                || task instanceof FleetStep.InMember
                || task instanceof FleetStep.InstallInMembers)) {
            other.add("Finished " + task.label());
        }
    }

    private static List<String> cleaned(List<String> texts) {
        return texts.stream().map(text -> UntrustedText.line(text, 300)).toList();
    }
}
