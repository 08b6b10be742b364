package dev.versionx.cli;

import dev.versionx.cli.install.RunningProgram;
import dev.versionx.cli.tui.Tui;
import dev.versionx.host.Cancellation;
import dev.versionx.host.Context;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The commands that serve a person in a way of their own, and are more than a call and its result. */
record InteractiveCommands(
        Context caller, Context context, StandardStreams streams, Console console, RunningProgram program) {
    static final CommandParameter INTERACTIVE =
            new CommandParameter(CommandParameter.Form.ON, "-i|--interactive", "", "_interactive", "Pick from a list.");

    static List<Verb> verbs() {
        return Stream.of(
                        List.of(
                                McpInstallCommand.VERB,
                                ManualCommand.VERB,
                                Verbs.verb(
                                                "tui",
                                                Verb.Action.FRONT_END,
                                                null,
                                                "Watch every known repository, review plans and follow sagas.")
                                        .inForeground()),
                        CompletionCommand.verbs())
                .flatMap(List::stream)
                .toList();
    }

    static boolean takes(CommandLineParser.Line line) {
        return line.verb().action() == Verb.Action.FRONT_END || isAskedFor(line.arguments());
    }

    /** Whether a flag turns an ordinary command into one that waits for a person. */
    static boolean isAskedFor(JsonNode arguments) {
        return Stream.of(WebReview.FLAG, INTERACTIVE)
                .anyMatch(flag -> arguments.path(flag.key()).asBoolean(false));
    }

    /** The exit status. */
    int perform(CommandLineParser.Line line) {
        switch (line.verb().top()) {
            case "plan" -> {
                return WebReview.run(context, line, console, new PlanOperand(caller, streams.in()));
            }
            case "update" -> {
                return pickAndUpdate(line);
            }
            case "tui" -> tui("versionx status, or versionx outdated").dashboard();
            case "completion" -> console.print(CompletionCommand.run(context, line));
            case "manual" -> ManualCommand.write(context, line, console);
            default -> McpInstallCommand.run(context, line, console, program);
        }
        return 0;
    }

    private int pickAndUpdate(CommandLineParser.Line line) {
        ObjectNode picked = tui("versionx update NAME…")
                .pickUpdates(line.arguments()
                        .deepCopy()
                        .retain(
                                "names",
                                "exclude",
                                "to",
                                "min_age",
                                "ecosystem",
                                "range",
                                "keep_going",
                                "scope",
                                "shard"))
                .orElseThrow(Cancellation::error);
        ObjectNode arguments = line.arguments().deepCopy().setAll(picked);
        arguments.remove(INTERACTIVE.key());
        try (CommandCall calls = new CommandCall(
                context, new CommandLineParser.Line(line.verb(), arguments, line.flags()), console, streams)) {
            return calls.perform(new PlanOperand(caller, streams.in()));
        }
    }

    /** It draws on stderr, so that a plan can still be piped. */
    private Tui tui(String instead) {
        if (!streams.inIsTerminal() || !streams.errIsTerminal() || ColourPalette.isDumb(context)) {
            throw ArgumentChecks.error("This command needs a terminal", "Without one, use: " + instead);
        }
        return new Tui(context, console.log()::print, ColourPalette.of(context, true)::paint);
    }
}
