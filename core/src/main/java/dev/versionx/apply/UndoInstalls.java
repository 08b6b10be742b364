package dev.versionx.apply;

import dev.versionx.host.Context;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.Kind;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.state.StateStore;
import dev.versionx.workspace.OpenProject;
import dev.versionx.workspace.Trust;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The installs that restore the old versions when an update that installed is undone. */
public final class UndoInstalls {
    private UndoInstalls() {}

    /** A sync is left as it is: what was installed before it is not known. */
    private static boolean follow(Plan original) {
        return original.kind() == Kind.UPDATE || original.kind() == Kind.UNDO;
    }

    /** An install that failed counts too, since it may have removed what was there. */
    public static List<Step.InstallDependencies> of(Context context, StateStore state, Path root, Plan original) {
        return original.steps(Step.InstallDependencies.class).stream()
                .filter(install -> follow(original) && !gotItsLockfile(root, original, install))
                .map(install -> Step.InstallDependencies.of(
                        install.manifest(),
                        install.manager(),
                        install.scripts()
                                && (context.origin().isUser() || new Trust(context, state, root).isTrusted())))
                .toList();
    }

    /** Whether the undo answers this task of the plan with an install. */
    static boolean cover(Plan original, List<Step.InstallDependencies> reinstalls, Step.Task task) {
        return task instanceof Step.InstallDependencies install
                ? reinstalls.stream().anyMatch(again -> again.manifest().equals(install.manifest()))
                : task instanceof FleetStep.InstallInMembers && follow(original);
    }

    /** The step that runs the installs of these steps' member plans, if they have any. */
    static Optional<Step> inMembers(List<Step> steps) {
        List<String> members = steps.stream()
                .filter(step -> step instanceof FleetStep.InMember member
                        && !member.share().steps(Step.InstallDependencies.class).isEmpty())
                .map(step -> ((FleetStep.InMember) step).member())
                .toList();
        return members.isEmpty() ? Optional.empty() : Optional.of(FleetStep.InstallInMembers.of(members));
    }

    /** The undo deletes such a lockfile, and nothing then says which versions there were. */
    private static boolean gotItsLockfile(Path root, Plan original, Step.InstallDependencies install) {
        List<String> created = original.steps(Step.PatchLockfile.class).stream()
                .filter(patch -> patch.action() == Step.Action.CREATE)
                .map(Step.PatchLockfile::path)
                .toList();
        return !created.isEmpty()
                && OpenProject.open(root, install.manifest(), Map.of())
                        .filter(open -> open.project().lockfiles().stream().anyMatch(created::contains))
                        .isPresent();
    }
}
