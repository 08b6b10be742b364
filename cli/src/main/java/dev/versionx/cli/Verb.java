package dev.versionx.cli;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One command.
 *
 * @param name its words, as in {@code plan show}
 * @param operation what it calls in the catalog; none for a command that is about the program itself
 */
record Verb(String name, Action action, @Nullable String operation, String help, List<Parameter> parameters) {
    /** What a command does with its parameters. It fails by throwing. */
    enum Action {
        /** Only leads to the commands under it. */
        GROUP,
        /** Calls the operation, and prints its result. */
        SHOW,
        /** Calls the operation for a plan, shows that, and applies it. */
        CHANGE,
        /** As {@link #CHANGE}, with the operation's {@code unset}. */
        UNSET,
        /** Calls the operation with the plan that the operand names, and prints its result. */
        SHOW_PLAN,
        /** The same, for a result that {@code --quiet} leaves out. */
        USE_PLAN,
        MCP,
        SELF_INSTALL,
        VERSION,
        HELP
    }

    /** The first word of the name. */
    String top() {
        return name.split(" ", -1)[0];
    }
}
