package dev.versionx.apply;

import dev.versionx.ecosystem.Installer;
import dev.versionx.ecosystem.Sensitive;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.PrerequisitesChangedException;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.state.FileChange;
import dev.versionx.state.Run;
import dev.versionx.state.State;
import dev.versionx.text.Digest;
import dev.versionx.text.TextFile;
import dev.versionx.text.Untrusted;
import dev.versionx.workspace.OpenProject;
import dev.versionx.workspace.Trust;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The writes and installs of a plan that has passed its checks, under the journal. */
final class Execution {
    private final Context context;
    private final State state;
    private final Path root;
    private final Plan plan;
    private final List<FileChange> changes;
    private final List<Install> installs;
    private @Nullable Run resumed;

    private record Install(Step.InstallDependencies step, Installer installer, Digest inputs) {}

    /** {@code planned} is what the files will be when the installs start. */
    Execution(
            Context context,
            State state,
            Path root,
            Plan plan,
            List<FileChange> changes,
            Map<String, TextFile> planned) {
        this.context = context;
        this.state = state;
        this.root = root;
        this.plan = plan;
        this.changes = changes;
        this.installs = plan.steps(Step.InstallDependencies.class).stream()
                .map(step -> install(step, planned))
                .toList();
    }

    Execution resuming(Run run) {
        resumed = run;
        return this;
    }

    private Install install(Step.InstallDependencies step, Map<String, TextFile> planned) {
        Optional<OpenProject> open = OpenProject.open(root, step.manifest(), planned)
                .filter(found -> found.project().manager().equals(step.manager()));
        Installer installer = open.flatMap(found -> found.project().installer())
                .orElseThrow(() -> Plan.invalid(
                        Untrusted.quote(step.manager()) + " does not install " + Untrusted.quote(step.manifest()),
                        "Make a new plan in this workspace."));
        new Trust(context, state, root).require(open.stream().toList(), Sensitive.Use.RESOLVE);
        return new Install(step, installer, open.orElseThrow().inputs());
    }

    void run() {
        if (plan.steps().isEmpty()) {
            return;
        }
        context.cancellation().check();
        Run run = resumed != null ? resumed : state.runs().begin(plan, root, changes);
        int done = run.installsDone();
        try {
            changes.forEach(this::write);
            while (done < installs.size()) {
                install(installs.get(done));
                state.runs().installed(run);
                done++;
            }
            state.runs().applied(run, undoneRuns());
        } catch (RuntimeException e) {
            throw done > 0 ? stop(run, done, e) : rollBack(run, e);
        }
    }

    private void write(FileChange change) {
        WorkspaceFile file = new WorkspaceFile(root, change.path());
        if (!file.holds(change.before())) {
            throw PrerequisitesChangedException.of(List.of(change.path()));
        }
        file.replace(change.after());
    }

    private void install(Install install) {
        context.progress()
                .report("Installing the dependencies of " + install.step().manifest() + " with "
                        + install.step().manager());
        state.installs().forget(root, install.step().manifest());
        install.installer().install(context, install.step().scripts());
        state.installs()
                .record(
                        root,
                        install.step().manifest(),
                        install.inputs(),
                        install.step().scripts());
    }

    /** An undo ends the effect of a run, and the undo of an undo brings it back. */
    private Map<Run, Run.Status> undoneRuns() {
        Map<Run, Run.Status> runs = new LinkedHashMap<>();
        for (Optional<Run> run = undoneBy(plan);
                run.isPresent();
                run = undoneBy(state.plans().get(run.get().planId().hex()))) {
            runs.put(run.get(), runs.size() % 2 == 0 ? Run.Status.UNDONE : Run.Status.APPLIED);
        }
        return runs;
    }

    private Optional<Run> undoneBy(Plan undo) {
        return undo.undoes().flatMap(id -> state.runs().latest(root, id));
    }

    private RuntimeException rollBack(Run run, RuntimeException cause) {
        String result;
        try {
            result = new Recovery(context, state).rollBack(run, changes, String.valueOf(cause.getMessage()));
        } catch (VersionxException e) {
            result = "Rolling back did not finish (" + e.getMessage() + "); the next command here will finish it.";
        }
        if (cause instanceof VersionxException failure && !(cause instanceof PrerequisitesChangedException)) {
            return new VersionxException(
                    failure.code(),
                    failure.getMessage() + "\nThe plan was not applied. " + result,
                    failure.hint(),
                    cause);
        }
        return cause;
    }

    private VersionxException stop(Run run, int done, RuntimeException cause) {
        state.runs().end(run, Run.Status.PARTIAL, cause.getMessage());
        int edits = plan.steps().size() - installs.size();
        return new VersionxException(
                ErrorCode.APPLY_PARTIAL,
                cause.getMessage() + "\nDone: " + describe(plan.steps().subList(0, edits + done)) + "\nRemaining: "
                        + describe(
                                plan.steps().subList(edits + done, plan.steps().size())),
                "Mend the cause, and finish with: versionx apply " + plan.id().abbreviated(),
                cause);
    }

    private static String describe(List<Step> steps) {
        return steps.stream()
                .map(step -> step instanceof Step.InstallDependencies install
                        ? "the " + install.manager() + " install of " + install.manifest()
                        : ((Step.Edit) step).path())
                .distinct()
                .collect(Collectors.joining(", "));
    }
}
