package dev.versionx.runtime.plugin;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Context;
import dev.versionx.plan.Kind;
import dev.versionx.plan.PlanDraft;
import dev.versionx.plan.PluginStep;
import dev.versionx.plan.Root;
import dev.versionx.plan.Step;
import dev.versionx.runtime.InstallStore;
import dev.versionx.runtime.PluginGitUrl;
import dev.versionx.runtime.ToolNames;
import dev.versionx.runtime.catalog.Installers;
import dev.versionx.runtime.catalog.PluginShortNames;
import dev.versionx.runtime.pin.DirectoryPins;
import dev.versionx.runtime.pin.Pin;
import dev.versionx.runtime.pin.PluginPins;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.workspace.LockedRuntime;
import dev.versionx.workspace.PlanProposal;
import dev.versionx.workspace.PlannedEdits;
import dev.versionx.workspace.VersionxLock;
import dev.versionx.workspace.WorkspaceRootFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Plans changes to plugins. It reads scratch clones, and runs no code of a plugin that is being added. */
public final class PluginPlanner {
    private final Context context;
    private final Root root;
    private final Path directory;
    private final PluginStore plugins;
    private final Map<String, PluginStep> steps = new LinkedHashMap<>();
    private final Map<String, Optional<LockedRuntime.Plugin>> relocked = new HashMap<>();
    private final List<String> notes = new ArrayList<>();

    /** {@code directory} is that of the plan's root. */
    public PluginPlanner(Context context, Root root, Path directory) {
        this.context = context;
        this.root = root;
        this.directory = directory;
        this.plugins = new PluginStore(context);
    }

    /** Each word is NAME, NAME@REF or URL#REF, and a URL may follow a NAME. With none, all that are wanted here. */
    public PlanProposal install(List<String> words, boolean force) {
        if (words.isEmpty()) {
            DirectoryPins pins = DirectoryPins.of(context);
            Stream.concat(pins.active().stream().map(Pin::tool), new PluginPins(pins).tools().stream())
                    .distinct()
                    .forEach(tool -> settle(pins, tool));
        }
        for (int at = 0; at < words.size(); at++) {
            String word = words.get(at);
            if (isAddress(word)) {
                PluginGitUrl address = address(word);
                put(name(PluginGitUrl.toolOf(address.url())), address, force);
            } else if (at + 1 < words.size() && isAddress(words.get(at + 1))) {
                PluginGitUrl address = address(words.get(++at));
                put(
                        name(word),
                        ref(word)
                                .map(ref -> new PluginGitUrl(address.url(), ref))
                                .orElse(address),
                        force);
            } else {
                byName(word, force);
            }
        }
        return propose();
    }

    private void byName(String word, boolean force) {
        DirectoryPins pins = DirectoryPins.of(context);
        String name = name(word);
        String tool = ToolNames.tool(name);
        Optional<PluginGitUrl> address = new PluginPins(pins)
                .address(tool, urlInUse(tool))
                .or(() -> plugins.origin(tool).map(own -> new PluginGitUrl(String.valueOf(own.url()), own.ref())))
                .or(() -> PluginShortNames.url(context, tool).map(url -> new PluginGitUrl(url, null)));
        if (address.isPresent() && (force || ref(word).isPresent())) {
            put(
                    name,
                    ref(word)
                            .map(ref -> new PluginGitUrl(address.get().url(), ref))
                            .orElse(address.get()),
                    force);
        } else if (settle(pins, tool)) {
            return;
        } else if (plugins.find(tool).isPresent()) {
            notes.add(name + " is installed already.");
        } else if (Installers.builtInNames().contains(tool)) {
            notes.add(tool + " is built in. To override it, give a plugin's address.");
        } else {
            throw new VersionxException(
                    ErrorCode.NOT_FOUND,
                    "There is no short name " + UntrustedText.quote(name),
                    Wording.didYouMean(name, PluginShortNames.all(context).keySet())
                            .orElse("Give its address: versionx plugins install " + name + " URL"));
        }
    }

    /**
     * The plugins without which these pins cannot be planned, if there are any. With {@code anew}, a version that is
     * installed counts too.
     */
    public Optional<PlanProposal> before(DirectoryPins pins, List<Pin> wanted, boolean anew) {
        InstallStore store = new InstallStore(context);
        wanted.stream()
                .filter(pin -> !pin.requested().matches("system|path:.*"))
                .filter(pin -> anew
                        || plugins.find(pin.tool()).isEmpty()
                        || pins.locks()
                                .of(pin)
                                .filter(locked ->
                                        store.has(pin.tool(), locked.runtime().version()))
                                .isEmpty())
                .map(Pin::tool)
                .distinct()
                .forEach(tool -> settle(pins, tool));
        notes.add("Only a plugin can say which versions there are. After this plan, ask again to install them.");
        return steps.isEmpty() ? Optional.empty() : Optional.of(propose());
    }

