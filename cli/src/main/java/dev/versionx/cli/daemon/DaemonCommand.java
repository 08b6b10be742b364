package dev.versionx.cli.daemon;

import static dev.versionx.tools.command.CommandDefinition.command;
import static dev.versionx.tools.command.CommandDefinition.group;

import dev.versionx.cli.console.Console;
import dev.versionx.cli.console.ForegroundProcess;
import dev.versionx.cli.console.GlobalFlags;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.server.daemon.Daemon;
import dev.versionx.server.daemon.RunningDaemons;
import dev.versionx.tools.command.CommandDefinition;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** {@code versionx daemon}. The client starts a daemon for any command, so {@code start} only has to say where it ran. */
public final class DaemonCommand {
    public static final List<CommandDefinition> COMMANDS = List.of(
            group("daemon", "Start, stop or show the JVM that keeps commands quick."),
            command("daemon start", "Start the daemon, unless it runs."),
            command("daemon stop", "Stop this data directory's daemons, and their commands.")
                    .inForeground(),
            command("daemon status", "List this data directory's daemons.").inForeground());

    private final Context context;
    private final GlobalFlags flags;
    private final Console console;

    public DaemonCommand(Context context, GlobalFlags flags, Console console) {
        this.context = context;
        this.flags = flags;
        this.console = console;
    }

    public void perform(CommandDefinition command, ForegroundProcess foreground) {
        try {
            switch (command.name()) {
                case "daemon start" -> start(foreground);
                case "daemon stop" ->
                    list("stopped", RunningDaemons.of(context).dismiss(context.cancellation()), flags.quiet());
                default -> list("running", RunningDaemons.of(context).members(), false);
            }
        } catch (IOException e) {
            throw VersionxException.io("read the list of daemons", e);
        }
    }

    private void start(ForegroundProcess foreground) {
        var unused = context.duration(Daemon.IDLE_VARIABLE);
        if (!foreground.isElsewhere()) {
            throw new VersionxException(
                    ErrorCode.IO,
                    "No daemon can run here, so each command runs in a JVM of its own",
                    "It needs the native client, no sandbox, VERSIONX_NO_DAEMON unset, and a private directory "
                            + context.directories().data().resolve("daemon") + ". The file log there may say more.");
        }
        long pid = ProcessHandle.current().pid();
        if (flags.json()) {
            console.printJson(Map.of("pid", pid));
        } else if (!flags.quiet()) {
            console.print("running: pid " + pid + "\n");
        }
    }

    private void list(String state, List<RunningDaemons.Member> daemons, boolean quiet) {
        if (flags.json()) {
            console.printJson(Map.of(state, daemons));
        } else if (!quiet) {
            console.print(
                    daemons.isEmpty()
                            ? "No daemon is running.\n"
                            : daemons.stream()
                                    .map(daemon ->
                                            state + ": pid " + daemon.pid() + ", from " + daemon.library() + "\n")
                                    .collect(Collectors.joining()));
        }
    }
}
