package dev.versionx.env;

import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.runtime.pin.DirectoryPins;
import dev.versionx.runtime.pin.EnvSection;
import dev.versionx.runtime.pin.RuntimeSettingsTrust;
import dev.versionx.template.Template;
import dev.versionx.template.TemplateDetector;
import dev.versionx.toml.TomlNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The variables and PATH entries that a directory's files declare. A nearer file wins, and its templates see what the farther ones set. */
public final class DeclaredEnv {
    private final DirectoryPins pins;
    private final Map<String, Optional<String>> variables = new LinkedHashMap<>();
    private final List<Path> paths = new ArrayList<>();
    private final List<VersionxException> untrusted = new ArrayList<>();
    private final List<Path> tools;

    /** It starts from what the active tools set. A file that is not trusted gives nothing, and an error in one is thrown. */
    public DeclaredEnv(DirectoryPins pins, Map<String, String> ofTools, List<Path> binPaths) {
        this.pins = pins;
        this.tools = binPaths;
        ofTools.forEach((name, value) -> variables.put(name, Optional.of(value)));
        List<EnvSection> sections = new ArrayList<>(EnvSection.of(pins));
        Collections.reverse(sections);
        for (EnvSection section : sections) {
            if (isTrusted(section.sensitive(pins))) {
                add(section);
            }
        }
    }

    private boolean isTrusted(List<SensitiveSetting> settings) {
        try {
            settings.forEach(new RuntimeSettingsTrust(pins)::require);
            return true;
        } catch (VersionxException e) {
            untrusted.add(e);
            return false;
        }
    }

    private void add(EnvSection section) {
        for (TomlNode name : section.files()) {
            pins.consulted()
                    .read(section.resolve(pins.context(), render(section, name)))
                    .ifPresent(file ->
                            Dotenv.read(file, this::variable, (key, value) -> variables.put(key, Optional.of(value))));
        }
        section.variables().forEach((name, node) -> {
            EnvVariableNames.fault(name).ifPresent(fault -> {
                throw node.error(fault);
            });
            variables.put(
                    name,
                    node.value().equals(Optional.of(false)) ? Optional.empty() : Optional.of(render(section, node)));
        });
        paths.addAll(
                0,
                section.paths().stream()
                        .map(node -> section.resolve(pins.context(), render(section, node)))
                        .toList());
    }

    private String render(EnvSection section, TomlNode node) {
        return EnvSection.checked(
                node,
                !TemplateDetector.isOne(node.text())
                        ? node.text()
                        : new Template(soFar(), section.file(), this::variable)
                                .render(node.text(), reason -> node.error("in " + node.dottedPath() + ", " + reason)));
    }

    private Context soFar() {
        Map<String, String> env = new HashMap<>(pins.context().env());
        variables.forEach((name, value) -> env.compute(name, (unused, old) -> value.orElse(null)));
        env.put(
                "PATH",
                Stream.concat(tools.stream().map(Path::toString), Command.searchPath(pins.context()).stream())
                        .collect(Collectors.joining(":")));
        return pins.context().withEnv(env);
    }

    private Optional<String> variable(String name) {
        Optional<String> declared = variables.get(name);
        return declared != null ? declared : pins.consulted().exactly(name);
    }

    /** One with no value is to be unset. */
    public Map<String, Optional<String>> variables() {
        return Collections.unmodifiableMap(variables);
    }

    public List<Path> paths() {
        return List.copyOf(paths);
    }

    /** Why files were left out. */
    public List<VersionxException> untrusted() {
        return List.copyOf(untrusted);
    }
}
