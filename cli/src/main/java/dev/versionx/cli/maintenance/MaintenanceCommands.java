package dev.versionx.cli.maintenance;

import static dev.versionx.tools.command.CommandDefinition.command;
import static dev.versionx.tools.command.CommandParameter.flag;
import static dev.versionx.tools.command.CommandParameter.operand;
import static dev.versionx.tools.command.CommandParameter.text;

import dev.versionx.cli.call.CommandCall;
import dev.versionx.cli.call.ParsedCommand;
import dev.versionx.cli.console.ArgumentChecks;
import dev.versionx.cli.console.Console;
import dev.versionx.cli.console.TerminalPrompt;
import dev.versionx.config.SettingKey;
import dev.versionx.config.UserSettings;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.LauncherLocation;
import dev.versionx.json.Json;
import dev.versionx.server.daemon.RunningDaemons;
import dev.versionx.text.UntrustedText;
import dev.versionx.tools.command.CommandDefinition;
import dev.versionx.tools.command.CommandParameter.Form;
import dev.versionx.tools.shell.ShellOperations;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The commands that look after the user's own directories, settings and variables. */
public final class MaintenanceCommands {
    public static final List<CommandDefinition> COMMANDS = List.of(
            command("env-vars", "Set variables in [env]. With none, list their names.")
                    .calling("env_plan", ShellOperations.EnvChange.class),
            command("settings", "List the settings, or change one."),
            command("settings ls", "List the settings that hold here.").alias("list"),
            command("settings get", "Print a setting.")
                    .with(operand(Form.OPERAND, "KEY", "key", "As in legacy_version_file.")),
            command("cache", "Print the cache's directory, or clear it."),
            command("cache clear", "Delete all that is cached.").alias("clean"),
            command("self-update", "Pull the checkout that this was installed from, build it and install it.")
                    .with(text("--from", "DIR", "Another checkout."))
                    .inForeground(),
            command("implode", "Delete this program, its runtimes and its data.")
                    .with(flag("--config", "Also delete the config directory."))
                    .with(flag("-n|--dry-run", "Only list what would be deleted."))
                    .inForeground());

    private final Context context;
    private final ParsedCommand line;
    private final ObjectNode arguments;
    private final Console console;
    private final TerminalPrompt question;

    public MaintenanceCommands(Context context, ParsedCommand line, Console console, TerminalPrompt question) {
        this.context = context;
        this.line = line;
        this.arguments = line.arguments();
        this.console = console;
        this.question = question;
    }

    public static LauncherLocation launcher() {
        return LauncherLocation.find()
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.NOT_FOUND, "This program is not installed", "Run: versionx self-install"));
    }

    public void perform(CommandCall calls) {
        switch (line.command().name()) {
            case "env-vars" -> variables(calls);
            case "settings get" -> {
                String value = UserSettings.of(context).text(SettingKey.named(line.text("key")));
                print(Map.of("value", value), value + "\n");
            }
            case "cache" ->
                print(
                        Map.of("path", context.directories().cache().toString()),
                        context.directories().cache() + "\n");
            case "cache clear" -> remove(new DataRemoval(context).cache());
            case "self-update" -> {
                String version = new SelfUpdate(context, launcher())
                        .run(arguments
                                .path("from")
                                .stringValueOpt()
                                .map(from -> ArgumentChecks.path(context, "--from", from)));
                done("version", version, "Installed " + version + "\n");
            }
            case "implode" -> implode();
            default -> {
                UserSettings settings = UserSettings.of(context);
                Map<String, String> values = new TreeMap<>();
                Arrays.stream(SettingKey.values())
                        .forEach(setting -> values.put(setting.key(), settings.text(setting)));
                print(
                        values,
                        lines(values.entrySet().stream()
                                .map(setting -> (setting.getKey() + " = " + setting.getValue()).strip())));
            }
        }
    }

    private void variables(CommandCall calls) {
        List<String> assignments = line.texts("set");
        if (assignments.isEmpty() && !arguments.has("remove")) {
            JsonNode listed = calls.call("env_list", Json.object()).content();
            Map<String, String> files = new TreeMap<>(
                    Json.bind(listed, ShellOperations.EnvFiles.class).files());
            print(
                    files,
                    lines(files.entrySet().stream()
                            .map(variable -> variable.getKey() + " (set by " + variable.getValue() + ")")));
            return;
        }
        ObjectNode given = arguments.deepCopy();
        ObjectNode set = given.putObject("set");
        for (String assignment : assignments) {
            String[] parts = assignment.split("=", 2);
            if (parts.length < 2) {
                throw ArgumentChecks.error(
                        "An operand of env-vars has no =", "Write each as NAME=VALUE, in quotes if it has spaces.");
            }
            set.put(parts[0], parts[1]);
        }
        calls.change("env_plan", given);
    }

    private void implode() {
        List<Path> doomed = new DataRemoval(context).everything(launcher(), line.isOn("config"));
        String list = lines(doomed.stream().map(path -> "rm -rf " + path));
        if (line.isOn("dry_run")) {
            print(Map.of("paths", doomed.stream().map(Path::toString).toList()), list);
            return;
        }
        if (!line.flags().yes() && !(question.canBeAsked() && question.agrees(list + "Delete these?"))) {
            throw new VersionxException(
                    ErrorCode.APPROVAL_REQUIRED,
                    "Nothing was deleted",
                    "See the list with --dry-run, and then give --yes.");
        }
        try {
            var unused = RunningDaemons.of(context).dismiss(context.cancellation());
        } catch (IOException e) {
            throw VersionxException.io("stop the daemon", e);
        }
        remove(doomed);
    }

    private void remove(List<Path> paths) {
        paths.forEach(DataRemoval::delete);
        done(
                "removed",
                paths.stream().map(Path::toString).toList(),
                lines(paths.stream().map(path -> "Removed " + path)));
    }

    private static String lines(Stream<String> lines) {
        return lines.map(text -> UntrustedText.clean(text) + "\n").collect(Collectors.joining());
    }

    private void done(String key, Object value, String text) {
        print(Map.of(key, value), line.flags().quiet() ? "" : text);
    }

    private void print(Object json, String text) {
        console.print(line.flags().json() ? Json.pretty(json) + "\n" : text);
    }
}
