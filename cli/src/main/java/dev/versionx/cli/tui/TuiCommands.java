package dev.versionx.cli.tui;

import static dev.versionx.tools.command.CommandDefinition.command;

import dev.versionx.cli.call.ParsedCommand;
import dev.versionx.cli.console.ArgumentChecks;
import dev.versionx.cli.console.ColourPalette;
import dev.versionx.cli.console.Console;
import dev.versionx.cli.console.StandardStreams;
import dev.versionx.host.Cancellation;
import dev.versionx.host.Context;
import dev.versionx.tools.command.CommandDefinition;
import tools.jackson.databind.node.ObjectNode;

/** The commands that draw on the whole terminal: {@code tui} and {@code update --interactive}. */
public record TuiCommands(Context context, StandardStreams streams, Console console) {
    public static final CommandDefinition DASHBOARD = command(
                    "tui", "Watch every known repository, review plans and follow sagas.")
            .inForeground();

    public void dashboard() {
        tui("versionx status, or versionx outdated").dashboard();
    }

    /** The same command, for the updates that the user picks. */
    public ParsedCommand pickUpdates(ParsedCommand line) {
        ObjectNode filter = line.arguments().deepCopy();
        filter.retain("names", "exclude", "to", "min_age", "ecosystem", "range", "keep_going", "scope", "shard");
        ObjectNode picked = tui("versionx update NAME…").pickUpdates(filter).orElseThrow(Cancellation::error);
        return new ParsedCommand(line.command(), line.arguments().deepCopy().setAll(picked), line.flags());
    }

    /** It draws on stderr, so that a plan can still be piped. */
    private Tui tui(String instead) {
        if (!streams.inIsTerminal() || !streams.errIsTerminal() || ColourPalette.isDumb(context)) {
            throw ArgumentChecks.error("This command needs a terminal", "Without one, use: " + instead);
        }
        return new Tui(context, console.log()::print, ColourPalette.of(context, true)::paint);
    }
}
