package dev.versionx.cli.syntax;

import dev.versionx.cli.console.GlobalFlags;
import dev.versionx.json.Json;
import dev.versionx.tools.OperationCatalog;
import dev.versionx.tools.command.CommandParameter;
import dev.versionx.tools.operation.Operation;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** The pages of docs/reference, from the commands, the catalog and the config's schema. */
public final class ReferencePages {
    private static final String ORIGIN = "\n\nMade by `versionx manual docs/reference --format markdown`.\n\n";

    /** A key of versionx.toml. {@code NAME} in it stands for a name of the user's. */
    record Setting(String key, JsonNode schema) {}

    private ReferencePages() {}

    public static Map<String, String> pages(HelpGuide guide) {
        return new TreeMap<>(Map.of("commands.md", commands(guide), "tools.md", tools(), "config.md", config()));
    }

    private static String commands(HelpGuide guide) {
        StringBuilder page = new StringBuilder(
                "# Commands" + ORIGIN + "## Flags of every command\n\n" + parameters(GlobalFlags.PARAMETERS));
        guide.groups().forEach((heading, commands) -> {
            page.append("## ").append(heading).append("\n\n");
            commands.stream()
                    .flatMap(command -> Stream.concat(Stream.of(command), CommandFamily.under(command)))
                    .filter(command -> !command.isGroup())
                    .forEach(command -> page.append("### ")
                            .append(command.name())
                            .append("\n\n")
                            .append(command.help())
                            .append("\n\n")
                            .append(
                                    guide.examples(command).isEmpty()
                                            ? ""
                                            : "```sh\n" + String.join("\n", guide.examples(command)) + "\n```\n\n")
                            .append(parameters(command.parameters())));
        });
        return page.toString().stripTrailing() + "\n";
    }

    private static String parameters(List<CommandParameter> parameters) {
        return table(
                List.of("Option", "Meaning"),
                parameters.stream().map(each -> List.of("`" + ManualCommand.spelling(each) + "`", each.help())));
    }

    private static String tools() {
        return OperationCatalog.operations().stream()
                .filter(Operation::isTool)
                .map(tool -> "## " + tool.name() + "\n\n" + tool.description() + "\n\n"
                        + table(
                                List.of("Argument", "Type", "Meaning"),
                                tool.inputSchema()
                                        .path("properties")
                                        .propertyStream()
                                        .map(argument -> row(argument.getKey(), argument.getValue())))
                        + "[Schema](../../schemas/json/tools/" + tool.name() + ".json)\n")
                .collect(Collectors.joining("\n", "# Tools" + ORIGIN, ""));
    }

    private static String config() {
        return "# Keys of versionx.toml" + ORIGIN
                + table(
                                List.of("Key", "Type", "Meaning"),
                                settings().map(setting -> row(setting.key(), setting.schema())))
                        .stripTrailing()
                + "\n";
    }

    static Stream<Setting> settings() {
        return settings("", Json.parse(HelpGuide.resource("/dev/versionx/tools/schemas/config.json")));
    }

    private static Stream<Setting> settings(String key, JsonNode schema) {
        if (schema.has("properties")) {
            return schema.path("properties")
                    .propertyStream()
                    .flatMap(entry -> settings(key + (key.isEmpty() ? "" : ".") + entry.getKey(), entry.getValue()));
        }
        return schema.path("additionalProperties").has("properties")
                ? settings(key + ".NAME", schema.path("additionalProperties"))
                : Stream.of(new Setting(key, schema));
    }

    private static List<String> row(String name, JsonNode schema) {
        return List.of(
                "`" + name + "`", type(schema), schema.path("description").asString(""));
    }

    private static String type(JsonNode schema) {
        return schema.has("enum")
                ? schema.path("enum")
                        .valueStream()
                        .map(value -> "`" + value.asString() + "`")
                        .collect(Collectors.joining(", "))
                : schema.has("items")
                        ? "list of " + type(schema.path("items"))
                        : schema.path("type").asString("any");
    }

    private static String table(List<String> headings, Stream<List<String>> rows) {
        String body = rows.map(ReferencePages::line).collect(Collectors.joining());
        return body.isEmpty() ? "" : line(headings) + "|---".repeat(headings.size()) + "|\n" + body + "\n";
    }

    private static String line(List<String> cells) {
        return cells.stream()
                .map(cell -> cell.replace("|", "\\|").replace("<", "\\<"))
                .collect(Collectors.joining(" | ", "| ", " |\n"));
    }
}
