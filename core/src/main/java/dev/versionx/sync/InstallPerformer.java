package dev.versionx.sync;

import dev.versionx.ecosystem.Installer;
import dev.versionx.ecosystem.Sensitive;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.runtime.pin.Toolset;
import dev.versionx.task.Performer;
import dev.versionx.task.Scene;
import dev.versionx.task.Work;
import dev.versionx.text.Digest;
import dev.versionx.text.TextFile;
import dev.versionx.text.Untrusted;
import dev.versionx.workspace.OpenProject;
import dev.versionx.workspace.Trust;
import java.util.Map;
import java.util.Optional;

/** Has a project's package manager install its dependencies. */
public final class InstallPerformer implements Performer<Step.InstallDependencies> {
    @Override
    public Work prepare(Step.InstallDependencies step, Scene scene, Map<String, TextFile> planned) {
        Optional<OpenProject> open = OpenProject.open(scene.root(), step.manifest(), planned)
                .filter(found -> found.project().manager().equals(step.manager()));
        Installer installer = open.flatMap(found -> found.project().installer())
                .orElseThrow(() -> Plan.invalid(
                        Untrusted.quote(step.manager()) + " does not install " + Untrusted.quote(step.manifest()),
                        "Make a new plan in this workspace."));
        new Trust(scene.context(), scene.state(), scene.root())
                .require(open.stream().toList(), Sensitive.Use.RESOLVE);
        Digest inputs = open.orElseThrow().inputs();
        return notes -> {
            scene.context()
                    .progress()
                    .report("Installing the dependencies of " + step.manifest() + " with " + step.manager());
            scene.state().installs().forget(scene.root(), step.manifest());
            installer.install(Toolset.pinned(scene.context(), open.orElseThrow().directory()), step.scripts());
            scene.state().installs().record(scene.root(), step.manifest(), inputs, step.scripts());
        };
    }
}
