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
import dev.versionx.release.steps.CommitPerformer;
import dev.versionx.release.steps.PublishPerformer;
import dev.versionx.release.steps.PushPerformer;
import dev.versionx.release.steps.ReleaseEditors;
import dev.versionx.release.steps.Removals;
import dev.versionx.release.steps.TagPerformer;
import dev.versionx.runtime.everywhere.Mentions;
import dev.versionx.runtime.install.RuntimeInstallPerformer;
import dev.versionx.runtime.install.RuntimeUninstallPerformer;
import dev.versionx.runtime.pin.PinEditor;
import dev.versionx.runtime.plugin.PluginPerformer;
import dev.versionx.shell.Adoption;
import dev.versionx.sync.InstallPerformer;
import dev.versionx.task.Performer;
import dev.versionx.workspace.Editor;
import dev.versionx.workspace.Editors;
import dev.versionx.workspace.ManifestPatches;
import java.util.Map;
import java.util.Objects;

/** What carries out each type of step. A new type is a record in the plan package and a line here. */
final class Handlers {
    private static final Map<Class<?>, Editor<?>> EDITORS = Map.ofEntries(
            editor(RuntimeStep.SetPins.class, new PinEditor()),
            editor(MoveRuntime.class, new Mentions()),
            editor(Step.SetDependency.class, Editors.DEPENDENCY),
            editor(PatchManifest.class, new ManifestPatches()),
            editor(SetWaiver.class, new WaiverPlanner()),
            editor(ReleaseEdit.SetVersion.class, ReleaseEditors.VERSION),
            editor(ReleaseEdit.SetRanges.class, ReleaseEditors.RANGES),
            editor(ReleaseEdit.ReplaceVersion.class, ReleaseEditors.EXTRA_FILE),
            editor(ReleaseEdit.PatchChangelog.class, ReleaseEditors.CHANGELOG),
            editor(ReleaseEdit.PatchChangeset.class, ReleaseEditors.CHANGESET),
            editor(Step.PatchLockfile.class, Editors.LOCKFILE),
            editor(Step.PatchConfig.class, Editors.CONFIG));

    private static final Map<Class<?>, Performer<?>> PERFORMERS = Map.ofEntries(
            performer(ShellStep.SetEnv.class, new EnvEditor()),
            performer(ShellStep.Adopt.class, new Adoption()),
            performer(RuntimeStep.Install.class, new RuntimeInstallPerformer()),
            performer(RuntimeStep.Uninstall.class, new RuntimeUninstallPerformer()),
            performer(PluginStep.Add.class, new PluginPerformer<>()),
            performer(PluginStep.Link.class, new PluginPerformer<>()),
            performer(PluginStep.Remove.class, new PluginPerformer<>()),
            performer(FleetStep.InMember.class, new MemberPerformer()),
            performer(FleetStep.InstallInMembers.class, new MemberInstalls()),
            performer(ReleaseTask.Commit.class, new CommitPerformer()),
            performer(ReleaseTask.Tag.class, new TagPerformer()),
            performer(ReleaseTask.Push.class, new PushPerformer()),
            performer(ReleaseTask.Publish.class, new PublishPerformer()),
            performer(ReleaseTask.DropCommit.class, Removals.COMMIT),
            performer(ReleaseTask.DeleteTag.class, Removals.TAG),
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
