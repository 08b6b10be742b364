package dev.versionx.runtime.plugin;

import dev.versionx.ecosystem.Scratch;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.plan.Draft;
import dev.versionx.plan.Kind;
import dev.versionx.plan.PluginStep;
import dev.versionx.plan.Root;
import dev.versionx.plan.Step;
import dev.versionx.runtime.GitAddress;
import dev.versionx.runtime.Names;
import dev.versionx.runtime.Store;
import dev.versionx.runtime.catalog.Installers;
import dev.versionx.runtime.catalog.ShortNames;
import dev.versionx.runtime.pin.Pin;
import dev.versionx.runtime.pin.Pins;
import dev.versionx.runtime.pin.PluginPins;
import dev.versionx.text.TextFile;
import dev.versionx.text.Untrusted;
import dev.versionx.text.Words;
import dev.versionx.workspace.Edits;
import dev.versionx.workspace.LockedRuntime;
import dev.versionx.workspace.Proposal;
import dev.versionx.workspace.Roots;
import dev.versionx.workspace.VersionxLock;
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

/** Plans changes to plugins. It reads repositories in scratch clones, and runs nothing of one that it is to add. */
public final class PluginPlanner {
    private final Context context;
    private final Root root;
    private final Path directory;
    private final Shelf shelf;
    private final Map<String, PluginStep> steps = new LinkedHashMap<>();
    private final Map<String, Optional<LockedRuntime.Plugin>> relocked = new HashMap<>();
    private final List<String> notes = new ArrayList<>();

    /** {@code directory} is that of the plan's root. */
    public PluginPlanner(Context context, Root root, Path directory) {
        this.context = context;
        this.root = root;
        this.directory = directory;
        this.shelf = new Shelf(context);
    }

    /** Each word is NAME, NAME@REF or URL#REF, and a URL may follow a NAME. With none, all that are wanted here. */
    public Proposal install(List<String> words, boolean force) {
        if (words.isEmpty()) {
            Pins pins = Pins.of(context);
            Stream.concat(pins.active().stream().map(Pin::tool), new PluginPins(pins).tools().stream())
                    .distinct()
                    .forEach(tool -> settle(pins, tool));
        }
        for (int at = 0; at < words.size(); at++) {
            String word = words.get(at);
            if (isAddress(word)) {
                GitAddress address = address(word);
                put(name(GitAddress.toolOf(address.url())), address, force);
            } else if (at + 1 < words.size() && isAddress(words.get(at + 1))) {
                GitAddress address = address(words.get(++at));
                put(
                        name(word),
                        ref(word).map(ref -> new GitAddress(address.url(), ref)).orElse(address),
                        force);
            } else {
                byName(word, force);
            }
        }
        return propose();
    }

    private void byName(String word, boolean force) {
        Pins pins = Pins.of(context);
        String name = name(word);
        String tool = Names.tool(name);
        Optional<GitAddress> address = new PluginPins(pins)
                .address(tool, urlInUse(tool))
                .or(() -> shelf.origin(tool).map(own -> new GitAddress(String.valueOf(own.url()), own.ref())))
                .or(() -> ShortNames.url(context, tool).map(url -> new GitAddress(url, null)));
        if (address.isPresent() && (force || ref(word).isPresent())) {
            put(
                    name,
                    ref(word)
                            .map(ref -> new GitAddress(address.get().url(), ref))
                            .orElse(address.get()),
                    force);
        } else if (settle(pins, tool)) {
            return;
        } else if (shelf.find(tool).isPresent()) {
            notes.add(name + " is installed already.");
        } else if (Installers.builtInNames().contains(tool)) {
            notes.add(tool + " is built in. To override it, give a plugin's address.");
        } else {
            throw new VersionxException(
                    ErrorCode.NOT_FOUND,
                    "There is no short name " + Untrusted.quote(name),
                    Words.didYouMean(name, ShortNames.all(context).keySet())
                            .orElse("Give its address: versionx plugins install " + name + " URL"));
        }
    }

