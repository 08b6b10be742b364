package dev.versionx.config;

import dev.versionx.error.VersionxException;
import dev.versionx.json.Json;
import dev.versionx.plan.Step;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.toml.TomlNode;
import dev.versionx.toml.TomlTree;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** One configuration file, checked. A fault is a {@code config_invalid} error with the file, line and column. */
public final class ConfigFile {
    private final ObjectNode tree;
    private final Config config;

    public ConfigFile(TextFile file) {
        TomlNode top = TomlNode.parse(file);
        TomlTree table = new TomlTree(top, ConfigFile::scalar);
        tree = table.json();
        config = table.bind(Config.class);
        try {
            Optional.ofNullable(config.updates().minAge()).ifPresent(age -> age.requireUnit("update.min_age"));
        } catch (IllegalArgumentException e) {
            throw top.at("update", "min_age").error(String.valueOf(e.getMessage()));
        }
    }

    /** A version keeps its spelling. A mirror loses its credentials, since these values are shown: downloads read the file. */
    private static Object scalar(String path, TomlNode node) {
        if (path.startsWith("env.")) {
            return "(hidden)";
        } else if (path.equals("settings.plugin_autoupdate_last_check_duration")) {
            return node.text();
        } else if (Stream.of("mirrors.", "members.", "fleets.").anyMatch(path::startsWith) && node.isString()) {
            return UntrustedText.withoutCredentials(node.text());
        }
        return path.startsWith("runtimes.") || path.startsWith("alias.")
                ? node.text()
                : node.value().orElseThrow();
    }

    /** The values of [env], which {@link #config} hides. */
    public static Map<String, String> env(TextFile file) {
        return envNodes(file).stream()
                .collect(Collectors.toMap(TomlNode::dottedPath, node -> node.isString() + node.text(), String::concat));
    }

    /** The lines on which the values of [env] start, in a TOML file of any kind. */
    public static List<String> envLines(TextFile file) {
        List<String> lines = file.text().lines().toList();
        return envNodes(file).stream().map(node -> lines.get(node.line() - 1)).toList();
    }

    private static List<TomlNode> envNodes(TextFile file) {
        return file.text().contains("env")
                ? values(TomlNode.parse(file).at("env")).toList()
                : List.of();
    }

    private static Stream<TomlNode> values(TomlNode node) {
        return node.isTable() || node.isArray()
                ? (node.isTable() ? node.entries() : node.elements()).stream().flatMap(ConfigFile::values)
                : Stream.of(node).filter(TomlNode::exists);
    }

    public Config config() {
        return config;
    }

    /** The settings of several files, nearest first. Tables are merged, and any other nearer value replaces a farther one. */
    public static Config merge(List<ConfigFile> files) {
        ObjectNode merged = Json.object();
        files.forEach(file -> fill(merged, file.tree));
        return files.isEmpty() ? Config.EMPTY : Json.bind(merged, Config.class);
    }

    /** The settings that differ between two texts of a file. One may be invalid, so that a fault can be fixed, and that undone. */
    public static List<Step.Setting> changes(TextFile before, TextFile after) {
        try {
            new ConfigFile(after);
        } catch (VersionxException fault) {
            if (!Path.of(after.name()).endsWith(Config.FILE)) {
                throw fault;
            }
            new ConfigFile(before);
        }
        Map<String, String> old = settingsOf(before);
        Map<String, String> fresh = settingsOf(after);
        return Stream.concat(old.keySet().stream(), fresh.keySet().stream())
                .distinct()
                .sorted()
                .filter(key -> !Objects.equals(old.get(key), fresh.get(key)))
                .map(key -> new Step.Setting(key, old.get(key), fresh.get(key)))
                .toList();
    }

    private static Map<String, String> settingsOf(TextFile file) {
        TomlNode top = TomlNode.parse(file);
        Map<String, String> settings = new TreeMap<>();
        collect(top, new TomlTree(top, ConfigFile::scalar).json(), settings);
        return settings;
    }

    private static void fill(ObjectNode nearer, JsonNode farther) {
        farther.forEachEntry((key, value) -> {
            if (nearer.get(key) instanceof ObjectNode table) {
                fill(table, value);
            } else {
                nearer.putIfAbsent(key, value.deepCopy());
            }
        });
    }

    private static void collect(TomlNode node, JsonNode value, Map<String, String> settings) {
        if (node.isTable()) {
            node.entries().forEach(entry -> collect(entry, value.path(entry.key()), settings));
        } else {
            settings.put(node.dottedPath(), value.toString());
        }
    }
}
