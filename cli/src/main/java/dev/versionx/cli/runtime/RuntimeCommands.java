package dev.versionx.cli.runtime;

import static dev.versionx.tools.command.CommandDefinition.command;
import static dev.versionx.tools.command.CommandParameter.local;
import static dev.versionx.tools.command.CommandParameter.operand;

import dev.versionx.RuntimeInventory;
import dev.versionx.cli.call.CommandCall;
import dev.versionx.cli.call.ParsedCommand;
import dev.versionx.cli.console.Console;
import dev.versionx.config.Config;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.runtime.install.ToolRequest;
import dev.versionx.runtime.pin.PinFiles;
import dev.versionx.text.UntrustedText;
import dev.versionx.tools.command.CommandDefinition;
import dev.versionx.tools.command.CommandParameter;
import dev.versionx.tools.command.CommandParameter.Form;
import dev.versionx.tools.operation.OperationReply;
import dev.versionx.tools.runtime.RuntimeOperations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The runtime commands whose words or output are rtx's, and so differ from their tool's. Scripts read this output. */
public final class RuntimeCommands {
    private static final CommandParameter TOOL = operand(Form.OPERAND, "TOOL[@VERSION]", "tool", "As in node@22.");
    private static final CommandParameter ANY_TOOL = operand(Form.OPTIONAL_OPERAND, "TOOL", "tool", "Only this tool.");
    private static final CommandParameter PLUGIN =
            new CommandParameter(Form.TEXT, "-p|--plugin", "TOOL", "tool", "Only this tool.");
    private static final CommandParameter PREFIX =
            operand(Form.OPTIONAL_OPERAND, "PREFIX", "_version", "The same as @PREFIX.");

    private static final CommandParameter PATH = local("--path", "Only print the file's path.");
    private static final CommandParameter ALIASED = operand(Form.OPERAND, "TOOL", "_tool", "As in node.");
    private static final CommandParameter ALIAS = operand(Form.OPERAND, "ALIAS", "alias", "The name for a version.");

    public static final List<CommandDefinition> COMMANDS = List.of(
            pinning("local", "As use, in .tool-versions. With no version, show its pins.", "tools", "pin", "remove")
                    .with(
                            RuntimeOperations.Use.FUZZY,
                            local("-p|--parent", "In the nearest .tool-versions upwards."),
                            PATH),
            pinning("global", "As local, in ~/.tool-versions.", "tools", "pin", "remove")
                    .with(RuntimeOperations.Use.FUZZY, PATH),
            listing("ls", "List the installed and pinned runtimes.", ANY_TOOL, PLUGIN)
                    .with(local("-c|--current", "Only the pinned."), local("-i|--installed", "Only the installed."))
                    .with(
                            local("-m|--missing", "Only the missing."),
                            local("--parseable", "Print each as TOOL VERSION."))
                    .alias("list")
                    .scoped(),
            listing("ls-remote", "List the versions that a vendor has.", TOOL, PREFIX)
                    .implying("remote", true)
                    .alias("list-all"),
            listing("latest", "Print the newest stable version.", TOOL, PREFIX).implying("remote", true),
            listing("current", "Print the active versions.", ANY_TOOL).scoped(),
            listing("where", "Print the directory of an install.", TOOL, PREFIX),
            listing("alias", "List the names for versions, or change one.", PLUGIN)
                    .implying("aliases", true)
                    .alias("aliases"),
            listing("alias ls", "List the names for versions.", ANY_TOOL, PLUGIN)
                    .implying("aliases", true)
                    .alias("list"),
            listing("alias get", "Print what a name stands for.", TOOL)
                    .with(operand(Form.OPERAND, "ALIAS", "_alias", "The name for a version."))
                    .implying("aliases", true),
            pinning("alias set", "Name a version, in the user's config.toml.")
                    .with(ALIASED, ALIAS, operand(Form.OPERAND, "VERSION", "_version", "What it stands for.")),
            pinning("alias unset", "Remove a name.").with(ALIASED, ALIAS));

    private final Context context;
    private final ParsedCommand line;

    private final ObjectNode arguments;
    private final Console console;
    private final CommandCall calls;

    public RuntimeCommands(Context context, ParsedCommand line, Console console, CommandCall calls) {
        this.context = context;
        this.line = line;

        this.console = console;
        this.calls = calls;
        this.arguments = line.arguments().deepCopy();
    }

    private static CommandDefinition listing(String name, String help, CommandParameter... parameters) {
        return command(name, help, parameters).calling("runtimes", null);
    }

    private static CommandDefinition pinning(String name, String help, String... fields) {
        return command(name, help)
                .calling("use_plan", RuntimeOperations.Use.class)
                .only(fields);
    }

