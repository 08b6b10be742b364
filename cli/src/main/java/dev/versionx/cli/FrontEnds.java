package dev.versionx.cli;

import dev.versionx.cli.install.Program;
import dev.versionx.host.Context;
import java.util.List;

/** The commands that serve a person in a way of their own, and are more than a call and its result. */
record FrontEnds(Context caller, Context context, Streams streams, Console console, Program program) {
    static List<Verb> verbs() {
        return List.of(McpInstall.VERB);
    }

    static boolean takes(Syntax.Line line) {
        return line.verb().action() == Verb.Action.FRONT_END || isOn(line, WebReview.FLAG);
    }

    private static boolean isOn(Syntax.Line line, Parameter flag) {
        return line.arguments().path(flag.key()).asBoolean(false);
    }

    /** The exit status. */
    int perform(Syntax.Line line) {
        if (isOn(line, WebReview.FLAG)) {
            return WebReview.run(context, line, console, new PlanSource(caller, streams.in()));
        }
        McpInstall.run(context, line, console, program);
        return 0;
    }
}
