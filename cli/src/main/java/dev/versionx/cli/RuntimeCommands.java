package dev.versionx.cli;

import dev.versionx.RuntimeInventory;
import dev.versionx.Runtimes;
import dev.versionx.config.Config;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.runtime.install.ToolRequest;
import dev.versionx.runtime.pin.Active;
import dev.versionx.runtime.pin.Pin;
import dev.versionx.runtime.pin.PinFiles;
import dev.versionx.runtime.pin.Toolset;
import dev.versionx.text.UntrustedText;
import dev.versionx.tools.OperationReply;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The runtime commands whose words or output are rtx's, and so differ from their tool's. Scripts read this output. */
final class RuntimeCommands {
    private final Context context;
    private final CommandLineParser.Line line;
    private final JsonNode typed;
    private final ObjectNode arguments = Json.object();
    private final Console console;
    private final CommandCall calls;

    RuntimeCommands(Context context, CommandLineParser.Line line, Console console, CommandCall calls) {
        this.context = context;
        this.line = line;
        this.typed = line.arguments();
        this.console = console;
        this.calls = calls;
        typed.propertyStream()
                .filter(entry -> !entry.getKey().startsWith("_"))
                .forEach(entry -> arguments.set(entry.getKey(), entry.getValue()));
    }

    /** The exit status. */
    int perform() {
        switch (line.verb().name()) {
            case "local", "global" -> toolVersions();
            case "alias set" ->
                change(arguments.set(
                        "tools", Json.MAPPER.valueToTree(List.of(text("_tool") + "@" + text("_version")))));
            case "alias unset" -> change(arguments.set("remove", Json.MAPPER.valueToTree(List.of(text("_tool")))));
            case "which" -> which();
            default -> {
                if (typed.has("_version")) {
                    arguments.put("tool", text("tool") + "@" + text("_version"));
                }
                OperationReply reply = calls.call("runtimes", arguments);
                if (reply.content().has("members")) {
                    return across(reply.content());
                }
                show(Json.bind(reply.content(), RuntimeInventory.class));
            }
        }
        return 0;
    }

    private int across(JsonNode answers) {
        for (JsonNode member : answers.path("members")) {
            if (member.at("/result/runtimes") instanceof ArrayNode entries) {
                entries.removeIf(entry -> !isWanted(Json.bind(entry, RuntimeInventory.Entry.class)));
            }
            if (!line.flags().json()) {
                console.print("== " + UntrustedText.clean(member.path("name").asString()) + "\n");
                if (member.has("result")) {
                    show(Json.bind(member.path("result"), RuntimeInventory.class));
                } else {
                    console.print(member.at("/error/code").asString() + ": "
                            + member.at("/error/message").asString() + "\n");
                }
            }
        }
        if (line.flags().json()) {
            console.printJson(answers);
        }
        return FleetVerbs.exitStatus(answers);
    }

    private boolean isWanted(RuntimeInventory.Entry entry) {
        return (!isOn("_current") || entry.source() != null)
                && (!isOn("_installed") || entry.installed())
                && (!isOn("_missing") || !entry.installed());
    }

    private void change(ObjectNode given) {
        calls.change("use_plan", given);
    }

    private void show(RuntimeInventory inventory) {
        List<RuntimeInventory.Entry> active = inventory.runtimes().stream()
                .filter(entry -> entry.source() != null)
                .toList();
        switch (line.verb().name()) {
            case "ls" -> list(inventory.runtimes());
            case "ls-remote" -> {
                List<String> versions = new ArrayList<>(inventory.versions());
                Collections.reverse(versions);
                print(versions, versions);
            }
            case "latest" ->
                print(
                        "version",
                        Optional.ofNullable(inventory.latest())
                                .orElseThrow(() -> notFound(
                                        text("tool") + " has only prereleases",
                                        "See them with: versionx ls-remote " + text("tool"))));
            case "current" -> current(active);
            case "where" ->
                print(
                        "path",
                        active.stream()
                                .findFirst()
                                .map(RuntimeInventory.Entry::path)
                                .orElseThrow(() -> active.isEmpty()
                                        ? notFound(
                                                text("tool") + " is not pinned here",
                                                "Name a version, as in: versionx where " + text("tool") + "@latest")
                                        : notFound(
                                                active.get(0).tool() + "@"
                                                        + active.get(0).requested() + " is not installed by Versionx",
                                                "Run: versionx install "
                                                        + arguments.path("tool").asString())));
            case "alias get" ->
                print(
                        "version",
                        inventory.aliases().stream()
                                .filter(alias -> alias.name().equals(text("_alias")))
                                .findFirst()
                                .orElseThrow(() -> notFound(
                                        text("tool") + " has no alias " + UntrustedText.quote(text("_alias")),
                                        "The vendor's names are known after: versionx ls-remote " + text("tool")))
                                .version());
            default ->
                print(
                        inventory.aliases(),
                        inventory.aliases().stream()
                                .map(alias -> "%-8s %-16s %s".formatted(alias.tool(), alias.name(), alias.version()))
                                .toList());
        }
    }