    /**
     * The plugins without which these pins cannot be planned, if there are any. With {@code anew}, a version that is
     * installed counts too.
     */
    public Optional<Proposal> before(Pins pins, List<Pin> wanted, boolean anew) {
        Store store = new Store(context);
        wanted.stream()
                .filter(pin -> !pin.requested().matches("system|path:.*"))
                .filter(pin -> anew
                        || shelf.find(pin.tool()).isEmpty()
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
    private boolean settle(Pins pins, String tool) {
        PluginPins pinned = new PluginPins(pins);
        Optional<LockedRuntime.Plugin> locked = pinned.locked(tool);
        Optional<LockedRuntime.Plugin> own = shelf.origin(tool);
        boolean present = shelf.find(tool).isPresent();
        if ((present && own.isEmpty())
                || locked.filter(plugin -> shelf.serves(tool, plugin)).isPresent()) {
            return false;
        }
        Optional<GitAddress> address = pinned.address(tool, urlInUse(tool))
                .or(() -> locked.flatMap(plugin -> urlInUse(tool).map(url -> new GitAddress(url, plugin.ref()))))
                .or(() ->
                        ShortNames.url(context, tool).filter(unused -> !present).map(url -> new GitAddress(url, null)))
                .filter(wanted -> locked.isPresent()
                        || own.filter(plugin -> isFrom(plugin, wanted)).isEmpty());
        address.ifPresent(wanted -> add(name(tool), wanted, locked.map(LockedRuntime.Plugin::commit), false));
        return address.isPresent();
    }

    private void put(String name, GitAddress address, boolean force) {
        if (!force && shelf.origin(name).filter(own -> isFrom(own, address)).isPresent()) {
            notes.add(name + " is installed already.");
            return;
        } else if (urlInUse(name).filter(address::isAt).isEmpty()) {
            requireFree(name, force);
        }
        relock(add(name, address, Optional.empty(), force));
    }

    /** Each word is NAME or NAME@REF. With none, all. Without a ref, a plugin follows the one that it was asked for by. */
    public Proposal update(List<String> words, boolean force) {
        for (String word : words.isEmpty() ? shelf.names() : words) {
            String name = name(word);
            shelf.require(name);
            shelf.origin(name)
                    .ifPresentOrElse(
                            own -> {
                                PluginStep.Add step = resolve(
                                        name,
                                        new GitAddress(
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
    public Proposal link(List<String> words, boolean force) {
        if (words.isEmpty() || words.size() > 2) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT, "link needs a directory", "Write: versionx plugins link [NAME] PATH");
        }
        Path target = Roots.real(context.directories().resolve(words.get(words.size() - 1)));
        Shelf.needsScripts(file -> Files.isRegularFile(target.resolve(file)), target.toString());
        String name = name(words.size() == 2 ? words.get(0) : GitAddress.toolOf(target.toString()));
        if (shelf.target(name).equals(Optional.of(target.toString()))) {
            notes.add(name + " is linked already.");
        } else {
            requireFree(name, force);
            steps.put(name, PluginStep.Link.of(name, GitAddress.inPlan(directory, target.toString())));
        }
        return propose();
    }

    /** With {@code force}, the plugins' own scripts do not run, and edits to them do not count. */
    public Proposal uninstall(List<String> words, boolean force) {
        if (words.isEmpty()) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT, "No plugin is named", "See them with: versionx plugins ls");
        }
        for (String word : words) {
            String name = String.valueOf(shelf.require(word).getFileName());
            keep(PluginStep.Remove.of(name, !force), force);
            relocked.put(Names.tool(name), Optional.empty());
            if (!new Store(context).installed(Names.tool(name)).isEmpty()) {
                notes.add("The versions of " + name + " stay. Delete them with: versionx uninstall --all " + name);
            }
        }
        return propose();
    }

    private PluginStep.Add add(String name, GitAddress address, Optional<String> commit, boolean force) {
        PluginStep.Add step = resolve(name, address, commit);
        keep(step, force);
        if (step.from() == null && Installers.builtInNames().contains(Names.tool(name))) {
            notes.add("The plugin takes the place of the built-in " + Names.tool(name) + ", in every project.");
        }
        return step;
    }

    private PluginStep.Add resolve(String name, GitAddress address, Optional<String> locked) {
        try (Scratch scratch = Scratch.create(context, directory)) {
            Checkout clone = new Checkout(context, scratch.aside("plugin")).cloneOf(address);
            String commit = clone.resolve(
                    locked.map(id -> new GitAddress(address.url(), id)).orElse(address));
            if (locked.filter(id -> !id.equals(commit)).isPresent()) {
                throw new VersionxException(
                        ErrorCode.CHECKSUM_MISMATCH,
                        Untrusted.line(address.url(), 300) + " has a tag or branch that poses as the locked commit "
                                + locked.get(),
                        "Do not trust that repository.");
            }
            return PluginStep.Add.of(
                    name,
                    GitAddress.inPlan(directory, address.url()),
                    address.ref(),
                    commit,
                    shelf.origin(name).map(LockedRuntime.Plugin::commit).orElse(null),
                    Shelf.needsScripts(file -> clone.has(commit, file), address.url()));
        }
    }

    private void keep(PluginStep step, boolean force) {
        if (!force
                && shelf.origin(step.name()).isPresent()
                && new Checkout(context, shelf.require(step.name())).isEdited()) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    shelf.require(step.name()) + " has edits that are not committed",
                    "Copy them elsewhere, and then give --force to a plugins command.");
        }
        steps.put(step.name(), step);
    }

    private void relock(PluginStep.Add step) {
        relocked.put(
                Names.tool(step.name()),
                Optional.of(Shelf.portable(new LockedRuntime.Plugin(step.url(), step.ref(), step.commit()))));
    }

    private void requireFree(String name, boolean force) {
        if (!force && shelf.find(name).isPresent()) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    "There is a plugin " + name + " already, from "
                            + Untrusted.line(
                                    urlInUse(name).or(() -> shelf.target(name)).orElse("no repository"), 300),
                    "Replace it with --force.");
        }
    }

