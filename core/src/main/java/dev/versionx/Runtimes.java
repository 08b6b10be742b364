package dev.versionx;

import dev.versionx.config.Config;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.plan.Kind;
import dev.versionx.plan.Plan;
import dev.versionx.plan.PlanDraft;
import dev.versionx.plan.Root;
import dev.versionx.runtime.InstallStore;
import dev.versionx.runtime.Offer;
import dev.versionx.runtime.RuntimeInstaller;
import dev.versionx.runtime.RuntimeVersions;
import dev.versionx.runtime.ToolNames;
import dev.versionx.runtime.catalog.Installers;
import dev.versionx.runtime.install.InstallPlanner;
import dev.versionx.runtime.install.PlanRootDirectory;
import dev.versionx.runtime.install.ToolRequest;
import dev.versionx.runtime.install.UninstallPlanner;
import dev.versionx.runtime.install.UsePlanner;
import dev.versionx.runtime.install.UseRequest;
import dev.versionx.runtime.install.VendorVersionResolver;
import dev.versionx.runtime.pin.DirectoryPins;
import dev.versionx.runtime.pin.Pin;
import dev.versionx.runtime.pin.Toolset;
import dev.versionx.runtime.plugin.PluginPlanner;
import dev.versionx.shell.ActiveRuntimes;
import dev.versionx.toml.TomlNode;
import dev.versionx.workspace.ConfigPlanner;
import dev.versionx.workspace.PlanProposal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;

/** The SDK's operations on the runtimes of one directory. That need not be a project: this works in HOME too. */
public final class Runtimes {
    private final Context context;

    private Runtimes(Context context) {
        this.context = context;
    }

    public static Runtimes open(Context context) {
        return new Runtimes(context);
    }

    /** The installer of a tool: its plugin, or else the built-in. */
    public RuntimeInstaller installer(String tool) {
        return new Installers(context).require(tool);
    }

    /** What is active here, with these tools in place of their pins. It uses no network. */
    public Toolset active(List<String> tools) {
        return ActiveRuntimes.of(context, tools);
    }

    /** What is pinned or installed, of one tool or all. TOOL@VERSION counts as its pin. It uses no network. */
    public RuntimeInventory list(@Nullable String tool) {
        InstallStore store = new InstallStore(context);
        List<RuntimeInventory.Entry> entries =
                new ArrayList<>(active(tool != null && tool.contains("@") ? List.of(tool) : List.of()).active().stream()
                        .map(RuntimeInventory.Entry::of)
                        .toList());
        for (String name : store.tools()) {
            for (Offer offer : store.installed(name)) {
                String path = store.directory(name, offer.version()).toString();
                if (entries.stream().noneMatch(entry -> path.equals(entry.path()))) {
                    entries.add(new RuntimeInventory.Entry(name, offer.version(), true, null, null, path));
                }
            }
        }
        return new RuntimeInventory(
                context.cwd().toString(),
                entries.stream()
                        .filter(entry -> tool == null
                                || entry.tool().equals(ToolRequest.parse(tool).tool()))
                        .sorted(Comparator.comparing(RuntimeInventory.Entry::tool))
                        .toList(),
                List.of(),
                null,
                List.of());
    }

    /** The vendor's versions of TOOL, or those that fit TOOL@REQUEST. */
    public RuntimeInventory available(String tool) {
        ToolRequest request = ToolRequest.parse(tool);
        DirectoryPins pins = DirectoryPins.of(context);
        RuntimeInstaller installer = pins.installers().require(request.tool());
        String wanted = pins.wanted(Pin.given(request.tool(), Objects.requireNonNullElse(request.version(), "latest")));
        List<Offer> offers = pins.suppliers().source(request.tool()).offers();
        List<String> versions = new ArrayList<>(offers.stream()
                .filter(offer -> request.version() == null
                        || RuntimeVersions.hasPrefix(offer.version(), installer.spell(wanted))
                        || RuntimeVersions.pick(installer, wanted, List.of(offer), offers)
                                .isPresent())
                .map(Offer::version)
                .toList());
        Collections.reverse(versions);
        return new RuntimeInventory(
                context.cwd().toString(),
                List.of(),
                versions,
                versions.isEmpty()
                        ? new VendorVersionResolver(pins, request.tool()).newest(wanted)
                        : installer
                                .resolve(pins.suppliers().source(request.tool()), wanted)
                                .orElse(null),
                List.of());
    }