    /** Brings a plugin to what the directory's files say, or adds the short name of a tool that has no installer. */
    private boolean settle(DirectoryPins pins, String tool) {
        PluginPins pinned = new PluginPins(pins);
        Optional<LockedRuntime.Plugin> locked = pinned.locked(tool);
        Optional<LockedRuntime.Plugin> own = plugins.origin(tool);
        boolean present = plugins.find(tool).isPresent();
        if ((present && own.isEmpty())
                || locked.filter(plugin -> plugins.serves(tool, plugin)).isPresent()) {
            return false;
        }
        Optional<PluginGitUrl> address = pinned.address(tool, urlInUse(tool))
                .or(() -> locked.flatMap(plugin -> urlInUse(tool).map(url -> new PluginGitUrl(url, plugin.ref()))))
                .or(() -> PluginShortNames.url(context, tool)
                        .filter(unused -> !present)
                        .map(url -> new PluginGitUrl(url, null)))
                .filter(wanted -> locked.isPresent()
                        || own.filter(plugin -> isFrom(plugin, wanted)).isEmpty());
        address.ifPresent(wanted -> add(name(tool), wanted, locked.map(LockedRuntime.Plugin::commit), false));
        return address.isPresent();
    }

    private void put(String name, PluginGitUrl address, boolean force) {
        if (!force && plugins.origin(name).filter(own -> isFrom(own, address)).isPresent()) {
            notes.add(name + " is installed already.");
            return;
        } else if (urlInUse(name).filter(address::isAt).isEmpty()) {
            requireFree(name, force);
        }
        relock(add(name, address, Optional.empty(), force));
    }

    /** Each word is NAME or NAME@REF. With none, all. Without a ref, a plugin follows the one that it was asked for by. */
    public PlanProposal update(List<String> words, boolean force) {
        for (String word : words.isEmpty() ? plugins.names() : words) {
            String name = name(word);
            plugins.require(name);
            plugins.origin(name)
                    .ifPresentOrElse(
                            own -> {
                                PluginStep.Add step = resolve(
                                        name,
                                        new PluginGitUrl(
                                                String.valueOf(own.url()),
                                                ref(word).orElse(own.ref())),
                                        Optional.empty());
                                if (force
                                        || !step.commit().equals(own.commit())
                                        || !Objects.equals(step.ref(), own.ref())) {
                                    keep(step, force);
                                }
                                relock(step);
                            },
                            () -> notes.add(name + " is a link or was made by hand, and is left as it is."));
        }
        return propose();
    }

