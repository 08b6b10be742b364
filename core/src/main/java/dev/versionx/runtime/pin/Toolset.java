package dev.versionx.runtime.pin;

import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.runtime.Install;
import dev.versionx.runtime.InstallStore;
import dev.versionx.runtime.RuntimeInstaller;
import dev.versionx.runtime.ToolNames;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A directory's active installs, with their bin paths and variables. It uses no network, and installs nothing. */
public final class Toolset {
    private final DirectoryPins pins;
    private final Context context;
    private final InstallStore store;
    private final List<Active> active;

    /** The {@code given} pins come first, and take the place of the directory's own for their tools. */
    public Toolset(DirectoryPins pins, List<Pin> given) {
        this.pins = pins;
        this.context = pins.context();
        this.store = new InstallStore(context);
        this.active = Stream.concat(
                        given.stream(),
                        pins.active().stream()
                                .filter(pin -> given.stream()
                                        .noneMatch(other -> other.tool().equals(pin.tool()))))
                .map(this::activate)
                .toList();
        TrackedDirectories.add(pins);
    }

    /** For the context's directory. A pin that cannot be read, or an untrusted {@code path:}, is an error. */
    public static Toolset of(Context context) {
        return new Toolset(DirectoryPins.of(context), List.of());
    }

    /** The context for a package manager that works in a directory: what is pinned there, and installed, is first on its PATH. */
    public static Context pinned(Context context, Path directory) {
        return context.withEnv(forManagers(context, directory).environment());
    }

    /** What is pinned in a directory where a package manager works. */
    public static Toolset forManagers(Context context, Path directory) {
        DirectoryPins pins = DirectoryPins.of(context.withCwd(directory));
        // Cargo's own check covers a toolchain's path, and rustup obeys it.
        List<Pin> left = pins.active().stream()
                .filter(pin -> pin.isAmbient() && pin.requested().startsWith("path:"))
                .map(pin -> Pin.given(pin.tool(), Pin.SYSTEM))
                .toList();
        return new Toolset(pins, left);
    }

    private Active activate(Pin pin) {
        Optional<RuntimeInstaller> installer = pins.installers().find(pin.tool());
        String wanted = pins.wanted(pin);
        if (wanted.equals(Pin.SYSTEM)) {
            return new Active(pin, Pin.SYSTEM, null, List.of(), Map.of());
        }
        Optional<String> version = wanted.startsWith("path:") ? Optional.of(wanted) : version(pin, wanted, installer);
        Optional<Path> directory = wanted.startsWith("path:")
                ? Optional.of(pins.path(pin))
                : version.filter(found -> store.has(pin.tool(), found))
                        .map(found -> store.directory(pin.tool(), found));
        directory.filter(unused -> wanted.startsWith("path:")).ifPresent(pins.consulted()::note);
        if (directory.filter(Files::isDirectory).isEmpty()) {
            return new Active(pin, version.orElse(null), null, List.of(), Map.of());
        }
        Install install = new Install(pin.tool(), version.orElseThrow(), directory.get(), pin.options());
        return new Active(
                pin,
                install.version(),
                install,
                installer
                        .map(own -> own.binPaths(context, install))
                        .orElse(List.of(install.directory().resolve("bin"))),
                installer.map(own -> own.env(context, install)).orElse(Map.of()));
    }

    private Optional<String> version(Pin pin, String wanted, Optional<RuntimeInstaller> installer) {
        if (!ToolNames.isSafe(pin.tool())) {
            return Optional.empty();
        }
        pins.consulted().note(store.folder(pin.tool()));
        pins.consulted().note(store.knownFile(pin.tool()));
        return pins.locks()
                .of(pin)
                .map(locked -> locked.runtime().version())
                .or(() -> installer.isPresent()
                        ? store.pick(installer.get(), wanted)
                        : Optional.of(wanted).filter(exact -> store.has(pin.tool(), exact)));
    }

    public DirectoryPins pins() {
        return pins;
    }

    /** Every file, directory and variable that this rests on. */
    public ConsultedInputs consulted() {
        return pins.consulted();
    }

    /** In the order of PATH. */
    public List<Active> active() {
        return active;
    }

    public List<Path> binPaths() {
        return active.stream()
                .flatMap(entry -> entry.binPaths().stream())
                .distinct()
                .toList();
    }

    /** What the installs set, other than PATH. Of two versions of a tool, the first has its way. */
    public Map<String, String> env() {
        Map<String, String> env = new TreeMap<>();
        active.forEach(entry -> entry.env().forEach(env::putIfAbsent));
        return env;
    }

    /** The context's whole environment, with the installs active. */
    public Map<String, String> environment() {
        Map<String, String> env = new HashMap<>(context.env());
        env.putAll(env());
        if (!binPaths().isEmpty()) {
            env.put(
                    "PATH",
                    Stream.concat(
                                    binPaths().stream().map(Path::toString),
                                    Stream.of(context.variable("PATH")
                                            .orElseGet(() -> String.join(":", Command.searchPath(context)))))
                            .collect(Collectors.joining(":")));
        }
        return env;
    }

    /** The first active install that has this program, with the program's path. */
    public Optional<Map.Entry<Active, Path>> which(String program) {
        return active.stream()
                .flatMap(entry -> entry.binPaths().stream()
                        .filter(unused -> ToolNames.isSafe(program))
                        .map(directory -> Map.entry(entry, directory.resolve(program))))
                .filter(found -> Files.isRegularFile(found.getValue()) && Files.isExecutable(found.getValue()))
                .findFirst();
    }
}
