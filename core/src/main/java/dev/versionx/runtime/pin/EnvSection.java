package dev.versionx.runtime.pin;

import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.host.Context;
import dev.versionx.template.TemplateDetector;
import dev.versionx.text.TextFile;
import dev.versionx.toml.TomlNode;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What one TOML file declares: {@code [env]}, {@code env_path} and {@code env_file}, with mise's spellings of the last two. */
public record EnvSection(Path file, TomlNode top) {
    /** Nearest first. */
    public static List<EnvSection> of(DirectoryPins pins) {
        return pins.tomlFiles().entrySet().stream()
                .map(file -> new EnvSection(file.getKey(), file.getValue()))
                .toList();
    }

    /** mise's tables, which say more than a value, count by their value alone. */
    public Map<String, TomlNode> variables() {
        Map<String, TomlNode> variables = new LinkedHashMap<>();
        for (TomlNode entry :
                tables().flatMap(table -> table.entries().stream()).toList()) {
            TomlNode value = entry.isTable() && isMises() ? entry.at("value") : entry;
            if (value.exists()) {
                variables.put(entry.key(), value);
            }
        }
        return variables;
    }

    public List<TomlNode> paths() {
        return listed("env_path", "path");
    }

    public List<TomlNode> files() {
        return listed("env_file", "file");
    }

    private boolean isMises() {
        return String.valueOf(file.getFileName()).contains("mise.");
    }

    private Stream<TomlNode> tables() {
        TomlNode env = top.at("env");
        return env.isArray() ? env.elements().stream() : Stream.of(env);
    }

    private List<TomlNode> listed(String key, String directive) {
        return Stream.concat(Stream.of(top.at(key)), tables().map(table -> table.at("_", directive)))
                .flatMap(node -> node.isArray() ? node.elements().stream() : Stream.of(node))
                .map(node -> node.isTable() && isMises() ? node.at("path") : node)
                .filter(TomlNode::exists)
                .toList();
    }

    /** A path that this file gives. */
    public Path resolve(Context context, String path) {
        return context.withCwd(Objects.requireNonNull(file.getParent()))
                .directories()
                .resolve(path);
    }

    /** All of the section that needs trust. It runs nothing, so a dotenv file whose name is a template counts by that name alone. */
    public List<SensitiveSetting> sensitive(DirectoryPins pins) {
        Stream<String> dotenv = files().stream()
                .flatMap(node -> Stream.of(
                        node.text(),
                        TemplateDetector.isOne(node.text())
                                ? ""
                                : pins.consulted()
                                        .read(resolve(pins.context(), checked(node, node.text())))
                                        .map(TextFile::text)
                                        .orElse("")));
        return Stream.of(
                        sensitiveVariables(),
                        setting("env_path", paths().stream().map(TomlNode::text)),
                        setting("env_file", dotenv))
                .flatMap(Optional::stream)
                .toList();
    }

    public Optional<SensitiveSetting> sensitiveVariables() {
        return setting(
                "[env]",
                variables().entrySet().stream()
                        .flatMap(entry -> Stream.of(
                                entry.getKey(),
                                (entry.getValue().isString() ? "\"" : "")
                                        + entry.getValue().text())));
    }

    private Optional<SensitiveSetting> setting(String name, Stream<String> parts) {
        return Optional.of(parts.map(part -> part.length() + ":" + part).collect(Collectors.joining()))
                .filter(content -> !content.isEmpty())
                .map(content -> new SensitiveSetting(file.toString(), name, content, SensitiveSetting.Use.RESOLVE));
    }

    public static String checked(TomlNode node, String value) {
        if (value.contains("\0")) {
            throw node.error(node.dottedPath() + " holds a NUL, which no variable or path can");
        }
        return value;
    }
}
