package dev.versionx.cli.shell;

import dev.versionx.cli.console.Console;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.tools.Dispatcher;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Installs what {@code exec} or {@code shell} is about to use. */
final class MissingRuntimes {
    private MissingRuntimes() {}

    /** With no tools, all that are pinned. */
    static void install(Context context, List<String> tools, Console console) {
        ObjectNode arguments = Json.object();
        tools.forEach(arguments.putArray("tools")::add);
        try (Dispatcher dispatcher = Dispatcher.forUser()) {
            JsonNode installed = dispatcher
                    .call("install_missing", arguments, context)
                    .orThrow()
                    .content();
            installed.path("notes").forEach(note -> console.warn(note.asString()));
        }
    }
}
