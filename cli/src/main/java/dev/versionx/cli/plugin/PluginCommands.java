package dev.versionx.cli.plugin;

import static dev.versionx.tools.command.CommandDefinition.command;
import static dev.versionx.tools.command.CommandParameter.local;

import dev.versionx.Plugins;
import dev.versionx.RuntimeInventory;
import dev.versionx.cli.call.CommandCall;
import dev.versionx.cli.call.ParsedCommand;
import dev.versionx.cli.console.Console;
import dev.versionx.json.Json;
import dev.versionx.runtime.RuntimeInstaller;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.tools.command.CommandDefinition;
import dev.versionx.tools.command.CommandParameter;
import dev.versionx.tools.plugin.PluginOperations;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** The commands under {@code plugins} whose output is rtx's or a plugin's own. The others are declared with their operations. */
public record PluginCommands(ParsedCommand line, Console console, CommandCall calls) {
    private static final CommandParameter URLS = local("-u|--urls", "Show where each comes from.");
    private static final CommandParameter CORE = local("-c|--core", "Only the built-ins.");
    private static final CommandParameter ALL = local("-a|--all", "The built-ins too.");

    public static final List<CommandDefinition> COMMANDS = List.of(
            listing("plugins", "List, add and remove plugins.", CORE, ALL, URLS).alias("plugin", "p"),
            listing("plugins ls", "List the plugins, with their trust levels.", CORE, ALL, URLS)
                    .alias("list"),
            listing("plugins ls-remote", "List the short names. The installed ones have a star.", URLS)
                    .with(local("--only-names", "Without the stars."))
                    .implying("remote", true)
                    .alias("list-all"),
            command("plugins run", "Run an asdf plugin's own command.")
                    .calling("plugin_run", PluginOperations.Run.class));

    private static CommandDefinition listing(String name, String help, CommandParameter... parameters) {
        return command(name, help, parameters).calling("runtimes", null).implying("plugins", true);
    }

    /** The exit status. */
    public int perform() {
        JsonNode answer = calls.call(Objects.requireNonNull(line.command().operation()), line.arguments())
                .content();
        if (!line.command().name().equals("plugins run")) {
            list(Json.bind(answer, RuntimeInventory.class).plugins());
            return 0;
        }
        print(answer, answer.path("stdout").asString("").stripTrailing());
        answer.path("stderr").asString("").lines().forEach(console::warn);
        return answer.path("status").asInt();
    }

    private void list(List<Plugins.Entry> all) {
        boolean remote = line.isOn("remote");
        List<Plugins.Entry> entries = all.stream()
                .filter(entry ->
                        line.isOn("_all") || line.isOn("_core") == (entry.level() == RuntimeInstaller.Level.BUILT_IN))
                .toList();
        print(
                entries,
                entries.stream()
                        .map(entry -> "%-16s %s %s"
                                .formatted(
                                        entry.name(),
                                        remote
                                                ? (entry.installed() && !line.isOn("_only_names") ? "*" : " ")
                                                : "%-11s"
                                                        .formatted(Wording.id(entry.level())
                                                                .replace('_', ' ')),
                                        line.isOn("_urls")
                                                ? Stream.of(entry.url(), entry.ref(), entry.commit())
                                                        .filter(Objects::nonNull)
                                                        .collect(Collectors.joining(" "))
                                                : "")
                                .strip())
                        .collect(Collectors.joining("\n")));
    }

    private void print(Object json, String text) {
        if (line.flags().json()) {
            console.printJson(json);
        } else if (!text.isEmpty()) {
            console.print(UntrustedText.clean(text) + "\n");
        }
    }
}
