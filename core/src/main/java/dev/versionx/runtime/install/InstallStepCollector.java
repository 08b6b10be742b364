package dev.versionx.runtime.install;

import dev.versionx.config.Config;
import dev.versionx.config.ConfigFileNames;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.fleet.FleetFile;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.plan.Kind;
import dev.versionx.plan.PlanDraft;
import dev.versionx.plan.Root;
import dev.versionx.plan.RuntimeStep;
import dev.versionx.plan.Step;
import dev.versionx.runtime.Artifact;
import dev.versionx.runtime.Build;
import dev.versionx.runtime.InstallStore;
import dev.versionx.runtime.Platform;
import dev.versionx.runtime.Source;
import dev.versionx.runtime.pin.Active;
import dev.versionx.runtime.pin.DirectoryPins;
import dev.versionx.runtime.pin.Pin;
import dev.versionx.runtime.pin.RuntimeLocks;
import dev.versionx.runtime.pin.Toolset;
import dev.versionx.runtime.pin.TrackedDirectories;
import dev.versionx.runtime.plugin.PluginStore;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.workspace.LockedRuntime;
import dev.versionx.workspace.PlanProposal;
import dev.versionx.workspace.PlannedEdits;
import dev.versionx.workspace.VersionxLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Collects, for each pin, the install steps that a plan needs and their entries in versionx.lock. */
public final class InstallStepCollector {
    private final Context context;
    private final PlanRootDirectory place;
    private final InstallStore store;
    private final Set<String> tools;
    private final Map<String, RuntimeStep.Install> steps = new LinkedHashMap<>();
    private final Map<String, List<String>> needs = new LinkedHashMap<>();
    private final Map<String, Optional<TextFile>> files = new TreeMap<>();
    private final List<LockedRuntime> locked = new ArrayList<>();
    private final Set<String> notes = new LinkedHashSet<>();

    /** How a pin becomes a version. */
    public enum Choice {
        /** The locked one, else an installed one that fits, else the newest. */
        SETTLED,
        /** The locked one, else the newest. */
        LOCKED_OR_NEWEST,
        NEWEST
    }

    /** {@code tools} are those of all the pins that will be added. */
    public InstallStepCollector(Context context, PlanRootDirectory place, Stream<String> tools) {
        this.tools = tools.collect(Collectors.toSet());
        this.context = context;
        this.place = place;
        this.store = new InstallStore(context);
        if (place.root() == Root.WORKSPACE) {
            lockFile().map(VersionxLock::parse).ifPresent(lock -> locked.addAll(lock.runtimes()));
        }
    }