    private void list(List<RuntimeInventory.Entry> all) {
        List<RuntimeInventory.Entry> entries =
                all.stream().filter(this::isWanted).toList();
        ObjectNode json = Json.object();
        for (RuntimeInventory.Entry entry : entries) {
            ObjectNode item = json.withArrayProperty(entry.tool())
                    .addObject()
                    .put("version", version(entry))
                    .put("installed", entry.installed());
            Optional.ofNullable(entry.path()).ifPresent(path -> item.put("install_path", path));
            Optional.ofNullable(entry.source())
                    .ifPresent(source -> item.put("requested_version", entry.requested())
                            .putObject("source")
                            .put("type", source.substring(source.lastIndexOf('/') + 1))
                            .put("path", source));
        }
        print(
                json,
                entries.stream()
                        .map(entry -> isOn("_parseable")
                                ? entry.tool() + " " + version(entry)
                                : "%s  %-8s %s%s%s"
                                        .formatted(
                                                entry.source() == null ? " " : "⏵",
                                                entry.tool(),
                                                version(entry),
                                                entry.installed() ? "" : " (missing)",
                                                entry.source() == null ? "" : " (set by " + entry.source() + ")"))
                        .toList());
    }

    private void current(List<RuntimeInventory.Entry> active) {
        active.stream()
                .filter(entry -> !entry.installed())
                .forEach(entry -> console.warn(
                        entry.tool() + "@" + entry.requested() + " is not installed. Run: versionx install"));
        Map<String, List<String>> versions = active.stream()
                .collect(Collectors.groupingBy(
                        RuntimeInventory.Entry::tool,
                        LinkedHashMap::new,
                        Collectors.mapping(RuntimeCommands::version, Collectors.toList())));
        print(
                versions,
                versions.entrySet().stream()
                        .map(tool -> (typed.has("tool") ? "" : tool.getKey() + " ") + String.join(" ", tool.getValue()))
                        .toList());
    }

    private void which() {
        String program = text("_program");
        Toolset toolset = Runtimes.open(context).active(strings(typed.path("tools")));
        Map.Entry<Active, Path> found = toolset.which(program)
                .orElseThrow(() -> toolset.active().stream()
                        .filter(active ->
                                active.isMissing() && active.pin().tool().equals(program))
                        .findFirst()
                        .map(Active::missing)
                        .orElseGet(() -> notFound(
                                "No active runtime has a program " + UntrustedText.quote(program),
                                "See what is active with: versionx ls --current")));
        Map<String, String> facts = new TreeMap<>(Map.of(
                "path",
                found.getValue().toString(),
                "tool",
                found.getKey().pin().tool(),
                "version",
                String.valueOf(found.getKey().version())));
        print(facts, List.of(facts.getOrDefault(isOn("_plugin") ? "tool" : isOn("_version") ? "version" : "path", "")));
    }

    private void toolVersions() {
        Path start = line.verb().name().equals("global") ? context.directories().resolve("~") : context.cwd();
        String name = line.verb().name().equals("local")
                        && context.variable("VERSIONX_USE_TOML")
                                .filter(value -> value.matches("1|true"))
                                .isPresent()
                ? (Files.exists(start.resolve(".rtx.toml")) ? ".rtx.toml" : Config.FILE)
                : PinFiles.TOOL_VERSIONS;
        Path file = Stream.iterate(start, directory -> directory != null && isOn("_parent"), Path::getParent)
                .map(directory -> directory.resolve(name))
                .filter(Files::exists)
                .findFirst()
                .orElse(start.resolve(name));
        List<ToolRequest> tools = ToolRequest.parse(strings(typed.path("tools")));
        if (isOn("_path")) {
            print("path", file.toString());
        } else if (typed.has("remove") || tools.stream().anyMatch(tool -> tool.version() != null)) {
            change(arguments.put("path", file.toString()));
        } else {
            Map<String, List<String>> pins = FileSnapshot.load(file, file.toString()).stream()
                    .flatMap(text -> PinFiles.read(file, text).stream())
                    .filter(pin -> tools.isEmpty()
                            || tools.stream().anyMatch(tool -> tool.tool().equals(pin.tool())))
                    .collect(Collectors.groupingBy(
                            Pin::tool, LinkedHashMap::new, Collectors.mapping(Pin::requested, Collectors.toList())));
            if (pins.isEmpty()) {
                throw notFound(
                        file + " pins "
                                + (tools.isEmpty()
                                        ? "nothing"
                                        : "no " + tools.get(0).tool()),
                        "Pin a version with: versionx " + line.verb().name() + " node@22");
            }
            print(
                    pins,
                    pins.entrySet().stream()
                            .map(tool ->
                                    (tools.size() == 1 ? "" : tool.getKey() + " ") + String.join(" ", tool.getValue()))
                            .toList());
        }
    }

    static List<String> strings(JsonNode list) {
        return list.valueStream().map(JsonNode::asString).toList();
    }

    private static String version(RuntimeInventory.Entry entry) {
        return String.valueOf(entry.version() == null ? entry.requested() : entry.version());
    }

    private void print(String key, String value) {
        print(Map.of(key, value), List.of(value));
    }

    private void print(Object json, List<String> lines) {
        if (line.flags().json()) {
            console.printJson(json);
        } else {
            console.print(
                    lines.stream().map(text -> UntrustedText.clean(text) + "\n").collect(Collectors.joining()));
        }
    }

    private String text(String key) {
        return typed.path(key).asString("");
    }

    private boolean isOn(String key) {
        return typed.path(key).asBoolean(false);
    }

    private static VersionxException notFound(String message, String hint) {
        return new VersionxException(ErrorCode.NOT_FOUND, message, hint);
    }
}
