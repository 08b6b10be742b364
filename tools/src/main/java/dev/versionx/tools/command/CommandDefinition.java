package dev.versionx.tools.command;

import dev.versionx.json.Json;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * One command of the command line. If it calls an operation, each field of the request is a flag or an operand. Those are
 * derived only when they are asked for, since reflection on every request would slow each start.
 */
public final class CommandDefinition {
    private static final List<String> PLANNING = List.of(CommandParameter.PLAN_ONLY, "ttl", "bind");

    private final String name;
    private final String help;
    private final List<CommandParameter> added = new ArrayList<>();
    private final Map<String, List<String>> reworded = new HashMap<>();
    private final Map<String, Object> implied = new LinkedHashMap<>();
    private List<String> aliases = List.of();
    private List<String> omitted = List.of();
    private @Nullable List<String> kept;
    private @Nullable Action action;
    private @Nullable String operation;
    private @Nullable Class<?> request;
    private boolean scoped;
    private boolean foreground;

    /** What a command does with its operation. */
    public enum Action {
        /** Only leads to the commands under it. */
        GROUP,
        /** Prints the result. */
        SHOW,
        /** Shows the plan that the operation makes, and applies it. */
        CHANGE,
        /** Prints the result unless {@code --quiet} is given. */
        USE_PLAN,
        /** Prints the result's plan as JSON. */
        PRINT_PLAN,
        /** Prints a verdict, and fails unless it allows. */
        CHECK,
        /** Shows a plan, asks, and calls the operation with the answer. */
        APPROVE
    }

    private CommandDefinition(String name, String help) {
        this.name = name;
        this.help = help;
    }

    /** {@code name} has the command's words, as in {@code plan show}. */
    public static CommandDefinition command(String name, String help, CommandParameter... parameters) {
        return new CommandDefinition(name, help).with(parameters);
    }

    public static CommandDefinition group(String name, String help) {
        return command(name, help).doing(Action.GROUP);
    }

    /** With no {@code request}, the command has a syntax of its own, and its code makes the operation's arguments. */
    public CommandDefinition calling(String operation, @Nullable Class<?> request) {
        this.operation = operation;
        this.request = request;
        return this;
    }

    /** Adds parameters that are no field of the request. */
    public CommandDefinition with(CommandParameter... parameters) {
        Collections.addAll(added, parameters);
        return this;
    }

    public CommandDefinition without(String... keys) {
        omitted = List.of(keys);
        return this;
    }

    /** Keeps only these fields of the request, and the flags that every plan takes. */
    public CommandDefinition only(String... keys) {
        kept = List.of(keys);
        return this;
    }

    /** For a field that means something else in each of the commands that share an operation. */
    public CommandDefinition rewording(String key, String label, String help) {
        reworded.put(key, List.of(label, help));
        return this;
    }

    /** The command's name gives this argument, so it has no flag. */
    public CommandDefinition implying(String key, Object value) {
        implied.put(key, value);
        return this;
    }

    /** Other words for the last word of the name. */
    public CommandDefinition alias(String... words) {
        aliases = List.of(words);
        return this;
    }

    /** The first action holds, so that an operation's default does not replace a command's own. */
    public CommandDefinition doing(Action chosen) {
        action = action == null ? chosen : action;
        return this;
    }

    /** It takes {@code --scope} and {@code --shard}. */
    public CommandDefinition scoped() {
        scoped = true;
        return this;
    }

    /** It needs the caller's terminal or a process to itself, and so never runs in the daemon. */
    public CommandDefinition inForeground() {
        foreground = true;
        return this;
    }

    /** Operands, then the command's own flags, then those that every plan takes. */
    public List<CommandParameter> parameters() {
        if (request == null) {
            return List.copyOf(added);
        }
        List<CommandParameter> all = new ArrayList<>();
        for (CommandParameter field : RequestParameters.of(request)) {
            String key = field.key();
            boolean wanted =
                    PLANNING.contains(key) || (!implied.containsKey(key) && (kept == null || kept.contains(key)));
            if (wanted && !omitted.contains(key)) {
                List<String> words = reworded.getOrDefault(key, List.of(field.label(), field.help()));
                all.add(new CommandParameter(field.form(), field.flag(), words.get(0), key, words.get(1)));
            }
        }
        all.addAll(added);
        all.sort(Comparator.comparingInt(each -> each.flag().isEmpty() ? 0 : PLANNING.contains(each.key()) ? 2 : 1));
        return all;
    }

    /** The arguments that the name itself gives. */
    public ObjectNode impliedArguments() {
        ObjectNode arguments = JsonNodeFactory.instance.objectNode();
        implied.forEach((key, value) -> arguments.set(key, Json.MAPPER.valueToTree(value)));
        return arguments;
    }

    public String name() {
        return name;
    }

    /** The first word of the name. */
    public String top() {
        return name.split(" ", -1)[0];
    }

    public String help() {
        return help;
    }

    public List<String> aliases() {
        return aliases;
    }

    public Action action() {
        return action == null ? Action.SHOW : action;
    }

    public boolean isGroup() {
        return action == Action.GROUP;
    }

    public @Nullable String operation() {
        return operation;
    }

    public boolean isScoped() {
        return scoped;
    }

    public boolean needsForeground() {
        return foreground;
    }
}
