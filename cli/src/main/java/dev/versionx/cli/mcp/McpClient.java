package dev.versionx.cli.mcp;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** An MCP client: where it keeps its servers, and under which key. */
public enum McpClient {
    CLAUDE_CODE("mcpServers", true, ".mcp.json"),
    CLAUDE_DESKTOP("mcpServers", false, null),
    CURSOR("mcpServers", true, ".cursor/mcp.json"),
    VSCODE("servers", true, ".vscode/mcp.json"),
    CODEX("mcp_servers", false, ".codex/config.toml"),
    GEMINI("mcpServers", false, ".gemini/settings.json"),
    ZED("context_servers", false, ".zed/settings.json");

    private static final String SERVER = "versionx";

    private final String key;
    private final boolean namesTransport;
    private final @Nullable String inProject;

    McpClient(String key, boolean namesTransport, @Nullable String inProject) {
        this.key = key;
        this.namesTransport = namesTransport;
        this.inProject = inProject;
    }

    public static List<String> ids() {
        return Arrays.stream(values()).map(McpClient::id).toList();
    }

    public static McpClient named(String id) {
        return Arrays.stream(values())
                .filter(client -> client.id().equalsIgnoreCase(id))
                .findFirst()
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.INVALID_ARGUMENT,
                        "There is no client " + UntrustedText.quote(id),
                        Wording.didYouMean(id, ids()).map(guess -> guess + " ").orElse("") + "The clients are "
                                + String.join(", ", ids()) + "."));
    }

    public String id() {
        return Wording.id(this).replace('_', '-');
    }

    /** The file that holds for all of the user's projects. */
    public Path userFile(Context context, boolean macOs) {
        Path home = context.directories()
                .home()
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.CONFIG_INVALID, "HOME is not set", "Set HOME, or use --project."));
        Path xdg = directory(context, "XDG_CONFIG_HOME", home.resolve(".config"));
        Path applications = macOs ? home.resolve("Library/Application Support") : xdg;
        return switch (this) {
            case CLAUDE_CODE -> directory(context, "CLAUDE_CONFIG_DIR", home).resolve(".claude.json");
            case CLAUDE_DESKTOP -> applications.resolve("Claude/claude_desktop_config.json");
            case CURSOR -> home.resolve(".cursor/mcp.json");
            case VSCODE -> applications.resolve("Code/User/mcp.json");
            case CODEX ->
                directory(context, "CODEX_HOME", home.resolve(".codex")).resolve("config.toml");
            case GEMINI -> home.resolve(".gemini/settings.json");
            case ZED -> (macOs ? home.resolve(".config") : xdg).resolve("zed/settings.json");
        };
    }

    public Path projectFile(Path directory) {
        if (inProject == null) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT, id() + " has no settings for one project", "Leave out --project.");
        }
        return directory.resolve(inProject);
    }

    /** The file with our server's command set. Its other keys, such as {@code env}, stay. */
    public TextFile configured(TextFile file, Path launcher, List<String> arguments) {
        ObjectNode server = Json.object();
        if (namesTransport) {
            server.put("type", "stdio");
        }
        arguments.forEach(server.put("command", launcher.toString()).putArray("args")::add);
        if (Stream.of("url", "httpUrl")
                .anyMatch(address -> ClientSettingsEdit.has(file, this == CODEX, List.of(key, SERVER, address)))) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    file.name() + " already has a versionx that is reached by its address",
                    "Nothing was changed. To start Versionx on stdio instead, remove that entry and install again.");
        }
        TextFile edited = file;
        for (Map.Entry<String, JsonNode> field : server.properties()) {
            List<String> path = List.of(key, SERVER, field.getKey());
            edited = this == CODEX
                    ? ClientSettingsEdit.toml(edited, path, field.getValue())
                    : ClientSettingsEdit.json(edited, path, field.getValue());
        }
        return edited;
    }

    private static Path directory(Context context, String variable, Path otherwise) {
        return context.variable(variable).map(context.directories()::resolve).orElse(otherwise);
    }
}
