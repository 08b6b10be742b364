package dev.versionx.runtime.install;

import dev.versionx.plan.Plan;
import dev.versionx.plan.RuntimeStep;
import dev.versionx.runtime.InstallStore;
import dev.versionx.runtime.ToolNames;
import dev.versionx.runtime.catalog.Installers;
import dev.versionx.state.JournalNotes;
import dev.versionx.step.ApplyContext;
import dev.versionx.step.PreparedTask;
import dev.versionx.step.TaskHandler;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.nio.file.Files;
import java.util.Map;

/** Deletes one version, under its lock. */
public final class RuntimeUninstallHandler implements TaskHandler<RuntimeStep.Uninstall> {
    @Override
    public PreparedTask prepare(RuntimeStep.Uninstall step, ApplyContext applyContext, Map<String, TextFile> planned) {
        if (!ToolNames.isSafe(step.tool()) || !ToolNames.isSafe(step.version())) {
            throw Plan.invalid(
                    UntrustedText.line(step.label(), 200) + " names no version of a tool", "Make a new plan.");
        }
        InstallStore store = new InstallStore(applyContext.context());
        InstallDirectory slot = new InstallDirectory(applyContext.context(), step.tool(), step.version(), Map.of());
        return notes -> store.locked(step.tool(), step.version(), () -> {
            if (slot.isFilled()) {
                notes.put(step.label(), "started");
            }
            if (slot.isFilled() && !Files.isSymbolicLink(slot.install().directory())) {
                new Installers(applyContext.context())
                        .find(step.tool())
                        .ifPresent(installer -> installer.uninstall(applyContext.context(), slot.install()));
            }
            slot.empty();
        });
    }

    @Override
    public boolean mayHaveHappened(RuntimeStep.Uninstall step, ApplyContext applyContext, JournalNotes notes) {
        return notes.get(step.label()).isPresent()
                && !new InstallStore(applyContext.context()).has(step.tool(), step.version());
    }
}
