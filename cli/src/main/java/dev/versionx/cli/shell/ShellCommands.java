package dev.versionx.cli.shell;

import static dev.versionx.tools.command.CommandDefinition.command;
import static dev.versionx.tools.command.CommandDefinition.group;
import static dev.versionx.tools.command.CommandParameter.flag;
import static dev.versionx.tools.command.CommandParameter.operand;
import static dev.versionx.tools.command.CommandParameter.text;

import dev.versionx.cli.call.ParsedCommand;
import dev.versionx.cli.console.ArgumentChecks;
import dev.versionx.cli.console.Console;
import dev.versionx.cli.maintenance.MaintenanceCommands;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.runtime.Install;
import dev.versionx.runtime.ToolNames;
import dev.versionx.runtime.install.ToolRequest;
import dev.versionx.runtime.pin.Active;
import dev.versionx.runtime.pin.Toolset;
import dev.versionx.shell.Activation;
import dev.versionx.shell.ActiveRuntimes;
import dev.versionx.shell.ShellDialect;
import dev.versionx.shell.ShimCacheWriter;
import dev.versionx.shell.Shims;
import dev.versionx.text.UntrustedText;
import dev.versionx.tools.command.CommandDefinition;
import dev.versionx.tools.command.CommandParameter;
import dev.versionx.tools.command.CommandParameter.Form;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The commands for a shell and its scripts. Only what the shell evaluates goes to stdout. */
public final class ShellCommands {
    static final CommandParameter TOOLS = operand(Form.OPERANDS, "TOOL[@VERSION]", "tools", "As in node@22.");

    private static final String SHELLS = "bash, zsh, fish, nu or xonsh. Default: from $SHELL.";
    private static final CommandParameter SHELL = operand(Form.OPTIONAL_OPERAND, "SHELL", "shell", SHELLS);
    private static final CommandParameter SHELL_FLAG = text("-s|--shell", "SHELL", SHELLS);
    private static final CommandParameter STATUS = flag("--status", "Name the active versions when they change.");

    public static final List<CommandDefinition> COMMANDS = List.of(
            command("activate", "Print the script that keeps a shell's PATH and variables current.")
                    .with(SHELL, SHELL_FLAG, STATUS),
            command("deactivate", "Take the hook out of this shell, and give its environment back.")
                    .with(SHELL, SHELL_FLAG),
            command("hook-env", "Print what has changed since the last prompt.", SHELL_FLAG, STATUS),
            command("shell", "Use other versions in this shell.", TOOLS)
                    .with(flag("-u|--unset", "Go back to the pinned ones.")),
            command("env", "Print the statements that activate this directory once.", TOOLS, SHELL_FLAG)
                    .alias("e"),
            command("bin-paths", "Print the directories of the active runtimes' programs."),
            command(
                    "which",
                    "Print the path of an active program.",
                    operand(Form.OPERAND, "PROGRAM", "program", "As in npm."),
                    flag("--plugin", "Print its tool instead."),
                    flag("--version", "Print its version instead."),
                    new CommandParameter(
                            Form.TEXTS, "-t|--tool", "TOOL@VERSION", "tools", "With this version active.")),
            command("reshim", "Make a shim for each program of each install.")
                    .with(operand(Form.OPERANDS, "TOOL", "tools", "Ignored, but asdf's hooks give them.")),
            group("direnv", "Work inside direnv."),
            command("direnv activate", "Print use_versionx and use_rtx, for direnv's lib directory."),
            command("direnv envrc", "Print what use_versionx evaluates."));

    private final Context context;
    private final ParsedCommand line;
    private final JsonNode arguments;
    private final Console console;
    private final List<String> tools;

    public ShellCommands(Context context, ParsedCommand line, Console console) {
        this.context = context;
        this.line = line;
        this.arguments = line.arguments();
        this.console = console;
        this.tools = line.texts("tools");
    }

    public void perform(List<String> words) {
        switch (line.command().name()) {
            case "activate" -> activate(words);
            case "deactivate" -> console.print(dialect().deactivation(context.env()));
            case "hook-env" -> hook();
            case "shell" -> shell();
            case "env" -> env();
            case "bin-paths" -> binPaths();
            case "which" -> which();
            case "reshim" -> {
                Object shims = new Shims(context, MaintenanceCommands.launcher()).rebuild();
                console.print(line.flags().json() ? Json.pretty(Map.of("shims", shims)) + "\n" : "");
            }
            case "direnv activate" ->
                console.print("""
                use_versionx() {
                  local code
                  code=$(%s direnv envrc) && eval "$code"
                }
                use_rtx() {
                  use_versionx
                }
                """.formatted(ShellDialect.BASH.quote(program().toString())));
            default -> envrc();
        }
    }

