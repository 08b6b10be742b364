package dev.versionx.cli.call;

import dev.versionx.cli.console.GlobalFlags;
import dev.versionx.tools.command.CommandDefinition;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A command line that parsed. {@code arguments} holds the command's own parameters, by their keys. */
public record ParsedCommand(CommandDefinition command, ObjectNode arguments, GlobalFlags flags) {
    public String text(String key) {
        return arguments.path(key).asString("");
    }

    public List<String> texts(String key) {
        return arguments.path(key).valueStream().map(JsonNode::asString).toList();
    }

    public boolean isOn(String key) {
        return arguments.path(key).asBoolean(false);
    }
}
