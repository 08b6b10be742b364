package dev.versionx.cli;

import dev.versionx.Core;
import dev.versionx.cli.call.CommandCall;
import dev.versionx.cli.call.ParsedCommand;
import dev.versionx.cli.call.PlanOperand;
import dev.versionx.cli.console.ArgumentChecks;
import dev.versionx.cli.console.Console;
import dev.versionx.cli.console.ForegroundProcess;
import dev.versionx.cli.console.GlobalFlags;
import dev.versionx.cli.console.StandardStreams;
import dev.versionx.cli.console.TerminalPrompt;
import dev.versionx.cli.daemon.DaemonCommand;
import dev.versionx.cli.install.RunningProgram;
import dev.versionx.cli.install.SelfInstaller;
import dev.versionx.cli.maintenance.MaintenanceCommands;
import dev.versionx.cli.maintenance.SelfUpdate;
import dev.versionx.cli.mcp.McpCommand;
import dev.versionx.cli.mcp.McpInstallCommand;
import dev.versionx.cli.plan.WebReview;
import dev.versionx.cli.plugin.PluginCommands;
import dev.versionx.cli.runtime.RuntimeCommands;
import dev.versionx.cli.shell.ExecCommand;
import dev.versionx.cli.shell.ShellCommands;
import dev.versionx.cli.syntax.CommandFamily;
import dev.versionx.cli.syntax.CommandLineParser;
import dev.versionx.cli.syntax.CompletionCommand;
import dev.versionx.cli.syntax.ManualCommand;
import dev.versionx.cli.tui.TuiCommands;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.tools.operation.OperationReply;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Runs one command line, with nothing from the process but what it is given. */
final class Cli {
    private final Context caller;
    private final StandardStreams streams;
    private final RunningProgram program;

    Cli(Context caller, StandardStreams streams, RunningProgram program) {
        this.caller = caller;
        this.streams = streams;
        this.program = program;
    }

    /** The exit status. */
    int run(List<String> words) {
        Console console = new Console(caller, streams, GlobalFlags.guess(words));
        try {
            ParsedCommand typed = CommandLineParser.parse(words);
            ParsedCommand line =
                    new ParsedCommand(typed.command(), typed.arguments(), FlagDefaults.beneath(typed, caller));
            console = new Console(caller, streams, line.flags());
            return perform(line, words, console);
        } catch (ForegroundProcess.StartOver e) {
            throw e;
        } catch (RuntimeException | LinkageError | VirtualMachineError e) {
            VersionxException error = e instanceof VersionxException known
                    ? known
                    : OperationReply.failure(e).error().orElseThrow();
            console.fail(error);
            return error.code().exitStatus();
        } finally {
            console.eraseProgress();
        }
    }

    private int perform(ParsedCommand line, List<String> words, Console console) {
        CommandFamily family = CommandFamily.of(line.command());
        if (line.command().needsForeground()
                || line.isOn("_web")
                || line.isOn("_interactive")
                || (family == CommandFamily.MCP && line.text("transport").equals("http"))) {
            streams.foreground().enter();
        }
        Context context = line.flags().applyTo(caller).withProgress(console);
        switch (family) {
            case PROGRAM -> aboutTheProgram(line, console);
            case SHELL -> new ShellCommands(context, line, console).perform(words);
            case EXEC -> {
                return new ExecCommand(context, line, words, console).run(streams);
            }
            case MCP -> McpCommand.serve(context, line.arguments(), streams, console.log());
            case MCP_INSTALL -> McpInstallCommand.run(context, line, console, program);
            case DAEMON ->
                new DaemonCommand(context, line.flags(), console).perform(line.command(), streams.foreground());
            case MANUAL -> ManualCommand.write(context, line, console);
            case COMPLETION -> console.print(CompletionCommand.run(context, line));
            case DASHBOARD -> new TuiCommands(context, streams, console).dashboard();
            case RUNTIME, PLUGIN, MAINTENANCE, OPERATION -> {
                return dispatch(family, context, line, console);
            }
        }
        return 0;
    }

    private int dispatch(CommandFamily family, Context context, ParsedCommand typed, Console console) {
        PlanOperand plans = new PlanOperand(caller, streams.in());
        if (typed.isOn("_web")) {
            return WebReview.run(context, typed, console, plans);
        }
        ParsedCommand line =
                typed.isOn("_interactive") ? new TuiCommands(context, streams, console).pickUpdates(typed) : typed;
        try (CommandCall calls = new CommandCall(context, line, console, streams)) {
            return switch (family) {
                case RUNTIME -> new RuntimeCommands(context, line, console, calls).perform();
                case PLUGIN -> new PluginCommands(line, console, calls).perform();
                case MAINTENANCE -> {
                    new MaintenanceCommands(context, line, console, new TerminalPrompt(context, streams, console))
                            .perform(calls);
                    yield 0;
                }
                default -> calls.perform(plans);
            };
        }
    }

    private void aboutTheProgram(ParsedCommand line, Console console) {
        switch (line.command().name()) {
            case "help" ->
                console.printHelp(CommandLineParser.help(String.join(" ", line.texts("words")), console.isColoured()));
            case "version" ->
                console.print(
                        line.flags().json()
                                ? Json.pretty(Map.of("version", Core.version())) + "\n"
                                : "versionx " + Core.version() + "\n");
            default -> selfInstall(line, console);
        }
    }

    private void selfInstall(ParsedCommand line, Console console) {
        if (!line.arguments().has("prefix") && caller.directories().home().isEmpty()) {
            throw ArgumentChecks.error("HOME is not set", "Say where to install, with --prefix DIR.");
        }
        Path prefix = ArgumentChecks.path(
                caller, "--prefix", line.arguments().path("prefix").asString("~/.local"));
        SelfInstaller.Result result = new SelfInstaller(caller.withProgress(console), program, prefix).install();
        SelfUpdate.rememberSource(caller, prefix);
        if (line.flags().json()) {
            console.printJson(result);
        } else if (!line.flags().quiet()) {
            console.print("Installed " + result.launcher() + "\n");
        }
        if (!result.nativeClient()) {
            console.warn("This build had no C compiler, so bin/versionx is a shell script, with no daemon.");
        }
        if (!result.classArchive()) {
            console.warn("This JVM made no class archive, so Versionx will start slower. --verbose says why.");
        }
    }
}
