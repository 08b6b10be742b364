package dev.versionx;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Root;
import dev.versionx.runtime.Build;
import dev.versionx.runtime.Install;
import dev.versionx.runtime.RuntimeInstaller;
import dev.versionx.runtime.Source;
import dev.versionx.runtime.catalog.Installers;
import dev.versionx.runtime.catalog.PluginShortNames;
import dev.versionx.runtime.declared.DeclaredInstaller;
import dev.versionx.runtime.install.PlanRootDirectory;
import dev.versionx.runtime.install.ToolRequest;
import dev.versionx.runtime.install.VendorVersionResolver;
import dev.versionx.runtime.pin.DirectoryPins;
import dev.versionx.runtime.pin.Pin;
import dev.versionx.runtime.pin.Toolset;
import dev.versionx.runtime.plugin.PluginPlanner;
import dev.versionx.runtime.plugin.PluginScaffold;
import dev.versionx.runtime.plugin.PluginStore;
import dev.versionx.runtime.script.AsdfPluginInstaller;
import dev.versionx.runtime.script.PluginScriptRunner;
import dev.versionx.workspace.LockedRuntime;
import dev.versionx.workspace.PlanProposal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The SDK's operations on this machine's runtime plugins. The directory counts for its {@code [plugins]} tables and its
 * versionx.lock.
 */
public final class Plugins {
    private final Context context;
    private final PluginStore store;

    /** A plugin, a built-in, or a short name. */
    public record Entry(
            String name,
            RuntimeInstaller.Level level,
            boolean installed,

            @JsonPropertyDescription("The repository, or a link's directory.") @Nullable
            String url,

            @Nullable String ref,
            @Nullable String commit) {}

    /** What a trial found: how many versions are listed, and the programs of the one that it installed. */
    public record Trial(
            String tool,
            RuntimeInstaller.Level level,
            int versions,
            String version,
            String download,
            List<String> programs) {}

    private Plugins(Context context) {
        this.context = context;
        this.store = new PluginStore(context);
    }

    public static Plugins open(Context context) {
        return new Plugins(context);
    }

    /** The installed plugins, then the built-ins that they leave in force. */
    public List<Entry> list() {
        Stream<Entry> installed = store.names().stream().map(name -> {
            Optional<LockedRuntime.Plugin> origin = store.origin(name);
            return new Entry(
                    name,
                    store.hasScripts(name) ? RuntimeInstaller.Level.SCRIPT : RuntimeInstaller.Level.DECLARATIVE,
                    true,
                    origin.map(LockedRuntime.Plugin::url)
                            .or(() -> store.target(name))
                            .orElse(null),
                    origin.map(LockedRuntime.Plugin::ref).orElse(null),
                    origin.map(LockedRuntime.Plugin::commit).orElse(null));
        });
        return Stream.concat(
                        installed,
                        Installers.builtInNames().stream()
                                .filter(name -> store.find(name).isEmpty())
                                .map(name -> new Entry(name, RuntimeInstaller.Level.BUILT_IN, true, null, null, null)))
                .toList();
    }

    /** The plugins that need no address. */
    public List<Entry> shortNames() {
        return PluginShortNames.all(context).entrySet().stream()
                .map(name -> new Entry(
                        name.getKey(),
                        RuntimeInstaller.Level.SCRIPT,
                        store.find(name.getKey()).isPresent(),
                        name.getValue(),
                        null,
                        null))
                .toList();
    }

    /** Each word is NAME, NAME@REF or URL#REF, and a URL may follow a NAME. With none, all that are wanted here. */
    public Plan install(List<String> words, boolean force, PlanOptions options) {
        return plan(options, planner -> planner.install(words, force));
    }

    /** Each word is NAME or NAME@REF. With none, all. */
    public Plan update(List<String> words, boolean force, PlanOptions options) {
        return plan(options, planner -> planner.update(words, force));
    }

    /** The words are NAME and PATH, or PATH alone. */
    public Plan link(List<String> words, boolean force, PlanOptions options) {
        return plan(options, planner -> planner.link(words, force));
    }

    public Plan uninstall(List<String> names, boolean force, PlanOptions options) {
        return plan(options, planner -> planner.uninstall(names, force));
    }

    private Plan plan(PlanOptions options, Function<PluginPlanner, PlanProposal> planner) {
        PlanRootDirectory place = PlanRootDirectory.of(context, Root.DATA);
        return Core.at(context, place.directory())
                .plan(options, state -> planner.apply(new PluginPlanner(context, place.root(), place.directory())));
    }

    /** Lists the versions of TOOL, installs the latest or TOOL@VERSION in a scratch directory, checks it, and deletes it. */
    public Trial test(String tool) {
        ToolRequest request = ToolRequest.parse(tool);
        DirectoryPins pins = DirectoryPins.of(context);
        RuntimeInstaller installer = pins.installers().require(request.tool());
        Source source = pins.suppliers().source(request.tool());
        int versions = source.offers().size();
        String version = new VendorVersionResolver(pins, request.tool())
                .newest(pins.wanted(
                        Pin.given(request.tool(), Objects.requireNonNullElse(request.version(), "latest"))));
        installer
                .requires()
                .forEach(program -> Command.require(context, program, request.tool() + " needs it. Install it first."));
        Build build = installer
                .locate(source, version)
                .orElseThrow(() -> failure(request.tool() + " lists " + version + ", and has no download of it"));
        try (ScratchCopy scratch = ScratchCopy.create(context, context.cwd())) {
            Install install =
                    new Install(request.tool(), version, Files.createDirectory(scratch.aside("install")), Map.of());
            installer.install(source, install, build);
            installer.verify(context, install);
            installer.env(context, install);
            List<String> programs = installer.binaries(context, install).stream()
                    .map(file -> String.valueOf(file.getFileName()))
                    .distinct()
                    .toList();
            if (programs.isEmpty()) {
                throw failure(install + " installs, and has no program in its bin directories");
            }
            return new Trial(
                    request.tool(),
                    installer.level(),
                    versions,
                    version,
                    build.signing().words(),
                    programs);
        } catch (IOException e) {
            throw VersionxException.io("make a scratch directory", e);
        }
    }

    private static VersionxException failure(String message) {
        return new VersionxException(ErrorCode.TOOL_FAILED, message, "Correct the plugin, and test it again.");
    }

    /** Writes a plugin to start from into a new directory here, and gives that. */
    public Path scaffold(String name, boolean scripts) {
        return PluginScaffold.write(context.cwd(), name, scripts);
    }

    /** What a plugin says of itself. It may be empty. */
    public String help(String name) {
        RuntimeInstaller installer = new Installers(context).require(name);
        return installer instanceof AsdfPluginInstaller script
                ? script.help(context)
                : installer instanceof DeclaredInstaller declared ? declared.description() : "";
    }

    /** Runs one of an asdf plugin's extension commands. */
    public Command.Result run(String name, List<String> words) {
        return new PluginScriptRunner(store.require(name)).extension(Toolset.pinned(context, context.cwd()), words);
    }
}
