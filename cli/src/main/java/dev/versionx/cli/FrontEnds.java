package dev.versionx.cli;

import dev.versionx.cli.install.Program;
import dev.versionx.cli.tui.Tui;
import dev.versionx.host.Cancellation;
import dev.versionx.host.Context;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The commands that serve a person in a way of their own, and are more than a call and its result. */
record FrontEnds(Context caller, Context context, Streams streams, Console console, Program program) {
    static final Parameter INTERACTIVE =
            new Parameter(Parameter.Form.ON, "-i|--interactive", "", "_interactive", "Pick from a list.");

    static List<Verb> verbs() {
        return Stream.of(
                        List.of(
                                McpInstall.VERB,
                                Manual.VERB,
                                Verbs.verb(
                                                "tui",
                                                Verb.Action.FRONT_END,
                                                null,
                                                "Watch every known repository, review plans and follow sagas.")
                                        .inForeground()),
                        Completion.verbs())
                .flatMap(List::stream)
                .toList();
    }

    static boolean takes(Syntax.Line line) {
        return line.verb().action() == Verb.Action.FRONT_END || isAskedFor(line.arguments());
    }

    /** Whether a flag turns an ordinary command into one that waits for a person. */
    static boolean isAskedFor(JsonNode arguments) {
        return Stream.of(WebReview.FLAG, INTERACTIVE)
                .anyMatch(flag -> arguments.path(flag.key()).asBoolean(false));
    }

    /** The exit status. */
    int perform(Syntax.Line line) {
        switch (line.verb().top()) {
            case "plan" -> {
                return WebReview.run(context, line, console, new PlanSource(caller, streams.in()));
            }
            case "update" -> {
                return pickAndUpdate(line);
            }
            case "tui" -> tui("versionx status, or versionx outdated").dashboard();
            case "completion" -> console.print(Completion.run(context, line));
            case "manual" -> Manual.write(context, line, console);
            default -> McpInstall.run(context, line, console, program);
        }
        return 0;
    }

    private int pickAndUpdate(Syntax.Line line) {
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
        try (Calls calls =
                new Calls(context, new Syntax.Line(line.verb(), arguments, line.flags()), console, streams)) {
            return calls.perform(new PlanSource(caller, streams.in()));
        }
    }

    /** It draws on stderr, so that a plan can still be piped. */
    private Tui tui(String instead) {
        if (!streams.inIsTerminal() || !streams.errIsTerminal() || Palette.isDumb(context)) {
            throw Usage.error("This command needs a terminal", "Without one, use: " + instead);
        }
        return new Tui(context, console.log()::print, Palette.of(context, true)::paint);
    }
}
