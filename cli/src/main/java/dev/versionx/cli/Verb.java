package dev.versionx.cli;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * One command.
 *
 * @param name its words, as in {@code plan show}
 * @param operation what it calls in the catalog; none for a command that is about the program itself
 * @param implied the arguments that the name itself gives, where several commands share an operation
 * @param foreground whether, with these arguments, it must run in a JVM of the caller's own and not in the daemon
 */
record Verb(
        String name,
        Action action,
        @Nullable String operation,
        String help,
        List<CommandParameter> parameters,
        Map<String, Object> implied,
        Predicate<JsonNode> foreground) {
    Verb(String name, Action action, @Nullable String operation, String help, List<CommandParameter> parameters) {
        this(name, action, operation, help, parameters, Map.of(), arguments -> false);
    }

    /** What a command does with its parameters. It fails by throwing. */
    enum Action {
        /** Only leads to the commands under it. */
        GROUP,
        /** Calls the operation, and prints its result. */
        SHOW,
        /** Calls the operation for a plan, shows that, and applies it. */
        CHANGE,
        /** Calls the operation, and prints its result unless {@code --quiet} is given. */
        USE_PLAN,
        /** Calls the operation, and prints the plan that it gives as JSON. */
        PRINT_PLAN,
        /** Prints a verdict, and fails unless it allows. */
        CHECK,
        /** Shows a plan, asks, and calls the operation with the answer. */
        APPROVE,
        /** One of {@link RuntimeCommands}. */
        RUNTIME,
        /** One of {@link PluginCommands}. */
        PLUGIN,
        EXEC,
        /** One of {@link ShellCommands}. */
        SHELL,
        /** One of {@link MaintenanceCommands}. */
        UPKEEP,
        MCP,
        DAEMON,
        SELF_INSTALL,
        /** One of {@link InteractiveCommands}. */
        FRONT_END,
        VERSION,
        HELP
    }

    Verb implying(String key, Object value) {
        Map<String, Object> more = new HashMap<>(implied);
        more.put(key, value);
        return new Verb(name, action, operation, help, parameters, Map.copyOf(more), foreground);
    }

    /** For a command that needs the caller's terminal, or a process to itself. */
    Verb inForeground() {
        return inForeground(arguments -> true);
    }

    Verb inForeground(Predicate<JsonNode> when) {
        return new Verb(name, action, operation, help, parameters, implied, foreground.or(when));
    }

    /** The first word of the name. */
    String top() {
        return name.split(" ", -1)[0];
    }
}
