package dev.versionx.conformance.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.conformance.mcp.McpClient;
import dev.versionx.testing.Archive;
import dev.versionx.testing.Mirror;
import dev.versionx.testing.Sandbox;
import dev.versionx.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The vendors' real programs, and this machine's Node, laid out on loopback as the vendors do. */
class RealRuntimesIT {
    private static final String BUN = "1.5.0";
    private static final String UV = "0.13.15";

    @Test
    void nodeBunAndUvInstallThroughAnAgentsPlanAndRunThroughExec(@TempDir Path temporary) throws IOException {
        Sandbox box = new Sandbox(temporary);
        Distribution versionx = Distribution.warm(box);
        String nodeVersion = box.run("node", "-p", "process.versions.node").strip();
        try (Mirror mirror = new Mirror(box)) {
            byte[] node = Files.readAllBytes(
                    Path.of(box.run("node", "-p", "process.execPath").strip()));
            mirror.node(
                    nodeVersion,
                    "Jod",
                    new Archive()
                            .file("node-v" + nodeVersion + "-linux-x64/bin/node", node)
                            .tarGz());
            byte[] bun = Files.readAllBytes(
                    Tools.npm("@oven/bun-linux-x64@" + BUN).resolve("node_modules/@oven/bun-linux-x64/bin/bun"));
            mirror.serve(
                    "/bun/bun-v" + BUN + "/SHASUMS256.txt",
                    mirror.serve(
                                    "/bun/bun-v" + BUN + "/bun-linux-x64.zip",
                                    new Archive().file("bun-linux-x64/bun", bun).zip())
                            + "  bun-linux-x64.zip\n");
            String uv = "/uv/" + UV + "/uv-x86_64-unknown-linux-gnu.tar.gz";
            mirror.serve(
                    uv + ".sha256",
                    mirror.serve(
                                    uv,
                                    new Archive()
                                            .file(
                                                    "uv-x86_64-unknown-linux-gnu/uv",
                                                    Files.readAllBytes(Tools.pypi("uv==" + UV)
                                                            .resolve("bin/uv")))
                                            .tarGz())
                            + " *uv-x86_64-unknown-linux-gnu.tar.gz\n");
            box.write(".tool-versions", "nodejs lts/jod\nbun " + BUN + "\n");
            try (McpClient agent = McpClient.stdio(versionx)) {
                agent.apply(agent.call("install_plan")).ok();
                agent.apply(agent.call("use_plan", Map.of("tools", List.of("uv@" + UV))))
                        .ok();
                assertThat(agent.call("runtimes").ok().path("runtimes").findValuesAsString("version"))
                        .containsExactly(BUN, nodeVersion, UV);
            }
        }
        assertThat(versionx.run(
                                "exec",
                                "-c",
                                "node -p process.version && bun -e 'console.log(Bun.version)' && uv --version")
                        .ok()
                        .stdout())
                .startsWith("v" + nodeVersion + "\n" + BUN + "\nuv " + UV);
    }
}