    private Optional<String> urlInUse(String name) {
        return shelf.origin(name).map(LockedRuntime.Plugin::url);
    }

    private static boolean isFrom(LockedRuntime.Plugin plugin, GitAddress address) {
        return address.isAt(String.valueOf(plugin.url())) && Objects.equals(plugin.ref(), address.ref());
    }

    private static boolean isAddress(String word) {
        return word.matches("[^@]*[/:].*|[^@]+@[^@/]+:.*|\\.\\.?(#.*)?");
    }

    private GitAddress address(String word) {
        return GitAddress.parse(
                word.matches("[^:]*") ? context.directories().resolve(word).toString() : word);
    }

    /** The name of the plugin's directory: that of the one that is there, if it goes by asdf's name or ours. */
    private String name(String word) {
        String name = word.split("@", 2)[0];
        if (!Names.isSafe(name)) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    Untrusted.quote(name) + " cannot be the name of a plugin",
                    "Use letters, digits and . _ + -");
        }
        return shelf.find(name).map(path -> String.valueOf(path.getFileName())).orElse(name);
    }

    private static Optional<String> ref(String word) {
        return Stream.of(word.split("@", 2)).skip(1).findFirst();
    }

    private Proposal propose() {
        Edits edits = new Edits(Map.of());
        Optional<TextFile> file = root == Root.WORKSPACE && !relocked.isEmpty()
                ? Snapshot.load(directory.resolve(VersionxLock.FILE), VersionxLock.FILE)
                : Optional.empty();
        if (file.isPresent()) {
            edits = new Edits(Map.of(VersionxLock.FILE, file));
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
        return new Proposal(
                Draft.of(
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
