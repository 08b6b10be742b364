package dev.versionx.cli;

import dev.versionx.Core;
import dev.versionx.cli.install.RunningProgram;
import dev.versionx.cli.install.SelfInstaller;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.tools.OperationReply;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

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
            CommandLineParser.Line typed = CommandLineParser.parse(words);
            CommandLineParser.Line line =
                    new CommandLineParser.Line(typed.verb(), typed.arguments(), FlagDefaults.beneath(typed, caller));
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

    private int perform(CommandLineParser.Line line, List<String> words, Console console) {
        if (line.verb().foreground().test(line.arguments())) {
            streams.foreground().enter();
        }
        Context context = line.flags().applyTo(caller).withProgress(console);
        switch (InteractiveCommands.takes(line)
                ? Verb.Action.FRONT_END
                : line.verb().action()) {
            case FRONT_END -> {
                return new InteractiveCommands(caller, context, streams, console, program).perform(line);
            }
            case HELP, GROUP ->
                console.printHelp(CommandLineParser.help(
                        line.arguments()
                                .path("words")
                                .valueStream()
                                .map(JsonNode::asString)
                                .collect(Collectors.joining(" ")),
                        console.isColoured()));
            case VERSION ->
                console.print(
                        line.flags().json()
                                ? Json.pretty(Map.of("version", Core.version())) + "\n"
                                : "versionx " + Core.version() + "\n");
            case MCP -> McpCommand.serve(context, line.arguments(), streams, console.log());
            case EXEC -> {
                return new ExecCommand(context, line.arguments(), words, console).run(streams);
            }
            case PLUGIN -> {
                try (CommandCall calls = new CommandCall(context, line, console, streams)) {
                    return new PluginCommands(context, line, console, calls).perform();
                }
            }
            case RUNTIME -> {
                try (CommandCall calls = new CommandCall(context, line, console, streams)) {
                    return new RuntimeCommands(context, line, console, calls).perform();
                }
            }
            case DAEMON -> new DaemonCommand(context, line.flags(), console).perform(line.verb(), streams.foreground());
            case SHELL -> new ShellCommands(context, line, console).perform(words);
            case UPKEEP -> {
                try (CommandCall calls = new CommandCall(context, line, console, streams)) {
                    new MaintenanceCommands(context, line, console, new TerminalPrompt(context, streams, console))
                            .perform(calls);
                }
            }
            case SELF_INSTALL -> selfInstall(line, console);
            case SHOW, CHANGE, USE_PLAN, PRINT_PLAN, CHECK, APPROVE -> {
                try (CommandCall calls = new CommandCall(context, line, console, streams)) {
                    return calls.perform(new PlanOperand(caller, streams.in()));
                }
            }
        }
        return 0;
    }

    private void selfInstall(CommandLineParser.Line line, Console console) {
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
