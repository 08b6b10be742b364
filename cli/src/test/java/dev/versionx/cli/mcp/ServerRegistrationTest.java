package dev.versionx.cli.mcp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.versionx.error.VersionxException;
import dev.versionx.json.Json;
import dev.versionx.json.JsonDocument;
import dev.versionx.testing.Sandbox;
import dev.versionx.text.TextFile;
import dev.versionx.toml.TomlNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class ServerRegistrationTest {
    private static final Path LAUNCHER = Path.of("/opt/my \"tools\"/bin/versionx");
    private Sandbox sandbox;

    @BeforeEach
    void home(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            codex  | mcp_servers.versionx.url = "http://127.0.0.1:1/mcp"
            vscode | {"servers": {"versionx": {"url": "http://127.0.0.1:1/mcp"}}}
            """)
    void anEntryWithAnAddressIsLeftAsItIs(String id, String text) {
        sandbox.write("settings", text);
        ServerRegistration entry = new ServerRegistration(
                McpClient.named(id), sandbox.root().resolve("settings"), LAUNCHER, List.of("mcp"));

        assertThatThrownBy(entry::write).hasMessageContaining("reached by its address");
        assertThat(sandbox.read("settings")).isEqualTo(text);
    }

    @ParameterizedTest
    @CsvSource({
        "claude-code, false, .claude.json, mcpServers",
        "claude-desktop, true, Library/Application Support/Claude/claude_desktop_config.json, mcpServers",
        "cursor, false, .cursor/mcp.json, mcpServers",
        "vscode, false, .config/Code/User/mcp.json, servers",
        "gemini, false, .gemini/settings.json, mcpServers",
        "zed, true, .config/zed/settings.json, context_servers"
    })
    void eachClientGetsItsOwnFileAndKey(String id, boolean macOs, String path, String key) {
        McpClient client = McpClient.named(id);
        sandbox.env().remove("XDG_CONFIG_HOME");

        new ServerRegistration(client, client.userFile(sandbox.context(), macOs), LAUNCHER, List.of("mcp")).write();

        JsonNode server =
                Json.parse(sandbox.read(sandbox.home() + "/" + path)).path(key).path("versionx");
        assertThat(server.path("command").asString()).isEqualTo(LAUNCHER.toString());
        assertThat(server.path("args")).hasToString("[\"mcp\"]");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "// Only a comment",
                "{}",
                "{ // mine\n}",
                "{\"a\": 1}",
                "{\n\t\"a\": 1 // one, two\n}\n",
                "\uFEFF{\r\n  \"a\": [1,], /* } */\r\n}\r\n",
                "{\"context_servers\": {\"other\": {\"command\": \"x\"}, // keep\n}}",
                "{\"context_servers\": {\"versionx\": {\"env\": {\"A\": \"b\"}}}}"
            })
    void settingsOnlyGainTextAndASecondRunChangesNothing(String before) {
        ServerRegistration zed = in(McpClient.ZED, before);

        assertThat(zed.write()).isTrue();

        String after = sandbox.read("settings");
        assertThat(after)
                .matches(before.chars()
                        .mapToObj(sign -> Pattern.quote(Character.toString(sign)))
                        .collect(Collectors.joining(".*?", "(?s).*?", ".*")));
        assertThat(JsonDocument.parseLeniently(TextFile.decode("settings", after.getBytes(StandardCharsets.UTF_8)))
                        .at("context_servers", "versionx", "command")
                        .string())
                .contains(LAUNCHER.toString());
        assertThat(zed.write()).isFalse();
    }

    @Test
    void anOldEntryGetsTheNewCommandAndKeepsTheRest() {
        String settings =
                "{\"context_servers\": {\"versionx\": {\"command\": %s, /* why */ \"args\": [ \"mcp\" ], \"env\": {}}}}";
        in(McpClient.ZED, settings.replace("%s", "\"old\"")).write();
        assertThat(sandbox.read("settings"))
                .isEqualTo(settings.replace("%s", "\"/opt/my \\\"tools\\\"/bin/versionx\""));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "# mine\nmodel = 'x'",
                "# mine\n[mcp_servers.other]\ncommand = 'x'\n",
                "mcp_servers = { other = { command = 'x' } } # mine\n",
                "[mcp_servers.versionx] # mine\ncommand = 'old'\nenv = { A = 'x' }\n[tui]\n"
            })
    void codexKeepsItsCommentsAndOtherServers(String before) {
        ServerRegistration codex = in(McpClient.CODEX, before);

        codex.write();

        TomlNode server = TomlNode.parse(TextFile.of("settings", sandbox.read("settings")))
                .at("mcp_servers", "versionx");
        assertThat(server.at("command").string()).contains(LAUNCHER.toString());
        assertThat(server.at("args").strings()).containsExactly("mcp");
        assertThat(sandbox.read("settings")).contains("# mine", "'x'");
        assertThat(codex.write()).isFalse();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"zed|{\"a\": ", "zed|[]", "zed|{\"context_servers\": 3}", "codex|[broken", "codex|mcp_servers = 3"
            })
    void aFileThatCannotBeReadIsNamedAndLeftAlone(String client, String before) {
        assertThatThrownBy(in(McpClient.named(client), before)::write)
                .isInstanceOf(VersionxException.class)
                .hasMessageContaining("settings:1");
        assertThat(sandbox.read("settings")).isEqualTo(before);
    }

    @Test
    void aLinkIntoTheUsersDotfilesStaysALinkAndTheModeStays() throws IOException {
        Path real = Files.setPosixFilePermissions(
                in(McpClient.ZED, "{}").file(), PosixFilePermissions.fromString("rw-r-----"));
        Path link = Files.createSymbolicLink(sandbox.root().resolve("link"), real);

        new ServerRegistration(McpClient.ZED, link, LAUNCHER, List.of("mcp")).write();

        assertThat(link).isSymbolicLink().content().contains("versionx");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(real)))
                .isEqualTo("rw-r-----");
    }

    private ServerRegistration in(McpClient client, String settings) {
        return new ServerRegistration(
                client, sandbox.write("settings", settings).root().resolve("settings"), LAUNCHER, List.of("mcp"));
    }
}
