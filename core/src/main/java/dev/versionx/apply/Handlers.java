package dev.versionx.apply;

import dev.versionx.env.EnvEditor;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.MoveRuntime;
import dev.versionx.plan.PatchManifest;
import dev.versionx.plan.PluginStep;
import dev.versionx.plan.ReleaseEdit;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.plan.RuntimeStep;
import dev.versionx.plan.SetWaiver;
import dev.versionx.plan.ShellStep;
import dev.versionx.plan.Step;
import dev.versionx.policy.WaiverPlanner;
import dev.versionx.release.steps.CommitHandler;
import dev.versionx.release.steps.PublishHandler;
import dev.versionx.release.steps.PushHandler;
import dev.versionx.release.steps.ReleaseEditors;
import dev.versionx.release.steps.ReleaseRemovalHandlers;
import dev.versionx.release.steps.TagHandler;
import dev.versionx.runtime.everywhere.RuntimeMentionEditor;
import dev.versionx.runtime.install.RuntimeInstallHandler;
import dev.versionx.runtime.install.RuntimeUninstallHandler;
import dev.versionx.runtime.pin.PinEditor;
import dev.versionx.runtime.plugin.PluginStepHandler;
import dev.versionx.shell.InstallAdoption;
import dev.versionx.step.TaskHandler;
import dev.versionx.sync.DependencyInstallHandler;
import dev.versionx.workspace.EditHandler;
import dev.versionx.workspace.ManifestEditHandlers;
import dev.versionx.workspace.ManifestPatches;
import java.util.Map;
import java.util.Objects;

/** What carries out each type of step. A new type is a record in the plan package and a line here. */
final class Handlers {
    private static final Map<Class<?>, EditHandler<?>> EDITORS = Map.ofEntries(
            editor(RuntimeStep.SetPins.class, new PinEditor()),
            editor(MoveRuntime.class, new RuntimeMentionEditor()),
            editor(Step.SetDependency.class, ManifestEditHandlers.DEPENDENCY),
            editor(PatchManifest.class, new ManifestPatches()),
            editor(SetWaiver.class, new WaiverPlanner()),
            editor(ReleaseEdit.SetVersion.class, ReleaseEditors.VERSION),
            editor(ReleaseEdit.SetRanges.class, ReleaseEditors.RANGES),
            editor(ReleaseEdit.ReplaceVersion.class, ReleaseEditors.EXTRA_FILE),
            editor(ReleaseEdit.PatchChangelog.class, ReleaseEditors.CHANGELOG),
            editor(ReleaseEdit.PatchChangeset.class, ReleaseEditors.CHANGESET),
            editor(Step.PatchLockfile.class, ManifestEditHandlers.LOCKFILE),
            editor(Step.PatchConfig.class, ManifestEditHandlers.CONFIG));

    private static final Map<Class<?>, TaskHandler<?>> PERFORMERS = Map.ofEntries(
            performer(ShellStep.SetEnv.class, new EnvEditor()),
            performer(ShellStep.Adopt.class, new InstallAdoption()),
            performer(RuntimeStep.Install.class, new RuntimeInstallHandler()),
            performer(RuntimeStep.Uninstall.class, new RuntimeUninstallHandler()),
            performer(PluginStep.Add.class, new PluginStepHandler<>()),
            performer(PluginStep.Link.class, new PluginStepHandler<>()),
            performer(PluginStep.Remove.class, new PluginStepHandler<>()),
            performer(FleetStep.InMember.class, new MemberPlanHandler()),
            performer(FleetStep.InstallInMembers.class, new MemberInstallsHandler()),
            performer(ReleaseTask.Commit.class, new CommitHandler()),
            performer(ReleaseTask.Tag.class, new TagHandler()),
            performer(ReleaseTask.Push.class, new PushHandler()),
            performer(ReleaseTask.Publish.class, new PublishHandler()),
            performer(ReleaseTask.DropCommit.class, ReleaseRemovalHandlers.COMMIT),
            performer(ReleaseTask.DeleteTag.class, ReleaseRemovalHandlers.TAG),
            performer(Step.InstallDependencies.class, new DependencyInstallHandler()));

    private Handlers() {}

    private static <S extends Step.Edit> Map.Entry<Class<?>, EditHandler<?>> editor(
            Class<S> type, EditHandler<S> editor) {
        return Map.entry(type, editor);
    }

    private static <S extends Step.Task> Map.Entry<Class<?>, TaskHandler<?>> performer(
            Class<S> type, TaskHandler<S> handler) {
        return Map.entry(type, handler);
    }

    @SuppressWarnings("unchecked") // Each is filed under the class of its steps.
    static EditHandler<Step.Edit> of(Step.Edit step) {
        return (EditHandler<Step.Edit>) Objects.requireNonNull(EDITORS.get(step.getClass()));
    }

    @SuppressWarnings("unchecked") // Each is filed under the class of its steps.
    static TaskHandler<Step.Task> of(Step.Task step) {
        return (TaskHandler<Step.Task>) Objects.requireNonNull(PERFORMERS.get(step.getClass()));
    }
}
