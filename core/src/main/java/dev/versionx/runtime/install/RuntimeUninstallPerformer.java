package dev.versionx.runtime.install;

import dev.versionx.plan.Plan;
import dev.versionx.plan.RuntimeStep;
import dev.versionx.runtime.Names;
import dev.versionx.runtime.Store;
import dev.versionx.runtime.catalog.Installers;
import dev.versionx.state.Notes;
import dev.versionx.task.Performer;
import dev.versionx.task.Scene;
import dev.versionx.task.Work;
import dev.versionx.text.TextFile;
import dev.versionx.text.Untrusted;
import java.nio.file.Files;
import java.util.Map;

/** Deletes one version, under its lock. */
public final class RuntimeUninstallPerformer implements Performer<RuntimeStep.Uninstall> {
    @Override
    public Work prepare(RuntimeStep.Uninstall step, Scene scene, Map<String, TextFile> planned) {
        if (!Names.isSafe(step.tool()) || !Names.isSafe(step.version())) {
            throw Plan.invalid(Untrusted.line(step.label(), 200) + " names no version of a tool", "Make a new plan.");
        }
        Store store = new Store(scene.context());
        Slot slot = new Slot(scene.context(), step.tool(), step.version(), Map.of());
        return notes -> store.locked(step.tool(), step.version(), () -> {
            if (slot.isFilled()) {
                notes.put(step.label(), "started");
            }
            if (slot.isFilled() && !Files.isSymbolicLink(slot.install().directory())) {
                new Installers(scene.context())
                        .find(step.tool())
                        .ifPresent(installer -> installer.uninstall(scene.context(), slot.install()));
            }
            slot.empty();
        });
    }

    @Override
    public boolean mayHaveHappened(RuntimeStep.Uninstall step, Scene scene, Notes notes) {
        return notes.get(step.label()).isPresent() && !new Store(scene.context()).has(step.tool(), step.version());
    }
}
