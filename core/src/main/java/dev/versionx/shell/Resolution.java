package dev.versionx.shell;

import dev.versionx.config.Setting;
import dev.versionx.env.DeclaredEnv;
import dev.versionx.env.VariableNames;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.runtime.RuntimeInstaller;
import dev.versionx.runtime.install.ToolRequest;
import dev.versionx.runtime.pin.Active;
import dev.versionx.runtime.pin.Allowed;
import dev.versionx.runtime.pin.Consulted;
import dev.versionx.runtime.pin.Pin;
import dev.versionx.runtime.pin.Pins;
import dev.versionx.runtime.pin.Toolset;
import dev.versionx.text.Untrusted;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A directory's tools and variables, worked out from its files. It never installs, and runs nothing that is not trusted. */
final class Resolution {
    /** A directory that a shim looks in. A program in one that is {@code missing} belongs to a pin that is not installed. */
    record Source(Path directory, @Nullable Active missing) {}

    final Context context;
    final Consulted consulted;
    final List<Source> sources = new ArrayList<>();
    final List<Active> active = new ArrayList<>();

    /** What keeps a program from running here. A prompt goes on without it. */
    final List<VersionxException> errors = new ArrayList<>();

    /** The virtual environments that the pins ask for, and that are not there. */
    final List<Path> absent = new ArrayList<>();

    private final List<String> warnings = new ArrayList<>();
    private final Map<String, Optional<String>> variables = new LinkedHashMap<>();

    Resolution(Context context, List<String> tools) {
        this.context = context;
        this.consulted = new Consulted(context);
        try {
            Pins pins = Pins.of(context, consulted);
            resolve(new Toolset(
                    pins,
                    ToolRequest.parse(tools).stream()
                            .flatMap(tool -> tool.pins(pins).stream())
                            .toList()));
        } catch (VersionxException e) {
            context.cancellation().check();
            errors.add(e);
        }
    }

    private void resolve(Toolset toolset) {
        Pins pins = toolset.pins();
        active.addAll(toolset.active());
        Map<String, String> ofTools = new TreeMap<>();
        for (Active tool : active) {
            addTool(pins, tool, ofTools);
        }
        ofTools.forEach((name, value) -> variables.put(name, Optional.of(value)));
        if (!missing().isEmpty()
                && !pins.settings().text(Setting.MISSING_RUNTIME_BEHAVIOR).equals("ignore")) {
            warnings.add("Not installed: "
                    + missing().stream().map(tool -> tool.pin().toString()).collect(Collectors.joining(", "))
                    + ". Run: versionx install"
                    + (Adoption.offers(pins, missing()) ? ", or for what another manager has: versionx adopt" : ""));
        }
        DeclaredEnv declared = new DeclaredEnv(pins, ofTools, directories());
        errors.addAll(declared.untrusted());
        variables.putAll(declared.variables());
        sources.addAll(
                0, declared.paths().stream().map(path -> new Source(path, null)).toList());
    }

    private void addTool(Pins pins, Active tool, Map<String, String> ofTools) {
        String name = tool.pin().tool();
        if (tool.isMissing() && !tool.pin().isAmbient()) {
            Shims.binPaths(context, pins.installers(), name)
                    .forEach(directory -> sources.add(new Source(directory, tool)));
        }
        String virtualenv = tool.pin().options().get("virtualenv");
        if (virtualenv != null && name.equals("python") && !tool.isMissing()) {
            addVirtualenv(pins, tool.pin(), virtualenv, ofTools);
        }
        for (Path directory : tool.binPaths()) {
            // A program that arrives there needs a shim.
            consulted.note(directory);
            sources.add(new Source(directory, null));
        }
        boolean script = pins.installers()
                .find(name)
                .filter(installer -> installer.level() == RuntimeInstaller.Level.SCRIPT)
                .isPresent();
        if (script && tool.install() != null) {
            sources.add(new Source(Shims.standIns(context), null));
        }
        tool.env().forEach((variable, value) -> {
            if (VariableNames.fault(variable).isEmpty()) {
                ofTools.putIfAbsent(variable, value);
                // A script may have added to the value that it found.
                if (script) {
                    consulted.exactly(variable);
                }
            }
        });
    }

    private void addVirtualenv(Pins pins, Pin pin, String written, Map<String, String> ofTools) {
        Path file = Objects.requireNonNull(pin.file());
        try {
            new Allowed(pins).require(Allowed.virtualenv(pin, file));
        } catch (VersionxException e) {
            errors.add(e);
            return;
        }
        Path directory = context.withCwd(Objects.requireNonNull(file.getParent()))
                .directories()
                .resolve(pins.rendered(file, written));
        consulted.note(directory.resolve("pyvenv.cfg"));
        if (Files.exists(directory.resolve("pyvenv.cfg"))) {
            sources.add(new Source(directory.resolve("bin"), null));
            ofTools.putIfAbsent("VIRTUAL_ENV", directory.toString());
        } else {
            absent.add(directory);
            warnings.add("There is no virtualenv at " + directory + ". This makes it: versionx exec -- true");
        }
    }

    List<Active> missing() {
        return active.stream()
                .filter(tool -> tool.isMissing() && !tool.pin().isAmbient())
                .toList();
    }

    private List<Path> directories() {
        return sources.stream()
                .filter(source -> source.missing() == null)
                .map(Source::directory)
                .distinct()
                .toList();
    }

    Delta delta() {
        Map<Boolean, List<String>> split = directories().stream()
                .map(Path::toString)
                .collect(Collectors.partitioningBy(path -> path.contains(":")));
        String warning = Stream.of(
                        errors.stream()
                                .map(error -> error.getMessage() + (error.hint() == null ? "" : ". " + error.hint())),
                        warnings.stream(),
                        split.getOrDefault(true, List.of()).stream()
                                .map(path -> path + " cannot be on PATH, since its name has a colon"))
                .flatMap(lines -> lines)
                .map(line -> "versionx: " + Untrusted.line(line, 1000) + "\n")
                .collect(Collectors.joining());
        String versions = active.stream()
                .filter(tool -> !tool.isMissing())
                .map(tool -> Untrusted.line(tool.pin().tool() + "@" + tool.version(), 200))
                .collect(Collectors.joining(" "));
        return new Delta(
                split.getOrDefault(false, List.of()),
                variables,
                warning,
                versions.isEmpty() ? "" : "versionx: " + versions + "\n");
    }
}
