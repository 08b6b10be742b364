package dev.versionx.shell;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.DirectoryEntries;
import dev.versionx.host.DiskSync;
import dev.versionx.plan.Kind;
import dev.versionx.plan.PlanDraft;
import dev.versionx.plan.RuntimeStep;
import dev.versionx.plan.ShellStep;
import dev.versionx.plan.Step;
import dev.versionx.runtime.Install;
import dev.versionx.runtime.InstallStore;
import dev.versionx.runtime.RuntimeInstaller;
import dev.versionx.runtime.RuntimeVersions;
import dev.versionx.runtime.ToolNames;
import dev.versionx.runtime.catalog.Installers;
import dev.versionx.runtime.install.ToolRequest;
import dev.versionx.runtime.pin.Active;
import dev.versionx.runtime.pin.DirectoryPins;
import dev.versionx.state.JournalNotes;
import dev.versionx.step.ApplyContext;
import dev.versionx.step.PreparedTask;
import dev.versionx.step.TaskHandler;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Takes over what asdf, rtx, mise or nvm has installed, by a link. Nothing is moved, since many installs hold their own path. */
public final class InstallAdoption implements TaskHandler<ShellStep.Adopt> {
    record Found(String manager, String tool, String version, Path directory) {}

    /** Of these tools, or with none of all. */
    public static PlanDraft plan(Context context, List<ToolRequest> tools) {
        Installers installers = new Installers(context);
        Map<String, ShellStep.Adopt> steps = new LinkedHashMap<>();
        for (Found found : adoptable(context)) {
            if (tools.isEmpty()
                    || tools.stream()
                            .anyMatch(tool -> tool.tool().equals(found.tool())
                                    && (tool.version() == null
                                            || RuntimeVersions.hasPrefix(found.version(), tool.version())))) {
                steps.putIfAbsent(
                        found.tool() + "@" + found.version(),
                        ShellStep.Adopt.of(found.tool(), found.version(), found.manager()));
            }
        }
        List<String> notes = steps.values().stream()
                .map(ShellStep.Adopt::tool)
                .distinct()
                .filter(tool -> installers.find(tool).isEmpty())
                .map(tool ->
                        tool + " has no installer here, so only an exact pin finds it. Run: versionx plugins install "
                                + tool)
                .toList();
        return PlanDraft.of(
                Kind.INSTALL,
                steps.isEmpty()
                        ? "Nothing to do: asdf, rtx, mise and nvm have nothing more to adopt"
                        : "Adopt " + Wording.count(steps.size(), "runtime"),
                List.copyOf(steps.values()),
                notes);
    }

    /** Whether another manager has a version for one of these pins. */
    static boolean offers(DirectoryPins pins, List<Active> missing) {
        return adoptable(pins.context()).stream()
                .anyMatch(found -> missing.stream()
                        .anyMatch(tool -> tool.pin().tool().equals(found.tool())
                                && RuntimeVersions.hasPrefix(found.version(), pins.wanted(tool.pin()))));
    }

    /** What is not installed here, and has programs where our installer looks for them. */
    static List<Found> adoptable(Context context) {
        InstallStore store = new InstallStore(context);
        Installers installers = new Installers(context);
        return all(context)
                .filter(found -> ToolNames.isSafe(found.tool())
                        && ToolNames.isSafe(found.version())
                        && !Files.exists(store.directory(found.tool(), found.version()), LinkOption.NOFOLLOW_LINKS))
                // asdf's plugin for Go unpacks it one level down.
                .flatMap(found -> Stream.of(found.directory().resolve(found.tool()), found.directory())
                        .filter(directory -> Files.isDirectory(directory)
                                && hasPrograms(
                                        context,
                                        installers,
                                        new Install(found.tool(), found.version(), directory, Map.of())))
                        .limit(1)
                        .map(directory -> new Found(found.manager(), found.tool(), found.version(), directory)))
                .toList();
    }