    /** The words are NAME and PATH, or PATH alone. */
    public PlanProposal link(List<String> words, boolean force) {
        if (words.isEmpty() || words.size() > 2) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT, "link needs a directory", "Write: versionx plugins link [NAME] PATH");
        }
        Path target = WorkspaceRootFinder.real(context.directories().resolve(words.get(words.size() - 1)));
        PluginStore.needsScripts(file -> Files.isRegularFile(target.resolve(file)), target.toString());
        String name = name(words.size() == 2 ? words.get(0) : PluginGitUrl.toolOf(target.toString()));
        if (plugins.target(name).equals(Optional.of(target.toString()))) {
            notes.add(name + " is linked already.");
        } else {
            requireFree(name, force);
            steps.put(name, PluginStep.Link.of(name, PluginGitUrl.inPlan(directory, target.toString())));
        }
        return propose();
    }

    /** With {@code force}, the plugins' own scripts do not run, and edits to them do not count. */
    public PlanProposal uninstall(List<String> words, boolean force) {
        if (words.isEmpty()) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT, "No plugin is named", "See them with: versionx plugins ls");
        }
        for (String word : words) {
            String name = String.valueOf(plugins.require(word).getFileName());
            keep(PluginStep.Remove.of(name, !force), force);
            relocked.put(ToolNames.tool(name), Optional.empty());
            if (!new InstallStore(context).installed(ToolNames.tool(name)).isEmpty()) {
                notes.add("The versions of " + name + " stay. Delete them with: versionx uninstall --all " + name);
            }
        }
        return propose();
    }

    private PluginStep.Add add(String name, PluginGitUrl address, Optional<String> commit, boolean force) {
        PluginStep.Add step = resolve(name, address, commit);
        keep(step, force);
        if (step.from() == null && Installers.builtInNames().contains(ToolNames.tool(name))) {
            notes.add("The plugin takes the place of the built-in " + ToolNames.tool(name) + ", in every project.");
        }
        return step;
    }

    private PluginStep.Add resolve(String name, PluginGitUrl address, Optional<String> locked) {
        try (ScratchCopy scratch = ScratchCopy.create(context, directory)) {
            PluginCheckout clone = new PluginCheckout(context, scratch.aside("plugin")).cloneOf(address);
            String commit = clone.resolve(
                    locked.map(id -> new PluginGitUrl(address.url(), id)).orElse(address));
            if (locked.filter(id -> !id.equals(commit)).isPresent()) {
                throw new VersionxException(
                        ErrorCode.CHECKSUM_MISMATCH,
                        UntrustedText.line(address.url(), 300) + " has a tag or branch that poses as the locked commit "
                                + locked.get(),
                        "Do not trust that repository.");
            }
            return PluginStep.Add.of(
                    name,
                    PluginGitUrl.inPlan(directory, address.url()),
                    address.ref(),
                    commit,
                    plugins.origin(name).map(LockedRuntime.Plugin::commit).orElse(null),
                    PluginStore.needsScripts(file -> clone.has(commit, file), address.url()));
        }
    }

    private void keep(PluginStep step, boolean force) {
        if (!force
                && plugins.origin(step.name()).isPresent()
                && new PluginCheckout(context, plugins.require(step.name())).isEdited()) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    plugins.require(step.name()) + " has edits that are not committed",
                    "Copy them elsewhere, and then give --force to a plugins command.");
        }
        steps.put(step.name(), step);
    }

    private void relock(PluginStep.Add step) {
        relocked.put(
                ToolNames.tool(step.name()),
                Optional.of(PluginStore.portable(new LockedRuntime.Plugin(step.url(), step.ref(), step.commit()))));
    }

    private void requireFree(String name, boolean force) {
        if (!force && plugins.find(name).isPresent()) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    "There is a plugin " + name + " already, from "
                            + UntrustedText.line(
                                    urlInUse(name)
                                            .or(() -> plugins.target(name))
                                            .orElse("no repository"),
                                    300),
                    "Replace it with --force.");
        }
    }

    private Optional<String> urlInUse(String name) {
        return plugins.origin(name).map(LockedRuntime.Plugin::url);
    }

    private static boolean isFrom(LockedRuntime.Plugin plugin, PluginGitUrl address) {
        return address.isAt(String.valueOf(plugin.url())) && Objects.equals(plugin.ref(), address.ref());
    }

    private static boolean isAddress(String word) {
        return word.matches("[^@]*[/:].*|[^@]+@[^@/]+:.*|\\.\\.?(#.*)?");
    }

    private PluginGitUrl address(String word) {
        return PluginGitUrl.parse(
                word.matches("[^:]*") ? context.directories().resolve(word).toString() : word);
    }

    /** The name of the plugin's directory: that of the one that is there, if it goes by asdf's name or ours. */
    private String name(String word) {
        String name = word.split("@", 2)[0];
        if (!ToolNames.isSafe(name)) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    UntrustedText.quote(name) + " cannot be the name of a plugin",
                    "Use letters, digits and . _ + -");
        }
        return plugins.find(name)
                .map(path -> String.valueOf(path.getFileName()))
                .orElse(name);
    }

    private static Optional<String> ref(String word) {
        return Stream.of(word.split("@", 2)).skip(1).findFirst();
    }

    private PlanProposal propose() {
        PlannedEdits edits = new PlannedEdits(Map.of());
        Optional<TextFile> file = root == Root.WORKSPACE && !relocked.isEmpty()
                ? FileSnapshot.load(directory.resolve(VersionxLock.FILE), VersionxLock.FILE)
                : Optional.empty();
        if (file.isPresent()) {
            edits = new PlannedEdits(Map.of(VersionxLock.FILE, file));
            VersionxLock before = VersionxLock.parse(file.get());
            VersionxLock after = new VersionxLock(
                    before.lockfiles(),
                    before.runtimes().stream()
                            .map(entry -> entry.withPlugin(
                                    relocked.getOrDefault(entry.tool(), Optional.ofNullable(entry.plugin()))
                                            .orElse(null)))
                            .toList(),
                    before.fleets());
            if (!after.equals(before)) {
                edits.setLockfile(VersionxLock.FILE, after.text());
            }
        }
        List<Step> all =
                Stream.concat(edits.steps().stream(), steps.values().stream()).toList();
        String summary = steps.values().stream().map(Step::description).collect(Collectors.joining("; "));
        return new PlanProposal(
                PlanDraft.of(
                                Kind.PLUGIN,
                                !summary.isEmpty()
                                        ? summary
                                        : all.isEmpty()
                                                ? "No plugin needs to change"
                                                : "Record the plugins in " + VersionxLock.FILE,
                                all,
                                notes)
                        .in(root),
                edits.prerequisites());
    }
}
