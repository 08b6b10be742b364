package dev.versionx.cli.mcp;

import static dev.versionx.tools.command.CommandDefinition.command;
import static dev.versionx.tools.command.CommandParameter.flag;
import static dev.versionx.tools.command.CommandParameter.operand;

import dev.versionx.cli.call.ParsedCommand;
import dev.versionx.cli.console.Console;
import dev.versionx.cli.install.RunningProgram;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.tools.command.CommandDefinition;
import dev.versionx.tools.command.CommandParameter.Form;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** {@code versionx mcp install}. */
public final class McpInstallCommand {
    public static final CommandDefinition COMMAND = command(
            "mcp install",
            "Add Versionx to an MCP client's settings.",
            operand(Form.OPERAND, "CLIENT", "client", "One of " + String.join(", ", McpClient.ids()) + "."),
            flag("--project", "In this directory's settings, and not in the user's."),
            flag("--read-only", "Have the server offer every tool but apply."),
            flag("--print", "Only show the entry."));

    private McpInstallCommand() {}

    public static void run(Context context, ParsedCommand line, Console console, RunningProgram program) {
        JsonNode given = line.arguments();
        McpClient client = McpClient.named(given.path("client").asString());
        ServerRegistration entry = new ServerRegistration(
                client,
                given.path("project").asBoolean(false)
                        ? client.projectFile(context.cwd())
                        : client.userFile(context, System.getProperty("os.name").startsWith("Mac")),
                launcher(context, program),
                given.path("read_only").asBoolean(false) ? List.of("mcp", "--read-only") : List.of("mcp"));
        boolean printOnly = given.path("print").asBoolean(false);
        boolean changed = !printOnly && entry.write();
        if (line.flags().json()) {
            console.printJson(Json.object()
                    .put("client", client.id())
                    .put("file", entry.file().toString())
                    .put("changed", changed)
                    .put("entry", entry.snippet()));
        } else if (printOnly) {
            console.log().println("For " + entry.file() + ":");
            console.print(entry.snippet());
        } else if (!line.flags().quiet()) {
            console.print(
                    changed
                            ? entry.file() + " now starts versionx " + String.join(" ", entry.arguments())
                                    + ". Restart " + client.id() + " to load it.\n"
                            : entry.file() + " has versionx already.\n");
        }
    }

    /** Editors start servers with a bare PATH. The launcher stays where it is through upgrades, which the jars do not. */
    private static Path launcher(Context context, RunningProgram program) {
        return Stream.iterate(context.cwd().resolve(program.classPath()).normalize(), Objects::nonNull, Path::getParent)
                .filter(directory -> directory.endsWith("lib/versionx"))
                .map(library -> library.resolve("../../bin/versionx").normalize())
                .filter(Files::isExecutable)
                .findFirst()
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.NOT_FOUND,
                        "This Versionx has no launcher for a client to start",
                        "Run versionx self-install, and then use the installed one."));
    }
}
