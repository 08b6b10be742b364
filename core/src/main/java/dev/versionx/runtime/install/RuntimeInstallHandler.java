package dev.versionx.runtime.install;

import dev.versionx.config.SettingKey;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.host.Parallel;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Root;
import dev.versionx.plan.RuntimeStep;
import dev.versionx.plan.Step;
import dev.versionx.runtime.Artifact;
import dev.versionx.runtime.Build;
import dev.versionx.runtime.InstallStore;
import dev.versionx.runtime.Platform;
import dev.versionx.runtime.RuntimeInstaller;
import dev.versionx.runtime.Source;
import dev.versionx.runtime.ToolNames;
import dev.versionx.runtime.archive.DownloadCache;
import dev.versionx.runtime.pin.DirectoryPins;
import dev.versionx.runtime.pin.Pin;
import dev.versionx.runtime.pin.RuntimeLocks;
import dev.versionx.runtime.pin.RuntimeSettingsTrust;
import dev.versionx.runtime.pin.Toolset;
import dev.versionx.runtime.pin.TrackedDirectories;
import dev.versionx.state.JournalNotes;
import dev.versionx.step.ApplyContext;
import dev.versionx.step.PreparedTask;
import dev.versionx.step.TaskHandler;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.workspace.LockedRuntime;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Downloads, unpacks and verifies one version, under its lock. */
public final class RuntimeInstallHandler implements TaskHandler<RuntimeStep.Install> {
    @Override
    public PreparedTask prepare(RuntimeStep.Install step, ApplyContext applyContext, Map<String, TextFile> planned) {
        DirectoryPins pins = pins(step, applyContext, applyContext.context());
        RuntimeInstaller installer = pins.installers().require(step.tool());
        Platform here = Platform.of(applyContext.context());
        if (!ToolNames.isSafe(step.version()) || !installer.id().equals(step.tool())) {
            throw invalid(step, "names no version of a tool");
        } else if (!step.platform().equals(here.id())) {
            throw invalid(
                    step, "is for " + UntrustedText.quote(step.platform()) + ", and this machine is " + here.id());
        }
        Optional<Artifact> artifact = artifact(step);
        if (artifact.isEmpty() != installer.installsInPlace()) {
            throw invalid(
                    step,
                    artifact.isEmpty()
                            ? "has no address and SHA-256"
                            : "has an address that its installer would not use");
        }
        Source source = pins.suppliers().source(step.tool());
        artifact.filter(download -> !source.isVendors(download.url())).ifPresent(download -> {
            LockedRuntime.Address address = new LockedRuntime.Address(download.url(), download.sha256());
            RuntimeLocks.Locked locked = pins.locks()
                    .all()
                    .filter(entry -> entry.runtime().tool().equals(step.tool())
                            && entry.runtime().version().equals(step.version())
                            && entry.runtime().platforms().containsValue(address))
                    .findFirst()
                    .orElseThrow(() -> invalid(
                            step, "downloads from an address that is neither the vendor's nor in versionx.lock"));
            new RuntimeSettingsTrust(pins).require(RuntimeSettingsTrust.address(locked, address));
        });
        VendorVersionResolver.requireSigned(pins, step.tool() + " " + step.version(), step.signing());
        Build build = new Build(artifact.map(download -> Map.of(here, download)).orElse(Map.of()), step.signing());
        return notes -> {
            if (step.equals(applyContext.plan().steps(RuntimeStep.Install.class).get(0))) {
                downloadAll(applyContext);
            }
            InstallStore store = new InstallStore(applyContext.context());
            store.locked(step.tool(), step.version(), () -> {
                InstallDirectory slot = slot(step, applyContext);
                slot.tidy();
                if (!slot.isFilled()) {
                    notes.put(key(step), "new");
                } else if (!step.replace()) {
                    return;
                }
                Context context = withEarlier(step, applyContext, pins);
                applyContext.context().progress().report("Installing " + slot.install());
                try {
                    slot.fill(installer.installsInPlace(), step.sha256(), install -> {
                        try {
                            installer.install(
                                    new Source(
                                            context, installer, source.mirror().orElse(null)),
                                    install,
                                    build);
                            installer.verify(context, install);
                        } catch (VersionxException e) {
                            if (pins.settings().isOn(SettingKey.ALWAYS_KEEP_INSTALL)) {
                                context.progress().warn("What the install left is in " + slot.keepFailed(install));
                            }
                            throw e;
                        }
                    });
                } catch (RuntimeException e) {
                    // Another process may fill the slot before this run is rolled back.
                    notes.put(key(step), "failed");
                    throw e;
                }
            });
            // This also tells prune of the directory.
            Toolset.pinned(applyContext.context(), pins.context().cwd());
        };
    }

