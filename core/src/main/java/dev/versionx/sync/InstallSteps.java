package dev.versionx.sync;

import dev.versionx.host.Context;
import dev.versionx.plan.Step;
import dev.versionx.state.StateStore;
import dev.versionx.workspace.OpenProject;
import dev.versionx.workspace.Trust;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;

/** Decides whether a project needs an install, and whether that may run scripts. */
record InstallSteps(Context context, StateStore state, Path root, SyncRequest request, Consumer<String> notes) {
    /** {@code open} is the project as the plan's edits leave it. */
    Optional<Step.InstallDependencies> of(OpenProject open) {
        return open.project().installer().flatMap(installer -> {
            boolean wanted = installer.runsScripts() && request.scripts();
            boolean scripts = wanted && (context.origin().isUser() || new Trust(context, state, root).isTrusted());
            if (!request.reinstall()
                    && installer.isInPlace()
                    && state.installs().has(root, open.manifest(), open.inputs(), scripts)) {
                return Optional.empty();
            } else if (wanted && !scripts) {
                notes.accept(
                        "Install scripts are off, since this workspace is not trusted. A person can run: versionx trust");
            }
            return Optional.of(
                    Step.InstallDependencies.of(open.manifest(), open.project().manager(), scripts));
        });
    }
}
