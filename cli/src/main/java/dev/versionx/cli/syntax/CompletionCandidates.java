package dev.versionx.cli.syntax;

import dev.versionx.cli.mcp.McpClient;
import dev.versionx.host.Context;
import dev.versionx.host.Progress;
import dev.versionx.json.Json;
import dev.versionx.tools.Dispatcher;
import dev.versionx.tools.command.CommandDefinition;
import dev.versionx.tools.command.CommandParameter;
import dev.versionx.tools.dashboard.DashboardQueries;
import java.util.Arrays;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The values that a parameter may take, known by its label. It uses only caches, and a failure offers nothing. */
record CompletionCandidates(Context context, String command) {
    record Candidate(String word, String help) {}

    Stream<Candidate> of(CommandParameter parameter, String typed) {
        String label = parameter.label();
        if (label.matches("[a-z_-]+(\\|[a-z_-]+)*")) {
            return words(Arrays.stream(label.split("\\|", -1)));
        } else if (label.startsWith("TOOL")) {
            return label.contains("@") && typed.contains("@")
                    ? versions(typed.substring(0, typed.indexOf('@')))
                    : tools();
        } else if (parameter.key().equals("plan_id") || label.endsWith("|ID")) {
            return ask("plan_list", Json.object(), "plans")
                    .map(plan -> new Candidate(
                            plan.path("plan_id").asString().substring(0, 12),
                            plan.path("summary").asString()));
        } else if (parameter.key().equals("ecosystem")) {
            return words(members().map(member -> member.path("ecosystem").asString()));
        }
        return switch (label) {
            case "SHELL" -> words(Stream.of("bash", "zsh", "fish", "nu", "xonsh"));
            case "SCOPE" -> scopes(typed);
            case "CLIENT" -> words(McpClient.ids().stream());
            case "COMMAND" -> words(CommandFamily.all().stream().map(CommandDefinition::top));
            case "KEY" ->
                ReferencePages.settings()
                        .map(setting -> new Candidate(
                                setting.key(),
                                setting.schema().path("description").asString("")))
                        .filter(key -> command.equals("config") || key.word().startsWith("settings."))
                        .map(key -> command.equals("config")
                                ? key
                                : new Candidate(key.word().substring("settings.".length()), key.help()));
            case "RULE" ->
                ask("policy_check", Json.object().put("explain", true), "rules")
                        .map(rule -> new Candidate(
                                rule.path("id").asString(), rule.path("meaning").asString("")));
            case "NAME=LEVEL" ->
                words(names(members())
                        .flatMap(name -> Stream.of("=major", "=minor", "=patch").map(level -> name + level)));
            case "NAME" ->
                words(
                        command.equals("release") || parameter.key().equals("members")
                                ? names(members())
                                : parameter.key().matches("names|packages|exclude")
                                        ? names(ask("outdated", Json.object(), "dependencies"))
                                        : Stream.empty());
            default -> Stream.empty();
        };
    }

    /** A list of members grows by one name at a time. */
    private Stream<Candidate> scopes(String typed) {
        String listed = typed.contains(",") ? typed.substring(0, typed.lastIndexOf(',') + 1) : "members:";
        return words(Stream.concat(
                Stream.of("workspace", "fleet"),
                names(ask("status", Json.object(), "members")).map(name -> listed + name)));
    }

    private Stream<Candidate> tools() {
        return words(Stream.concat(
                ask("runtimes", Json.object(), "runtimes")
                        .map(runtime -> runtime.path("tool").asString()),
                DashboardQueries.tools(context).stream()));
    }

    private Stream<Candidate> versions(String tool) {
        return words(Stream.concat(
                        ask("runtimes", Json.object().put("tool", tool), "runtimes")
                                .filter(runtime -> runtime.has("version"))
                                .map(runtime -> runtime.path("version")),
                        command.equals("uninstall")
                                ? Stream.empty()
                                : ask(
                                        "runtimes",
                                        Json.object()
                                                .put("tool", tool)
                                                .put("remote", true)
                                                .put("detail", "full"),
                                        "versions"))
                .map(version -> tool + "@" + version.asString()));
    }

    private Stream<JsonNode> members() {
        return answer("status", Json.object()).findValues("packages").stream().flatMap(JsonNode::valueStream);
    }

    private Stream<JsonNode> ask(String operation, ObjectNode arguments, String list) {
        return answer(operation, arguments).path(list).valueStream();
    }

    private JsonNode answer(String operation, ObjectNode arguments) {
        try (Dispatcher dispatcher = Dispatcher.forUser()) {
            return dispatcher
                    .read(operation, arguments, context.withOffline(true).withProgress(Progress.NONE))
                    .content();
        }
    }

    private static Stream<String> names(Stream<JsonNode> rows) {
        return rows.map(row -> row.path("name").asString());
    }

    private static Stream<Candidate> words(Stream<String> words) {
        return words.map(word -> new Candidate(word, ""));
    }
}
