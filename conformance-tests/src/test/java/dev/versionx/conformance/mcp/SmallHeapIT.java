package dev.versionx.conformance.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SmallHeapIT {
    @Test
    void aServerWithASmallHeapRefusesRequestsPastEachLimitAndGoesOn(@TempDir Path temporary) {
        Sandbox sandbox = new Sandbox(temporary);
        sandbox.env().put("VERSIONX_JAVA_OPTS", "-Xmx256m");
        sandbox.write(
                "requests",
                String.join(
                        "\n",
                        "x".repeat(17 << 20),
                        "[".repeat(1 << 20),
                        "[" + "{},".repeat(5 << 20) + "{}]",
                        "{\"jsonrpc\": \"2.0\", \"id\": 7, \"method\": \"ping\"}\n"));

        List<String> answers = new Distribution(sandbox)
                .shell("versionx mcp <requests")
                .ok()
                .stdout()
                .lines()
                .toList();

        assertThat(answers)
                .satisfiesExactly(
                        answer -> assertThat(answer).contains("too_large", "16 MiB"),
                        answer -> assertThat(answer).contains("too_large", "100 levels"),
                        answer -> assertThat(answer).contains("too_large", "2,000,000 tokens"),
                        answer -> assertThat(answer).contains("\"id\":7"));
    }
}
