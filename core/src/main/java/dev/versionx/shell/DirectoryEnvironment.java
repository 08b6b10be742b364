package dev.versionx.shell;

import dev.versionx.config.SettingKey;
import dev.versionx.env.DeclaredEnv;
import dev.versionx.env.EnvVariableNames;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.runtime.RuntimeInstaller;
import dev.versionx.runtime.install.ToolRequest;
import dev.versionx.runtime.pin.Active;
import dev.versionx.runtime.pin.ConsultedInputs;
import dev.versionx.runtime.pin.DirectoryPins;
import dev.versionx.runtime.pin.Pin;
import dev.versionx.runtime.pin.RuntimeSettingsTrust;
import dev.versionx.runtime.pin.Toolset;
import dev.versionx.text.UntrustedText;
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

/** Resolves a directory's tools and variables from its files. It never installs, and runs nothing untrusted. */
final class DirectoryEnvironment {
    /** A directory that a shim looks in. A program in one that is {@code missing} belongs to a pin that is not installed. */
    record Source(Path directory, @Nullable Active missing) {}

    final Context context;
    final ConsultedInputs consulted;
    final List<Source> sources = new ArrayList<>();
    final List<Active> active = new ArrayList<>();

    /** What keeps a program from running here. A prompt goes on without it. */
    final List<VersionxException> errors = new ArrayList<>();

    /** The virtual environments that the pins ask for, and that are not there. */
    final List<Path> absent = new ArrayList<>();

    private final List<String> warnings = new ArrayList<>();
    private final Map<String, Optional<String>> variables = new LinkedHashMap<>();

    DirectoryEnvironment(Context context, List<String> tools) {
        this.context = context;
        this.consulted = new ConsultedInputs(context);
        try {
            DirectoryPins pins = DirectoryPins.of(context, consulted);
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
        DirectoryPins pins = toolset.pins();
        active.addAll(toolset.active());
        Map<String, String> ofTools = new TreeMap<>();
        for (Active tool : active) {
            addTool(pins, tool, ofTools);
        }
        ofTools.forEach((name, value) -> variables.put(name, Optional.of(value)));
        if (!missing().isEmpty()
                && !pins.settings().text(SettingKey.MISSING_RUNTIME_BEHAVIOR).equals("ignore")) {
            warnings.add("Not installed: "
                    + missing().stream().map(tool -> tool.pin().toString()).collect(Collectors.joining(", "))
                    + ". Run: versionx install"
                    + (InstallAdoption.offers(pins, missing())
                            ? ", or for what another manager has: versionx adopt"
                            : ""));
        }
        DeclaredEnv declared = new DeclaredEnv(pins, ofTools, directories());
        errors.addAll(declared.untrusted());
        variables.putAll(declared.variables());
        sources.addAll(
                0, declared.paths().stream().map(path -> new Source(path, null)).toList());
    }

    private void addTool(DirectoryPins pins, Active tool, Map<String, String> ofTools) {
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
            if (EnvVariableNames.fault(variable).isEmpty()) {
                ofTools.putIfAbsent(variable, value);
                // A script may have added to the value that it found.
                if (script) {
                    consulted.exactly(variable);
                }
            }
        });
    }

    private void addVirtualenv(DirectoryPins pins, Pin pin, String written, Map<String, String> ofTools) {
        Path file = Objects.requireNonNull(pin.file());
        try {
            new RuntimeSettingsTrust(pins).require(RuntimeSettingsTrust.virtualenv(pin, file));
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

    EnvDelta delta() {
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
                .map(line -> "versionx: " + UntrustedText.line(line, 1000) + "\n")
                .collect(Collectors.joining());
        String versions = active.stream()
                .filter(tool -> !tool.isMissing())
                .map(tool -> UntrustedText.line(tool.pin().tool() + "@" + tool.version(), 200))
                .collect(Collectors.joining(" "));
        return new EnvDelta(
                split.getOrDefault(false, List.of()),
                variables,
                warning,
                versions.isEmpty() ? "" : "versionx: " + versions + "\n");
    }
}