    /** A plugin is not asked, since that would run its scripts, and it laid the install out itself. */
    private static boolean hasPrograms(Context context, Installers installers, Install install) {
        Optional<RuntimeInstaller> ours =
                installers.find(install.tool()).filter(installer -> installer.level() != RuntimeInstaller.Level.SCRIPT);
        return ours.isPresent()
                ? !ours.get().binaries(context, install).isEmpty()
                : !install.directory().endsWith(install.tool())
                        && !DirectoryEntries.ifReadable(install.directory()).isEmpty();
    }

    private static Stream<Found> all(Context context) {
        String data = context.variable("XDG_DATA_HOME").orElse("~/.local/share");
        Stream<Found> nvm = versions(place(context, "NVM_DIR", "~/.nvm").resolve("versions/node"))
                .map(version -> new Found(
                        "nvm", "node", version.getFileName().toString().replaceFirst("^v", ""), version));
        return Stream.of(
                        installs("asdf", place(context, "ASDF_DATA_DIR", "~/.asdf")),
                        installs("rtx", place(context, "RTX_DATA_DIR", data + "/rtx")),
                        installs("mise", place(context, "MISE_DATA_DIR", data + "/mise")),
                        nvm)
                .flatMap(found -> found);
    }

    private static Path place(Context context, String variable, String usual) {
        return context.directories().resolve(context.variable(variable).orElse(usual));
    }

    private static Stream<Found> installs(String manager, Path data) {
        return DirectoryEntries.ifReadable(data.resolve("installs")).stream()
                .flatMap(tool -> versions(tool)
                        .map(version -> new Found(
                                manager,
                                ToolNames.tool(tool.getFileName().toString()),
                                version.getFileName().toString(),
                                version)));
    }

    /** The links among them are short names, such as 20 and latest. */
    private static Stream<Path> versions(Path folder) {
        return DirectoryEntries.ifReadable(folder).stream()
                .filter(version -> Files.isDirectory(version, LinkOption.NOFOLLOW_LINKS));
    }

    @Override
    public PreparedTask prepare(ShellStep.Adopt step, ApplyContext applyContext, Map<String, TextFile> planned) {
        InstallStore store = new InstallStore(applyContext.context());
        if (store.has(step.tool(), step.version())) {
            return notes -> {};
        }
        Found source = adoptable(applyContext.context()).stream()
                .filter(found -> found.manager().equals(step.manager())
                        && found.tool().equals(step.tool())
                        && found.version().equals(step.version()))
                .findFirst()
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.NOT_FOUND,
                        UntrustedText.line(step.manager() + " has no " + step.tool() + " " + step.version(), 200)
                                + " on this machine",
                        "Make a new plan, with: versionx adopt"));
        Path link = store.directory(step.tool(), step.version());
        return notes -> store.locked(step.tool(), step.version(), () -> {
            try {
                if (!Files.exists(link, LinkOption.NOFOLLOW_LINKS)) {
                    notes.put(step.label(), "linked");
                    notes.markUndoable();
                    Files.createDirectories(store.folder(step.tool()));
                    Files.createSymbolicLink(link, source.directory());
                    DiskSync.syncNames(
                            applyContext.context(),
                            applyContext.context().directories().data(),
                            List.of(link));
                }
            } catch (IOException e) {
                throw VersionxException.io("link " + link, e);
            }
        });
    }

    @Override
    public void rollBack(ShellStep.Adopt step, ApplyContext applyContext, JournalNotes notes) {
        Path link = new InstallStore(applyContext.context()).directory(step.tool(), step.version());
        try {
            if (notes.get(step.label()).isPresent() && Files.isSymbolicLink(link)) {
                Files.delete(link);
                DiskSync.syncNames(
                        applyContext.context(),
                        applyContext.context().directories().data(),
                        List.of(link));
            }
        } catch (IOException e) {
            throw VersionxException.io("remove " + link, e);
        }
    }

    @Override
    public List<Step.Task> reversed(ShellStep.Adopt step, ApplyContext applyContext, JournalNotes notes) {
        return notes.get(step.label()).isPresent()
                        && Files.isSymbolicLink(
                                new InstallStore(applyContext.context()).directory(step.tool(), step.version()))
                ? List.of(RuntimeStep.Uninstall.of(step.tool(), step.version()))
                : List.of();
    }
}
