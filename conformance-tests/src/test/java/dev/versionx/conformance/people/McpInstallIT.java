package dev.versionx.conformance.people;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.json.Json;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class McpInstallIT {
    @Test
    void theEntryStartsTheServerWithABarePathAndPrintingWritesNothing(@TempDir Path temporary) {
        Sandbox sandbox = new Sandbox(temporary);
        Distribution versionx = Distribution.warm(sandbox);
        Path file = sandbox.home().resolve(".cursor/mcp.json");

        String printed =
                versionx.run("mcp", "install", "cursor", "--print").ok().stdout();
        assertThat(file).doesNotExist();
        versionx.run("mcp", "install", "cursor").ok();
        assertThat(file).hasContent(printed);

        JsonNode server = Json.parse(printed).at("/mcpServers/versionx");
        ProcessBuilder client = versionx.program(
                "/bin/sh",
                "-c",
                "echo '{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"server/discover\"}' | \"$0\" \"$1\"",
                server.path("command").asString(),
                server.at("/args/0").asString());
        client.environment().put("PATH", "/usr/bin:/bin");
        assertThat(new Distribution.Running(client).finish().ok().stdout()).contains("\"result\"");
    }
}
