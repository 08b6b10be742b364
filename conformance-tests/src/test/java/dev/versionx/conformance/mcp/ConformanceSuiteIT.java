package dev.versionx.conformance.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.testing.Checkout;
import dev.versionx.testing.Sandbox;
import dev.versionx.testing.Tools;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class ConformanceSuiteIT {
    /** The suite also fails if a scenario on the list passes, so the list cannot go stale. */
    @Test
    @EnabledOnOs(
            value = OS.LINUX,
            architectures = "amd64",
            disabledReason = "The suite is too new for Node 20, so it runs on a fetched Bun")
    void everyScenarioPassesThatNeedsNoFixtureOfTheSuites(@TempDir Path temporary) {
        Path modules = Tools.npm("@modelcontextprotocol/conformance@0.1.16", "@oven/bun-linux-x64@1.5.0")
                .resolve("node_modules");
        Distribution versionx = new Distribution(new Sandbox(temporary));
        try (ServerProcess server = ServerProcess.http(versionx, Map.of(), "--no-auth")) {
            Distribution.Result result = new Distribution.Running(versionx.program(
                            modules.resolve("@oven/bun-linux-x64/bin/bun").toString(),
                            modules.resolve(".bin/conformance").toString(),
                            "server",
                            "--url",
                            server.url().toString(),
                            "--suite",
                            "all",
                            "--expected-failures",
                            Checkout.top()
                                    .resolve("conformance-tests/src/test/resources/mcp/expected-failures.yml")
                                    .toString()))
                    .finish()
                    .ok();

            assertThat(result.stdout()).contains("✓ server-initialize", "✓ tools-list", "✓ dns-rebinding-protection");
        }
    }
}