    /** Gives the version, or nothing for {@code system} and {@code path:}, which are never installed. */
    public Optional<String> add(DirectoryPins pins, Pin pin, Choice choice, boolean force) {
        String wanted = pins.wanted(pin);
        if (wanted.startsWith("path:") && !Files.isDirectory(pins.path(pin))) {
            throw new Active(pin, null, null, List.of(), Map.of()).missing();
        } else if (wanted.equals(Pin.SYSTEM) || wanted.startsWith("path:")) {
            return Optional.empty();
        }
        Path file = pin.file() == null ? null : pins.locks().filedAs(pin.file());
        Optional.ofNullable(file)
                .map(Path::getParent)
                .ifPresent(directory -> TrackedDirectories.add(context, directory));
        Optional<RuntimeLocks.Locked> lock = pins.locks().of(pin);
        String version = lock.filter(unused -> choice != Choice.NEWEST)
                .map(entry -> entry.runtime().version())
                .orElseGet(() -> new VendorVersionResolver(pins, pin.tool()).choose(wanted, choice == Choice.SETTLED));
        Optional<RuntimeLocks.Locked> entry = lock.or(() -> pins.locks()
                        .all()
                        .filter(other -> other.runtime().tool().equals(pin.tool())
                                && other.runtime().version().equals(version))
                        .findFirst())
                .filter(found -> found.runtime().version().equals(version));
        boolean installs = force || !store.has(pin.tool(), version);
        Optional<LockedRuntime.Plugin> plugin = new PluginStore(context).toLock(pins, pin.tool(), installs);
        SortedMap<String, LockedRuntime.Address> addresses =
                new TreeMap<>(entry.map(found -> found.runtime().platforms()).orElseGet(TreeMap::new));
        boolean locks = file != null && place.holds(file) && !ConfigFileNames.isLocal(file);
        if (installs || (locks && entry.isEmpty())) {
            if (!installs && context.offline()) {
                notes.add(pin + " is not in versionx.lock, and its checksums cannot be had offline.");
                return Optional.of(version);
            }
            if (installs) {
                requireDependencies(pins, pin.tool(), version);
            }
            Build build = new VendorVersionResolver(pins, pin.tool()).build(version, entry, installs);
            build.artifacts()
                    .forEach((platform, artifact) -> addresses.putIfAbsent(
                            platform.id(), new LockedRuntime.Address(artifact.url(), artifact.sha256())));
            if (installs) {
                install(pins, pin, version, build, force);
            }
        }
        Optional.ofNullable(addresses.get(Platform.of(context).id()))
                .filter(address -> !installs
                        && store.sha256(pin.tool(), version)
                                .filter(sum -> !sum.equals(address.sha256()))
                                .isPresent())
                .ifPresent(address -> notes.add(pin.tool() + " " + version
                        + " was installed from another archive than the locked one. Replace it with: versionx install --force "
                        + pin.tool()));
        if (file != null && locks) {
            String path = place.relative(file);
            Path origin = file.equals(pin.file()) ? file : file.resolveSibling(Config.FILE);
            String name = place.relative(origin);
            pins.consulted()
                    .read(origin)
                    .ifPresent(text -> files.put(name, Optional.of(TextFile.decode(name, text.bytes()))));
            locked.removeIf(old -> old.file().equals(path)
                    && old.tool().equals(pin.tool())
                    && old.requested().equals(wanted));
            locked.add(new LockedRuntime(path, pin.tool(), wanted, version, addresses, plugin.orElse(null)));
        }
        return Optional.of(version);
    }

    /** A program that is missing is an error before any download, unless it is a tool that the plan is to have too. */
    private void requireDependencies(DirectoryPins pins, String tool, String version) {
        List<String> programs = pins.installers().require(tool).requires();
        needs.put(tool + " " + version, programs);
        for (String program : programs) {
            if (!tools.contains(program)
                    && Command.find(Toolset.pinned(context, pins.context().cwd()), program)
                            .isEmpty()) {
                throw new VersionxException(
                        ErrorCode.TOOL_FAILED,
                        tool + " " + version + " needs " + program + ", which is not on PATH",
                        "Install " + program + " first.");
            }
        }
    }

    private void install(DirectoryPins pins, Pin pin, String version, Build build, boolean force) {
        Source source = pins.suppliers().source(pin.tool());
        String name = pin.tool() + " " + version;
        Artifact artifact = build.artifacts().get(Platform.of(context));
        Path directory = pins.context().cwd();
        Map<String, String> options = new TreeMap<>(pin.options());
        if (pins.wanted(pin).matches("ref:.*/.*")) {
            // The version's name has lost the slash.
            options.put("ref", pins.wanted(pin).substring("ref:".length()));
        }
        steps.putIfAbsent(
                name,
                new RuntimeStep.Install(
                        "Install " + name,
                        (artifact == null ? "Runs its installer" : "Downloads " + artifact.fileName())
                                + " to fill installs/" + pin.tool() + "/" + version + "; "
                                + build.signing().words(),
                        pin.tool(),
                        version,
                        Platform.of(context).id(),
                        artifact == null ? null : artifact.url(),
                        source.mirror()
                                .map(mirror -> UntrustedText.withoutCredentials(
                                        artifact == null ? mirror : source.address(artifact.url())))
                                .orElse(null),
                        artifact == null ? null : artifact.sha256(),
                        build.signing(),
                        force && store.has(pin.tool(), version),
                        place.holds(directory) && !directory.equals(place.directory())
                                ? place.relative(directory)
                                : null,
                        options));
        switch (build.signing()) {
            case UNSIGNED ->
                notes.add(name + " is unsigned: " + (source.mirror().isPresent() ? "the mirror" : "the vendor")
                        + " lacks the signature file, or its key cannot be had. Only its checksum is checked.");
            case UNVERIFIED ->
                notes.add(name + " is downloaded by another program, so Versionx cannot verify the download.");
            case FIRST_DOWNLOAD -> notes.add(name + ": " + build.signing().words() + ".");
            default -> {}
        }
    }

