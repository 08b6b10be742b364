package dev.versionx.cli;

import dev.versionx.error.ErrorCode;
import dev.versionx.fleet.Selection;
import dev.versionx.tools.OperationCatalog;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import picocli.CommandLine.ParseResult;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The commands for fleets and sagas, and the flags that send other commands across members. */
final class FleetVerbs {
    private FleetVerbs() {}

    static List<Verb> all() {
        return List.of(
                Verbs.verb("fleet", Verb.Action.GROUP, null, "Fetch, check and compare member repositories."),
                Verbs.changing(
                        "fleet sync",
                        Verb.Action.CHANGE,
                        "fleet_sync",
                        "Clone and fetch members, and pin inherited fleets.",
                        List.of(CommandParameter.flag("--update", "Move each fleet's pin to its newest commit."))),
                Verbs.verb(
                        "fleet doctor",
                        Verb.Action.SHOW,
                        "fleet_doctor",
                        "Check each member's reach, push permission and configuration."),
                Verbs.verb(
                        "fleet diff",
                        Verb.Action.SHOW,
                        "fleet_diff",
                        "Show drift in runtimes and shared dependencies."),
                Verbs.verb(
                        "forget",
                        Verb.Action.SHOW,
                        "forget",
                        "Drop from --scope fleet a directory that was only planned in.",
                        CommandParameter.operand(
                                CommandParameter.Form.OPERAND, "DIR", "directory", "The top of that workspace.")),
                Verbs.verb("saga", Verb.Action.GROUP, null, "Show, finish or take back a release across members."),
                Verbs.verb(
                        "saga status",
                        Verb.Action.SHOW,
                        "saga_status",
                        "Show how far each saga has come.",
                        CommandParameter.operand(
                                CommandParameter.Form.OPTIONAL_OPERAND,
                                "ID",
                                "id",
                                "Default: the unfinished and the latest.")),
                steering("resume", "Finish a saga that stopped."),
                steering("compensate", "Take back a saga that stopped, as the policy says."),
                steering("follow-up", "Resolve the lockfiles that a saga left, once its versions are published."));
    }

    private static Verb steering(String action, String help) {
        Verb verb = Verbs.changing(
                "saga " + action,
                Verb.Action.CHANGE,
                "saga_plan",
                help,
                List.of(CommandParameter.operand(
                        CommandParameter.Form.OPERAND, "ID", "id", "The start of the saga's id.")));
        return new Verb(
                        verb.name(),
                        verb.action(),
                        verb.operation(),
                        help,
                        verb.parameters().stream()
                                .filter(parameter -> !parameter.key().equals("bind"))
                                .toList())
                .implying("action", action.replace('-', '_'));
    }

    /** Passes on {@code --scope} and {@code --shard}, or refuses them where they have no meaning. */
    static void scope(ParseResult parsed, Verb verb, ObjectNode arguments) {
        Map<String, String> given = new TreeMap<>();
        for (ParseResult level = parsed; level != null; level = level.subcommand()) {
            level.matchedOptions().stream()
                    .filter(option -> option.longestName().matches("--scope|--shard"))
                    .forEach(option -> given.put(option.longestName().substring(2), option.getValue()));
        }
        boolean plain = Selection.of(given.get("scope"), given.get("shard")).equals(Selection.WORKSPACE);
        if (isScoped(verb)) {
            given.forEach(arguments::put);
        } else if (!plain) {
            throw ArgumentChecks.error(
                    "versionx " + verb.name() + " works in one workspace, and takes no --scope or --shard",
                    "Name a member's directory with --cwd.");
        }
    }

    /** Many of rtx's commands share an operation, and most of them are about the machine or one directory. */
    private static boolean isScoped(Verb verb) {
        return switch (String.valueOf(verb.operation())) {
            case "runtimes" -> verb.name().matches("ls|current");
            case "use_plan" -> verb.name().equals("use");
            default ->
                OperationCatalog.operations().stream()
                        .anyMatch(operation -> operation.name().equals(verb.operation()) && operation.isScoped());
        };
    }

    /** That of the first member that failed, or 0. */
    static int exitStatus(JsonNode result) {
        return result.path("members")
                .valueStream()
                .filter(member -> member.has("error"))
                .findFirst()
                .map(member -> ErrorCode.valueOf(
                                member.at("/error/code").asString().toUpperCase(Locale.ROOT))
                        .exitStatus())
                .orElse(0);
    }
}