    /** The user's aliases, the installer's, and the tags that the vendor had when it was last asked. */
    public RuntimeInventory aliases(@Nullable String tool) {
        DirectoryPins pins = DirectoryPins.of(context);
        Stream<String> aliased = pins.tomlFiles().values().stream()
                .flatMap(file -> file.at("alias").entries().stream())
                .map(TomlNode::key);
        Stream<String> tools = tool != null
                ? Stream.of(ToolRequest.parse(tool).tool())
                : Stream.of(aliased, Installers.builtInNames().stream(), pins.installers().pluginNames().stream())
                        .flatMap(names -> names);
        return new RuntimeInventory(
                context.cwd().toString(),
                List.of(),
                List.of(),
                null,
                tools.map(ToolNames::tool)
                        .filter(ToolNames::isSafe)
                        .distinct()
                        .sorted()
                        .flatMap(name -> {
                            Map<String, String> aliases = new TreeMap<>();
                            new InstallStore(context)
                                    .known(name)
                                    .forEach(offer -> offer.tags().forEach(tag -> aliases.put(tag, offer.version())));
                            pins.installers()
                                    .find(name)
                                    .ifPresent(installer -> aliases.putAll(installer.aliases(context)));
                            aliases.putAll(pins.aliases(name));
                            return aliases.entrySet().stream()
                                    .map(alias -> new RuntimeInventory.Alias(name, alias.getKey(), alias.getValue()));
                        })
                        .toList());
    }

    /** Installs each TOOL or TOOL@VERSION, or with none all that is pinned here, and locks the workspace's pins. */
    public Plan install(List<String> tools, boolean force, PlanOptions options) {
        return acquire(tools, false, force, options);
    }

    /** Moves to the newest versions that the pins allow. The pins stay, and so do the older installs. */
    public Plan upgrade(List<String> tools, PlanOptions options) {
        return acquire(tools, true, false, options);
    }

    private Plan acquire(List<String> tools, boolean upgrade, boolean force, PlanOptions options) {
        PlanRootDirectory place = PlanRootDirectory.of(context, Root.DATA);
        return afterPlugins(
                place,
                tools,
                upgrade || force,
                options,
                () -> InstallPlanner.plan(context, place, ToolRequest.parse(tools), upgrade, force));
    }

    /** Changes pins, and installs what they then ask for. */
    public Plan use(UseRequest request, PlanOptions options) {
        UsePlanner planner = new UsePlanner(context, request);
        return request.tools().isEmpty()
                ? plan(planner.place(), options, planner::plan)
                : afterPlugins(planner.place(), request.tools(), false, options, planner::plan);
    }

    /** With {@code all}, every version that matches. Otherwise each tool must match just one. */
    public Plan uninstall(List<String> tools, boolean all, PlanOptions options) {
        return remove(options, planner -> planner.uninstall(ToolRequest.parse(tools), all));
    }

    /** Uninstalls, of these tools or all, what no known version file asks for. */
    public Plan prune(List<String> tools, PlanOptions options) {
        return remove(options, planner -> planner.prune(ToolRequest.parse(tools)));
    }

    private Plan remove(PlanOptions options, Function<UninstallPlanner, PlanDraft> planner) {
        PlanRootDirectory place = PlanRootDirectory.of(context, Root.DATA);
        return plan(
                place,
                options,
                () -> new PlanProposal(
                        planner.apply(new UninstallPlanner(context)).in(place.root()), Map.of()));
    }

    /** Sets an alias in the user's config.toml, or with no version removes it. */
    public Plan alias(String tool, String name, @Nullable String version, PlanOptions options) {
        String known = ToolRequest.parse(tool).tool();
        if (version != null && Pin.given(known, version).requested().startsWith("path:")) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT, "An alias cannot stand for a path", "Pin the path itself.");
        }
        PlanRootDirectory place = PlanRootDirectory.named(context, Root.CONFIG);
        String key =
                Toml.joinKeyPath(List.of("alias", known, Pin.given(known, name).requested()));
        return plan(place, options, () -> {
            PlanProposal proposal = ConfigPlanner.set(
                    place.directory(), Config.USER_FILE, key, version == null ? null : '"' + version + '"');
            return new PlanProposal(proposal.draft().in(Root.CONFIG), proposal.files());
        });
    }

    /**
     * Planning runs no code of a plugin that is not installed. So where one is missing, or is not at its locked commit,
     * the plan is of the kind {@code plugin} and only gets that. When plans are applied at once, the real one follows.
     */
    private Plan afterPlugins(
            PlanRootDirectory place,
            List<String> tools,
            boolean anew,
            PlanOptions options,
            Supplier<PlanProposal> planner) {
        DirectoryPins pins = DirectoryPins.of(context);
        List<Pin> wanted = tools.isEmpty()
                ? pins.active()
                : ToolRequest.parse(tools).stream()
                        .flatMap(tool -> tool.pins(pins).stream())
                        .toList();
        Plan first = plan(
                place,
                options,
                () -> new PluginPlanner(context, place.root(), place.directory())
                        .before(pins, wanted, anew)
                        .orElseGet(planner));
        return first.kind() == Kind.PLUGIN && options.applies ? plan(place, options, planner) : first;
    }

    /** The plugins and built-ins, or with {@code remote} the short names. */
    public RuntimeInventory plugins(boolean remote) {
        Plugins plugins = Plugins.open(context);
        return new RuntimeInventory(
                context.cwd().toString(),
                List.of(),
                List.of(),
                null,
                List.of(),
                remote ? plugins.shortNames() : plugins.list());
    }

    private Plan plan(PlanRootDirectory place, PlanOptions options, Supplier<PlanProposal> planner) {
        return Core.at(context, place.directory()).plan(options, state -> planner.get());
    }
}