    private ShellDialect dialect() {
        return ShellDialect.of(context, arguments.path("shell").stringValueOpt().orElse(null));
    }

    private static Path program() {
        return MaintenanceCommands.launcher().program();
    }

    private void activate(List<String> words) {
        String script = dialect().activation(program(), line.isOn("status"));
        if (arguments.has("shell")) {
            new ShimCacheWriter(context, MaintenanceCommands.launcher().library()).keepActivation(words, script);
        }
        console.print(script);
    }

    private void hook() {
        Activation.Step step = new Activation(context, List.of()).forPrompt(dialect(), line.isOn("status"));
        console.print(step.statements());
        console.log().print(step.news());
    }

    private void shell() {
        if (!context.env().containsKey(ShellDialect.ACTIVE)) {
            throw ArgumentChecks.error(
                    "Versionx is not activated in this shell",
                    "First run this, or its like for your shell: eval \"$(versionx activate bash)\"");
        } else if (tools.isEmpty()) {
            throw ArgumentChecks.error("No tool is named", "Name one, as in: versionx shell node@22");
        }
        Map<String, Optional<String>> changes = new TreeMap<>();
        if (line.isOn("unset")) {
            ToolRequest.parse(tools).forEach(tool -> changes.put(variable(tool.tool()), Optional.empty()));
        } else {

            List<String> named =
                    ToolRequest.parse(tools).stream().map(ToolRequest::tool).toList();
            if (ActiveRuntimes.of(context, tools).active().stream()
                    .anyMatch(active ->
                            active.isMissing() && named.contains(active.pin().tool()))) {
                MissingRuntimes.install(context, tools, console);
            }
            for (Active active : ActiveRuntimes.of(context, tools).active()) {
                if (named.contains(active.pin().tool())) {
                    changes.merge(
                            variable(active.pin().tool()),
                            Optional.of(spelled(active)),
                            (first, next) -> first.map(text -> text + " " + next.orElse("")));
                }
            }
        }
        console.print(dialect().statements(changes));
    }

    /** A path must mean the same in the next directory. */
    private static String spelled(Active active) {
        Install install = active.install();
        return install != null && install.version().startsWith("path:")
                ? "path:" + install.directory()
                : String.valueOf(active.version());
    }

    private static String variable(String tool) {
        return "VERSIONX_" + ToolNames.inVariable(tool) + "_VERSION";
    }

    private void env() {
        Activation activation = new Activation(context, tools);
        if (line.flags().json()) {
            ObjectNode json = Json.object();
            activation.exports(false).forEach((name, value) -> json.put(name, value.orElse(null)));
            console.printJson(json);
        } else {
            console.print(dialect().statements(activation.exports(true)));
        }
        console.log().print(activation.warnings());
    }

    private void binPaths() {
        List<String> paths = ActiveRuntimes.of(context, List.of()).binPaths().stream()
                .map(Path::toString)
                .toList();
        console.print(
                line.flags().json()
                        ? Json.pretty(paths) + "\n"
                        : paths.stream().map(path -> path + "\n").collect(Collectors.joining()));
    }

    private void which() {
        String program = line.text("program");
        Toolset toolset = ActiveRuntimes.of(context, tools);
        Map.Entry<Active, Path> found = toolset.which(program)
                .orElseThrow(() -> toolset.active().stream()
                        .filter(active ->
                                active.isMissing() && active.pin().tool().equals(program))
                        .findFirst()
                        .map(Active::missing)
                        .orElseGet(() -> new VersionxException(
                                ErrorCode.NOT_FOUND,
                                "No active runtime has a program " + UntrustedText.quote(program),
                                "See what is active with: versionx ls --current")));
        Map<String, String> facts = new TreeMap<>(Map.of(
                "path",
                found.getValue().toString(),
                "tool",
                found.getKey().pin().tool(),
                "version",
                String.valueOf(found.getKey().version())));
        if (line.flags().json()) {
            console.printJson(facts);
        } else {
            String asked = line.isOn("plugin") ? "tool" : line.isOn("version") ? "version" : "path";
            console.print(UntrustedText.clean(facts.getOrDefault(asked, "")) + "\n");
        }
    }

    /** A fault is only a warning, so that direnv still watches the file that has it. */
    private void envrc() {
        Activation activation = new Activation(context, List.of());
        console.print(activation.watched().stream()
                .map(path -> ShellDialect.BASH.quote(path.toString()))
                .collect(Collectors.joining(" ", "watch_file ", "\n")));
        if (activation.isSound()) {
            console.print(ShellDialect.BASH.statements(activation.exports(true)));
        }
        console.log().print(activation.warnings());
    }
}
