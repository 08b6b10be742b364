package dev.versionx.apply;

import dev.versionx.plan.RuntimeStep;
import dev.versionx.plan.SetWaiver;
import dev.versionx.plan.Step;
import dev.versionx.policy.WaiverPlanner;
import dev.versionx.runtime.install.RuntimeInstallPerformer;
import dev.versionx.runtime.install.RuntimeUninstallPerformer;
import dev.versionx.runtime.pin.PinEditor;
import dev.versionx.sync.InstallPerformer;
import dev.versionx.task.Performer;
import dev.versionx.workspace.Editor;
import dev.versionx.workspace.Editors;
import java.util.Map;
import java.util.Objects;

/** What carries out each type of step. A new type is a record in the plan package and a line here. */
final class Handlers {
    private static final Map<Class<?>, Editor<?>> EDITORS = Map.ofEntries(
            editor(RuntimeStep.SetPins.class, new PinEditor()),
            editor(Step.SetDependency.class, Editors.DEPENDENCY),
            editor(SetWaiver.class, new WaiverPlanner()),
            editor(Step.PatchLockfile.class, Editors.LOCKFILE),
            editor(Step.PatchConfig.class, Editors.CONFIG));

    private static final Map<Class<?>, Performer<?>> PERFORMERS = Map.ofEntries(
            performer(RuntimeStep.Install.class, new RuntimeInstallPerformer()),
            performer(RuntimeStep.Uninstall.class, new RuntimeUninstallPerformer()),
            performer(Step.InstallDependencies.class, new InstallPerformer()));

    private Handlers() {}

    private static <S extends Step.Edit> Map.Entry<Class<?>, Editor<?>> editor(Class<S> type, Editor<S> editor) {
        return Map.entry(type, editor);
    }

    private static <S extends Step.Task> Map.Entry<Class<?>, Performer<?>> performer(
            Class<S> type, Performer<S> performer) {
        return Map.entry(type, performer);
    }

    @SuppressWarnings("unchecked") // Each is filed under the class of its steps.
    static Editor<Step.Edit> of(Step.Edit step) {
        return (Editor<Step.Edit>) Objects.requireNonNull(EDITORS.get(step.getClass()));
    }

    @SuppressWarnings("unchecked") // Each is filed under the class of its steps.
    static Performer<Step.Task> of(Step.Task step) {
        return (Performer<Step.Task>) Objects.requireNonNull(PERFORMERS.get(step.getClass()));
    }
}
