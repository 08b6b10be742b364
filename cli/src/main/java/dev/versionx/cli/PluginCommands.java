package dev.versionx.cli;

import dev.versionx.Plugins;
import dev.versionx.RuntimeInventory;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.runtime.RuntimeInstaller;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The commands under {@code plugins}. */
final class PluginCommands {
    private final Plugins plugins;
    private final CommandLineParser.Line line;
    private final JsonNode typed;
    private final Console console;
    private final CommandCall calls;

    PluginCommands(Context context, CommandLineParser.Line line, Console console, CommandCall calls) {
        this.plugins = Plugins.open(context);
        this.line = line;
        this.typed = line.arguments();
        this.console = console;
        this.calls = calls;
    }

    /** The exit status. */
    int perform() {
        ObjectNode arguments = line.arguments().deepCopy().without(List.of("_core", "_all", "_urls", "_only_names"));
        String name = typed.path("_name").asString("");
        switch (line.verb().name()) {
            case "plugins", "plugins ls", "plugins ls-remote" ->
                list(Json.bind(calls.call("runtimes", arguments).content(), RuntimeInventory.class)
                        .plugins());
            case "plugins test" -> {
                Plugins.Trial trial = plugins.test(name);
                print(
                        trial,
                        "%s works: it lists %s, and %s installs with %s (%s)."
                                .formatted(
                                        trial.tool(),
                                        Wording.count(trial.versions(), "version"),
                                        trial.version(),
                                        String.join(", ", trial.programs()),
                                        trial.download()));
            }
            case "plugins new" -> {
                Path directory = plugins.scaffold(name, isOn("_script"));
                print(
                        Map.of("path", directory.toString()),
                        "Created %s. Edit it, and then run:\n  versionx plugins link %s\n  versionx plugins test %s"
                                .formatted(directory, directory.getFileName(), name));
            }
            case "plugins help" -> {
                String help = plugins.help(name).strip();
                print(Map.of("help", help), help.isEmpty() ? name + " has no help of its own." : help);
            }
            case "plugins run" -> {
                Command.Result result = plugins.run(name, RuntimeCommands.strings(typed.path("_words")));
                print(result, result.stdout().stripTrailing());
                result.stderr().lines().forEach(console::warn);
                return result.status();
            }
            default -> calls.change("plugin_plan", arguments);
        }
        return 0;
    }

    private void list(List<Plugins.Entry> all) {
        boolean remote = isOn("remote");
        List<Plugins.Entry> entries = all.stream()
                .filter(entry -> isOn("_all") || isOn("_core") == (entry.level() == RuntimeInstaller.Level.BUILT_IN))
                .toList();
        print(
                entries,
                entries.stream()
                        .map(entry -> "%-16s %s %s"
                                .formatted(
                                        entry.name(),
                                        remote
                                                ? (entry.installed() && !isOn("_only_names") ? "*" : " ")
                                                : "%-11s"
                                                        .formatted(Wording.id(entry.level())
                                                                .replace('_', ' ')),
                                        isOn("_urls")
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

    private boolean isOn(String key) {
        return typed.path(key).asBoolean(false);
    }
}
