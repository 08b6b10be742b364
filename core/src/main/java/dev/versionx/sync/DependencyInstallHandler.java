package dev.versionx.sync;

import dev.versionx.ecosystem.DependencyInstaller;
import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.runtime.pin.Toolset;
import dev.versionx.step.ApplyContext;
import dev.versionx.step.PreparedTask;
import dev.versionx.step.TaskHandler;
import dev.versionx.text.Digest;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.workspace.OpenProject;
import dev.versionx.workspace.Trust;
import java.util.Map;
import java.util.Optional;

/** Has a project's package manager install its dependencies. */
public final class DependencyInstallHandler implements TaskHandler<Step.InstallDependencies> {
    @Override
    public PreparedTask prepare(
            Step.InstallDependencies step, ApplyContext applyContext, Map<String, TextFile> planned) {
        Optional<OpenProject> open = OpenProject.open(applyContext.root(), step.manifest(), planned)
                .filter(found -> found.project().manager().equals(step.manager()));
        DependencyInstaller installer = open.flatMap(found -> found.project().installer())
                .orElseThrow(() -> Plan.invalid(
                        UntrustedText.quote(step.manager()) + " does not install "
                                + UntrustedText.quote(step.manifest()),
                        "Make a new plan in this workspace."));
        new Trust(applyContext.context(), applyContext.state(), applyContext.root())
                .require(open.stream().toList(), SensitiveSetting.Use.RESOLVE);
        Digest inputs = open.orElseThrow().inputs();
        return notes -> {
            applyContext
                    .context()
                    .progress()
                    .report("Installing the dependencies of " + step.manifest() + " with " + step.manager());
            applyContext.state().installs().forget(applyContext.root(), step.manifest());
            installer.install(
                    Toolset.pinned(applyContext.context(), open.orElseThrow().directory()), step.scripts());
            applyContext.state().installs().record(applyContext.root(), step.manifest(), inputs, step.scripts());
        };
    }
}
