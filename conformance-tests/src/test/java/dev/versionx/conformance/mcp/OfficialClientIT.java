package dev.versionx.conformance.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.testing.Checkout;
import dev.versionx.testing.Tools;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** The official TypeScript clients, which check every result against the protocol and the tool's output schema. */
class OfficialClientIT {
    @ParameterizedTest
    @CsvSource({
        "client, stdio, legacy, 2025-11-25",
        "client, stdio, auto, 2026-07-28",
        "client, http, legacy, 2025-11-25",
        "client, http, auto, 2026-07-28",
        "sdk, http, legacy, 2025-11-25"
    })
    void plansAppliesAndUndoesAnUpdate(
            String library, String transport, String negotiation, String version, @TempDir Path temporary) {
        Path modules = Tools.npm("@modelcontextprotocol/client@2.3.1", "@modelcontextprotocol/sdk@1.32.2");
        try (NpmProject project = new NpmProject(temporary);
                ServerProcess http = transport.equals("http")
                        ? ServerProcess.http(project.versionx, Map.of("VERSIONX_HTTP_TOKEN", "secret"))
                        : null) {
            Map<String, String> before = project.sandbox.files();
            ProcessBuilder node = project.versionx.program(
                    "node",
                    Checkout.top()
                            .resolve("conformance-tests/src/test/resources/mcp/update.mjs")
                            .toString(),
                    library,
                    negotiation,
                    http == null
                            ? Distribution.launcher().toString()
                            : http.url().toString());
            node.environment().putAll(Map.of("MODULES", modules.toString(), "VERSIONX_HTTP_TOKEN", "secret"));

            JsonNode seen = new Distribution.Running(node).finish().ok().json();

            assertThat(seen.path("version").asString()).isEqualTo(version);
            assertThat(seen.path("errors")).isEmpty();
            assertThat(seen.path("instructions").asString()).contains("apply");
            assertThat(seen.path("progress")).isNotEmpty();
            assertThat(seen.path("diffAfterPlan").asString()).isEmpty();
            assertThat(seen.at("/applied/status").asString()).isEqualTo("applied");
            assertThat(seen.path("diffAfterApply").asString())
                    .contains("\"left-pad\": \"^1.3.0\"", "node_modules/inner");
            assertThat(seen.at("/again/status").asString()).isEqualTo("already_applied");
            assertThat(seen.at("/refused/error/code").asString()).isEqualTo("not_found");
            assertThat(seen.path("resource")).isEqualTo(seen.at("/planned/plan"));
            assertThat(seen.path("history").findValuesAsString("client")).containsExactly("official", "official");
            assertThat(project.sandbox.files()).isEqualTo(before);
        }
    }
}
