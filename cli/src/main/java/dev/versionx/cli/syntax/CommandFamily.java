package dev.versionx.cli.syntax;

import static dev.versionx.tools.command.CommandDefinition.command;
import static dev.versionx.tools.command.CommandParameter.operand;
import static dev.versionx.tools.command.CommandParameter.text;

import dev.versionx.cli.daemon.DaemonCommand;
import dev.versionx.cli.maintenance.MaintenanceCommands;
import dev.versionx.cli.mcp.McpCommand;
import dev.versionx.cli.mcp.McpInstallCommand;
import dev.versionx.cli.plugin.PluginCommands;
import dev.versionx.cli.runtime.RuntimeCommands;
import dev.versionx.cli.shell.ExecCommand;
import dev.versionx.cli.shell.ShellCommands;
import dev.versionx.cli.tui.TuiCommands;
import dev.versionx.tools.OperationCatalog;
import dev.versionx.tools.command.CommandDefinition;
import dev.versionx.tools.command.CommandParameter.Form;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Every command, by the code that runs it. A group stands before the commands under it. */
public enum CommandFamily {
    PROGRAM(List.of(
            command(
                            "self-install",
                            "Install this program as DIR/bin/versionx.",
                            text("--prefix", "DIR", "Default: ~/.local."))
                    .inForeground(),
            command("version", "Print the version.").alias("v"),
            command(
                    "help",
                    "Show the help of a command.",
                    operand(Form.OPERANDS, "COMMAND", "words", "Such as: plan show.")))),
    SHELL(ShellCommands.COMMANDS),
    EXEC(ExecCommand.COMMANDS),
    RUNTIME(RuntimeCommands.COMMANDS),
    PLUGIN(PluginCommands.COMMANDS),
    MAINTENANCE(MaintenanceCommands.COMMANDS),
    MCP(List.of(McpCommand.COMMAND)),
    MCP_INSTALL(List.of(McpInstallCommand.COMMAND)),
    DAEMON(DaemonCommand.COMMANDS),
    MANUAL(List.of(ManualCommand.COMMAND)),
    COMPLETION(CompletionCommand.COMMANDS),
    DASHBOARD(List.of(TuiCommands.DASHBOARD)),
    /** The commands that operations declare. They need no code of their own. */
    OPERATION(List.of());

    @SuppressWarnings("ImmutableEnumChecker") // A definition is not changed once it is listed.
    private final List<CommandDefinition> commands;

    CommandFamily(List<CommandDefinition> commands) {
        this.commands = commands;
    }

    public static CommandFamily of(CommandDefinition command) {
        return Arrays.stream(values())
                .filter(family -> family.commands.contains(command))
                .findFirst()
                .orElse(OPERATION);
    }

    public static List<CommandDefinition> all() {
        return Stream.concat(own(), ofOperations()).toList();
    }

    /** A prompt's hook and the like are found without loading the operations. */
    static Optional<CommandDefinition> find(String name) {
        Predicate<CommandDefinition> named = command -> command.name().equals(name);
        return own().filter(named)
                .findFirst()
                .or(() -> ofOperations().filter(named).findFirst());
    }

    static Stream<CommandDefinition> under(CommandDefinition parent) {
        return all().stream().filter(command -> command.name().startsWith(parent.name() + " "));
    }

    private static Stream<CommandDefinition> own() {
        return Arrays.stream(values()).flatMap(family -> family.commands.stream());
    }

    private static Stream<CommandDefinition> ofOperations() {
        return OperationCatalog.operations().stream().flatMap(operation -> operation.commands().stream());
    }
}