    /** Tasks run one after another, so the first fetches the archives of all at once. */
    private static void downloadAll(ApplyContext applyContext) {
        InstallStore store = new InstallStore(applyContext.context());
        DownloadCache downloads = new DownloadCache(applyContext.context());
        List<RuntimeStep.Install> steps = applyContext.plan().steps(RuntimeStep.Install.class).stream()
                .filter(step -> step.replace() || !store.has(step.tool(), step.version()))
                .toList();
        if (steps.size() > 1) {
            Parallel.map(
                    applyContext.context(),
                    applyContext.context().jobs(),
                    steps,
                    (shared, step) -> artifact(step)
                            .map(artifact -> downloads.fetch(
                                    pins(step, applyContext, shared).suppliers().source(step.tool()), artifact)));
        }
    }

    /** An installer sees the directory's tools, and those that the plan has installed so far. */
    private static Context withEarlier(RuntimeStep.Install step, ApplyContext applyContext, DirectoryPins pins) {
        Context pinned = Toolset.pinned(pins.context(), pins.context().cwd());
        Stream<String> earlier = applyContext.plan().steps(RuntimeStep.Install.class).stream()
                .takeWhile(other -> !other.equals(step))
                .flatMap(
                        other -> pins
                                .installers()
                                .require(other.tool())
                                .binPaths(pinned, slot(other, applyContext).install())
                                .stream())
                .map(Path::toString);
        Map<String, String> env = new HashMap<>(pinned.env());
        env.put(
                "PATH",
                Stream.concat(earlier, Command.searchPath(pinned).stream()).collect(Collectors.joining(":")));
        return pinned.withEnv(env);
    }

    private static DirectoryPins pins(RuntimeStep.Install step, ApplyContext applyContext, Context context) {
        Path directory = applyContext
                .root()
                .resolve(Objects.requireNonNullElse(step.directory(), "."))
                .normalize();
        if (!directory.startsWith(applyContext.root())) {
            throw invalid(step, "names a directory outside the workspace");
        }
        // Outside any project, the pins are those of the home directory.
        Path start = applyContext.plan().root() == Root.DATA
                ? context.directories().home().filter(Files::isDirectory).orElse(directory)
                : directory;
        return DirectoryPins.of(context.withCwd(Files.isDirectory(start) ? start : applyContext.root()));
    }

    private static Optional<Artifact> artifact(RuntimeStep.Install step) {
        return step.url() == null || step.sha256() == null || !step.sha256().matches("[0-9a-f]{64}")
                ? Optional.empty()
                : Optional.of(new Artifact(step.url(), step.sha256()));
    }

    @Override
    public void rollBack(RuntimeStep.Install step, ApplyContext applyContext, JournalNotes notes) {
        InstallStore store = new InstallStore(applyContext.context());
        store.locked(
                step.tool(),
                step.version(),
                isNew(step, notes) ? slot(step, applyContext)::empty : slot(step, applyContext)::tidy);
    }

    @Override
    public List<Step.Task> reversed(RuntimeStep.Install step, ApplyContext applyContext, JournalNotes notes) {
        return isNew(step, notes)
                        && TrackedDirectories.directories(applyContext.context()).stream()
                                .noneMatch(other -> !other.startsWith(applyContext.root())
                                        && uses(applyContext.context().withCwd(other), step))
                ? List.of(RuntimeStep.Uninstall.of(step.tool(), step.version()))
                : List.of();
    }

    /** By a pin in the directory's own files. One that cannot be read may be such a pin. */
    private static boolean uses(Context there, RuntimeStep.Install step) {
        try {
            DirectoryPins pins = DirectoryPins.of(there);
            List<Pin> own = pins.active(step.tool()).stream()
                    .filter(pin -> pin.file() != null
                            && there.cwd()
                                    .equals(pins.locks().filedAs(pin.file()).getParent()))
                    .toList();
            return new Toolset(pins, own)
                    .active().stream()
                            .anyMatch(active ->
                                    own.contains(active.pin()) && step.version().equals(active.version()));
        } catch (VersionxException e) {
            return true;
        }
    }

    private static boolean isNew(RuntimeStep.Install step, JournalNotes notes) {
        return notes.get(key(step)).equals(Optional.of("new"));
    }

    private static String key(RuntimeStep.Install step) {
        return "runtime " + step.tool() + " " + step.version();
    }

    private static InstallDirectory slot(RuntimeStep.Install step, ApplyContext applyContext) {
        return new InstallDirectory(applyContext.context(), step.tool(), step.version(), step.options());
    }

    private static VersionxException invalid(RuntimeStep.Install step, String reason) {
        return Plan.invalid(UntrustedText.line(step.label(), 200) + " " + reason, "Make a new plan on this machine.");
    }
}