    /** The exit status. */
    public int perform() {
        switch (line.command().name()) {
            case "local", "global" -> toolVersions();
            case "alias set" ->
                change(arguments.set(
                        "tools", Json.MAPPER.valueToTree(List.of(line.text("_tool") + "@" + line.text("_version")))));
            case "alias unset" -> change(arguments.set("remove", Json.MAPPER.valueToTree(List.of(line.text("_tool")))));

            default -> {
                if (line.arguments().has("_version")) {
                    arguments.put("tool", line.text("tool") + "@" + line.text("_version"));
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
        return CommandCall.exitStatus(answers);
    }

    private boolean isWanted(RuntimeInventory.Entry entry) {
        return (!line.isOn("_current") || entry.source() != null)
                && (!line.isOn("_installed") || entry.installed())
                && (!line.isOn("_missing") || !entry.installed());
    }

    private void change(ObjectNode given) {
        calls.change("use_plan", given);
    }

    private void show(RuntimeInventory inventory) {
        List<RuntimeInventory.Entry> active = inventory.runtimes().stream()
                .filter(entry -> entry.source() != null)
                .toList();
        switch (line.command().name()) {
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
                                        line.text("tool") + " has only prereleases",
                                        "See them with: versionx ls-remote " + line.text("tool"))));
            case "current" -> current(active);
            case "where" ->
                print(
                        "path",
                        active.stream()
                                .findFirst()
                                .map(RuntimeInventory.Entry::path)
                                .orElseThrow(() -> active.isEmpty()
                                        ? notFound(
                                                line.text("tool") + " is not pinned here",
                                                "Name a version, as in: versionx where " + line.text("tool")
                                                        + "@latest")
                                        : notFound(
                                                active.get(0).tool() + "@"
                                                        + active.get(0).requested() + " is not installed by Versionx",
                                                "Run: versionx install "
                                                        + arguments.path("tool").asString())));
            case "alias get" ->
                print(
                        "version",
                        inventory.aliases().stream()
                                .filter(alias -> alias.name().equals(line.text("_alias")))
                                .findFirst()
                                .orElseThrow(() -> notFound(
                                        line.text("tool") + " has no alias " + UntrustedText.quote(line.text("_alias")),
                                        "The vendor's names are known after: versionx ls-remote " + line.text("tool")))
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
                        .map(entry -> line.isOn("_parseable")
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
                        .map(tool -> (line.arguments().has("tool") ? "" : tool.getKey() + " ")
                                + String.join(" ", tool.getValue()))
                        .toList());
    }

    private void toolVersions() {
        Path start =
                line.command().name().equals("global") ? context.directories().resolve("~") : context.cwd();
        String name = line.command().name().equals("local")
                        && context.variable("VERSIONX_USE_TOML")
                                .filter(value -> value.matches("1|true"))
                                .isPresent()
                ? (Files.exists(start.resolve(".rtx.toml")) ? ".rtx.toml" : Config.FILE)
                : PinFiles.TOOL_VERSIONS;
        Path file = Stream.iterate(start, directory -> directory != null && line.isOn("_parent"), Path::getParent)
                .map(directory -> directory.resolve(name))
                .filter(Files::exists)
                .findFirst()
                .orElse(start.resolve(name));
        List<ToolRequest> tools = ToolRequest.parse(line.texts("tools"));
        if (line.isOn("_path")) {
            print("path", file.toString());
        } else if (line.arguments().has("remove") || tools.stream().anyMatch(tool -> tool.version() != null)) {
            change(arguments.put("path", file.toString()));
        } else {
            ObjectNode asked = Json.object().put("path", file.toString());
            tools.stream().map(ToolRequest::tool).forEach(asked.putArray("tools")::add);
            Map<String, List<String>> pins =
                    Json.bind(calls.call("pin_list", asked).content(), RuntimeOperations.Pins.class).pins().stream()
                            .collect(Collectors.groupingBy(
                                    RuntimeOperations.Pins.Entry::tool,
                                    LinkedHashMap::new,
                                    Collectors.mapping(RuntimeOperations.Pins.Entry::requested, Collectors.toList())));
            if (pins.isEmpty()) {
                throw notFound(
                        file + " pins "
                                + (tools.isEmpty()
                                        ? "nothing"
                                        : "no " + tools.get(0).tool()),
                        "Pin a version with: versionx " + line.command().name() + " node@22");
            }
            print(
                    pins,
                    pins.entrySet().stream()
                            .map(tool ->
                                    (tools.size() == 1 ? "" : tool.getKey() + " ") + String.join(" ", tool.getValue()))
                            .toList());
        }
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

    private static VersionxException notFound(String message, String hint) {
        return new VersionxException(ErrorCode.NOT_FOUND, message, hint);
    }
}