    /** Drops what the lock says of pins that are gone. A file that was not read keeps its entries while it exists. */
    public void forgetOthers(DirectoryPins pins, Map<Path, List<Pin>> files) {
        Map<Path, List<Pin>> current = new HashMap<>();
        files.forEach((file, own) -> current.computeIfAbsent(pins.locks().filedAs(file), unused -> new ArrayList<>())
                .addAll(own));
        locked.removeIf(entry -> {
            Path file = place.directory().resolve(entry.file());
            return current.containsKey(file)
                    ? current.get(file).stream()
                            .noneMatch(pin -> pin.tool().equals(entry.tool())
                                    && pins.wanted(pin).equals(entry.requested()))
                    : file.endsWith(FleetFile.NAME)
                            ? current.containsKey(file.resolveSibling(Config.FILE))
                                    || !Files.exists(file.resolveSibling(Config.FILE))
                            : !Files.exists(file);
        });
    }

    /** What another tool needs comes first. */
    public List<RuntimeStep.Install> steps() {
        return steps.entrySet().stream()
                .sorted(Comparator.comparing(
                        step -> !needs.getOrDefault(step.getKey(), List.of()).isEmpty()))
                .map(Map.Entry::getValue)
                .toList();
    }

    public List<LockedRuntime> locked() {
        return List.copyOf(locked);
    }

    /** The workspace's version files that the steps rest on. */
    public Map<String, Optional<TextFile>> files() {
        return files;
    }

    public Set<String> notes() {
        return notes;
    }

    private Optional<TextFile> lockFile() {
        return FileSnapshot.load(place.directory().resolve(VersionxLock.FILE), VersionxLock.FILE);
    }

    /** The plan: these edits, then versionx.lock if it changes, then the installs. */
    PlanProposal propose(Kind kind, PlannedEdits edits, String edited) {
        Map<String, Optional<TextFile>> prerequisites = new TreeMap<>(files);
        prerequisites.putAll(edits.prerequisites());
        List<Step> all = new ArrayList<>(edits.steps());
        if (place.root() == Root.WORKSPACE) {
            Optional<TextFile> file = lockFile();
            VersionxLock before = file.map(VersionxLock::parse).orElse(VersionxLock.EMPTY);
            VersionxLock after =
                    new VersionxLock(before.following(edits.planned()).lockfiles(), locked, before.fleets());
            PlannedEdits lock = new PlannedEdits(Map.of(VersionxLock.FILE, file));
            if (!after.equals(before)) {
                lock.setLockfile(VersionxLock.FILE, after.text());
            }
            all.addAll(lock.steps());
            prerequisites.putAll(lock.prerequisites());
        }
        String installs = steps.isEmpty() ? "" : "Install " + String.join(", ", steps.keySet());
        String summary =
                edited.isEmpty() ? installs : installs.isEmpty() ? edited : edited + ", and i" + installs.substring(1);
        all.addAll(steps());
        return new PlanProposal(
                PlanDraft.of(
                                kind,
                                !summary.isEmpty()
                                        ? summary
                                        : all.isEmpty()
                                                ? "Nothing to install"
                                                : "Record the runtimes in " + VersionxLock.FILE,
                                all,
                                List.copyOf(notes))
                        .in(place.root()),
                prerequisites);
    }
}
