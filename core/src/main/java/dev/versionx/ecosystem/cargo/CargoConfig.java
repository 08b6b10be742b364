package dev.versionx.ecosystem.cargo;

import dev.versionx.ecosystem.SettingsFiles;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.git.Git;
import dev.versionx.host.Context;
import dev.versionx.http.Route;
import dev.versionx.toml.TomlNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * Cargo's settings for one directory: the environment, then the files from that directory up, then the user's.
 *
 * @param layers strongest first
 */
record CargoConfig(
        Context context,
        Path workspace,
        Path directory,
        Optional<Path> home,
        List<Layer> layers,
        Optional<TomlNode> credentials) {
    /** One file. What a repository's file includes is the repository's too, wherever it lies. */
    record Layer(Path file, TomlNode toml, boolean inRepository) {
        /** What its relative paths start from. */
        Path base() {
            return file.resolve("../..").normalize();
        }
    }

    static CargoConfig load(Context context, Path workspace, String project) {
        Path directory = workspace.resolve(project).normalize();
        Optional<Path> home = context.variable("CARGO_HOME")
                .map(directory::resolve)
                .or(() -> context.directories().home().map(user -> user.resolve(".cargo")));
        List<Path> folders = new ArrayList<>();
        for (Path at = directory; at != null; at = at.getParent()) {
            folders.add(at.resolve(".cargo"));
        }
        home.ifPresent(folders::add);
        Map<Path, Layer> layers = new LinkedHashMap<>();
        Path cloned = Git.cloned(context, workspace);
        for (Path folder : folders) {
            Path file = either(folder, "config");
            add(
                    workspace,
                    cloned,
                    file,
                    file.startsWith(workspace) || (file.startsWith(cloned) && !home.equals(Optional.of(folder))),
                    layers);
        }
        return new CargoConfig(
                context,
                workspace,
                directory,
                home,
                List.copyOf(layers.values()),
                home.map(folder -> either(folder, "credentials"))
                        .flatMap(file -> SettingsFiles.toml(file, file.toString())));
    }

    private static Path either(Path folder, String name) {
        return folder.resolve(Files.exists(folder.resolve(name)) ? name : name + ".toml")
                .normalize();
    }

    /** Included paths are not normalised, since {@code ..} after a link does not lead where it seems to. */
    private static void add(Path workspace, Path cloned, Path file, boolean inRepository, Map<Path, Layer> layers) {
        Path real;
        try {
            real = file.toRealPath();
        } catch (IOException absent) {
            return;
        }
        Optional<TomlNode> toml = layers.containsKey(real)
                ? Optional.empty()
                : SettingsFiles.toml(file, (file.startsWith(cloned) ? workspace.relativize(file) : file).toString());
        if (toml.isPresent()) {
            layers.put(real, new Layer(file, toml.get(), inRepository));
            TomlNode include = toml.get().at("include");
            List<TomlNode> included = new ArrayList<>(include.isString() ? List.of(include) : include.elements());
            Collections.reverse(included);
            for (TomlNode item : included) {
                (item.isTable() ? item.at("path") : item)
                        .string()
                        .filter(path -> !path.contains("\0"))
                        .map(file::resolveSibling)
                        .ifPresent(next ->
                                add(workspace, cloned, next, inRepository || next.startsWith(workspace), layers));
            }
        }
    }

    Optional<String> variable(String... keys) {
        return context.variable(
                "CARGO_" + String.join("_", keys).toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    /** The files that set this key, strongest first. */
    List<Layer> setting(String... keys) {
        return layers.stream().filter(layer -> layer.toml().at(keys).exists()).toList();
    }

    Optional<String> string(String... keys) {
        return variable(keys)
                .or(() -> setting(keys).stream()
                        .findFirst()
                        .flatMap(layer -> layer.toml().at(keys).string()));
    }

    /** What a relative path in this key's value starts from. */
    Path base(String... keys) {
        return variable(keys).isPresent()
                ? directory
                : setting(keys).stream().findFirst().map(Layer::base).orElse(directory);
    }

    /** A program with its arguments. A program whose name has a slash in it comes with its whole path. */
    List<String> command(String... keys) {
        return anchored(
                variable(keys)
                        .map(CargoConfig::words)
                        .or(() -> setting(keys).stream()
                                .findFirst()
                                .map(layer -> words(layer.toml().at(keys))))
                        .orElse(List.of()),
                base(keys));
    }

    static List<String> anchored(List<String> command, Path base) {
        List<String> anchored = new ArrayList<>(command);
        if (!command.isEmpty() && command.get(0).contains("/")) {
            anchored.set(0, FileSnapshot.join(base.toString(), command.get(0)));
        }
        return anchored;
    }

    static List<String> words(TomlNode node) {
        return node.isArray() ? node.strings() : words(node.string().orElse(""));
    }

    static List<String> words(String text) {
        return text.isBlank() ? List.of() : List.of(text.strip().split("\\s+", -1));
    }

    /** The keys of a top-level table, over all files. */
    List<String> names(String table) {
        return layers.stream()
                .flatMap(layer -> layer.toml().at(table).entries().stream())
                .map(TomlNode::key)
                .distinct()
                .toList();
    }

    Route route() {
        List<String> authorities = string("http", "cainfo").stream()
                .map(path -> base("http", "cainfo").resolve(path))
                .map(file -> FileSnapshot.load(file, file.toString())
                        .orElseThrow(() -> new VersionxException(
                                ErrorCode.CONFIG_INVALID,
                                "cargo's http.cainfo names " + file + ", which does not exist"))
                        .text())
                .toList();
        Optional<String> proxy = string("http", "proxy");
        return new Route(
                proxy.filter(address -> !address.isEmpty()).orElse(null),
                proxy.filter(String::isEmpty).isPresent() ? "*" : null,
                authorities,
                null,
                true);
    }
}
