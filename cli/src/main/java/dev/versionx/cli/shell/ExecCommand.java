package dev.versionx.cli.shell;

import static dev.versionx.tools.command.CommandDefinition.command;
import static dev.versionx.tools.command.CommandParameter.flag;
import static dev.versionx.tools.command.CommandParameter.operand;
import static dev.versionx.tools.command.CommandParameter.text;

import dev.versionx.cli.call.ParsedCommand;
import dev.versionx.cli.console.ArgumentChecks;
import dev.versionx.cli.console.Console;
import dev.versionx.cli.console.StandardStreams;
import dev.versionx.config.SettingKey;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.runtime.install.ToolRequest;
import dev.versionx.runtime.pin.Active;
import dev.versionx.runtime.pin.Toolset;
import dev.versionx.shell.Activation;
import dev.versionx.shell.ActiveRuntimes;
import dev.versionx.shell.ShellSession;
import dev.versionx.text.UntrustedText;
import dev.versionx.tools.command.CommandDefinition;
import dev.versionx.tools.command.CommandParameter.Form;
import dev.versionx.workspace.WorkspaceRootFinder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** {@code versionx exec}: runs a command on the caller's own streams, with the directory's runtimes active. */
public final class ExecCommand {
    public static final List<CommandDefinition> COMMANDS = List.of(
            command("exec", "Run a command, after --, with the runtimes active.", ShellCommands.TOOLS)
                    .with(text("-c|--command", "TEXT", "A command for the shell."))
                    .with(text("-C|--cd", "DIR", "Run it in this directory."))
                    .calling("install_missing", null)
                    .alias("x"),
            command("shim", "Run a program, after --, as its shim would.")
                    .with(operand(Form.OPERANDS, "WORD", "tools", "The program and its arguments."))
                    .with(flag("--check", "Only find it, and cache the answer."))
                    .implying("shim", true));

    private final Context context;
    private final Console console;
    private final boolean shim;
    private final boolean checkOnly;
    private final List<String> tools;
    private final List<String> command;

    /** {@code words} is the whole line, since only that shows where {@code --} stood. */
    public ExecCommand(Context context, ParsedCommand line, List<String> words, Console console) {
        JsonNode arguments = line.arguments();
        List<String> operands = line.texts("tools");
        int split = operands.size() - (words.contains("--") ? words.size() - words.indexOf("--") - 1 : 0);
        if ((split < operands.size()) == arguments.has("command")) {
            throw ArgumentChecks.error(
                    "exec needs one command",
                    "Give it after --, or with --command, as in: versionx exec node@22 -- node app.js");
        }
        this.context = arguments.has("cd")
                ? context.withCwd(WorkspaceRootFinder.real(ArgumentChecks.path(
                        context, "--cd", arguments.path("cd").asString())))
                : context;
        this.console = console;
        this.shim = arguments.has("shim");
        this.checkOnly = arguments.has("check");
        this.tools = operands.subList(0, split);
        this.command = arguments.has("command")
                ? List.of(
                        context.variable("SHELL").orElse("/bin/sh"),
                        "-c",
                        arguments.path("command").asString())
                : operands.subList(split, operands.size());
    }

    /** The command's exit status. */
    public int run(StandardStreams streams) {
        if (!shim) {
            requireTools();
        }
        Activation activation = new Activation(context, tools);
        if (!shim && activation.makeVirtualenvs()) {
            activation = new Activation(context, tools);
        }
        Context active = context.withEnv(activation.environment());
        String name = command.get(0);
        Path program = shim
                ? activation.program(name)
                : name.contains("/")
                        ? context.cwd().resolve(name)
                        : Command.find(active, name)
                                .orElseThrow(() -> new VersionxException(
                                        ErrorCode.NOT_FOUND,
                                        "There is no program " + UntrustedText.quote(name)
                                                + " in the active runtimes, or on PATH",
                                        "See what is active with: versionx ls --current"))
                                .program();
        if (checkOnly) {
            return 0;
        }
        ProcessBuilder builder = new ProcessBuilder(Stream.concat(
                                Stream.of(program.toString()), command.stream().skip(1))
                        .toList())
                .directory(context.cwd().toFile());
        builder.environment().clear();
        builder.environment().putAll(active.env());
        builder.environment().put("PWD", context.cwd().toString());
        console.eraseProgress();
        try {
            return streams.foreground().run(builder, context.cancellation());
        } catch (IOException e) {
            throw new VersionxException(
                    ErrorCode.TOOL_FAILED,
                    UntrustedText.line(String.valueOf(e.getMessage()), 400),
                    "Check that the file exists and is executable.",
                    e);
        }
    }

    /** Tools that the line names are installed if need be. A missing pin is an error, so that no other version runs in its place. */
    private void requireTools() {
        Context baseline = context.withEnv(new ShellSession(context.env()).baseline());
        Toolset toolset = ActiveRuntimes.of(baseline, tools);
        List<String> named =
                ToolRequest.parse(tools).stream().map(ToolRequest::tool).toList();
        if (toolset.active().stream()
                .anyMatch(active ->
                        active.isMissing() && named.contains(active.pin().tool()))) {
            MissingRuntimes.install(baseline, tools, console);
            toolset = ActiveRuntimes.of(baseline, tools);
        }
        if (toolset.active().stream()
                        .anyMatch(active -> active.isMissing()
                                && !active.pin().isAmbient()
                                && !named.contains(active.pin().tool()))
                && toolset.pins()
                        .settings()
                        .text(SettingKey.MISSING_RUNTIME_BEHAVIOR)
                        .equals("autoinstall")) {
            MissingRuntimes.install(baseline, List.of(), console);
            toolset = ActiveRuntimes.of(baseline, tools);
        }
        for (Active active : toolset.active()) {
            if (!active.isMissing() || active.pin().isAmbient()) {
                continue;
            } else if (toolset.pins().installers().find(active.pin().tool()).isPresent()
                    || active.pin().tool().equals(command.get(0))) {
                throw active.missing();
            }
            console.warn(active.missing().getMessage());
        }
    }
}
