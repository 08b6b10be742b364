package dev.versionx.conformance.shell;

import dev.versionx.conformance.Distribution;
import dev.versionx.host.PrivateFiles;
import dev.versionx.testing.Installs;
import dev.versionx.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A home with three installs. Each start of a JVM leaves a log, by which the tests count them. */
abstract class ShellCase {

    Sandbox sandbox;
    Distribution versionx;
    Path data;
    private Path logs;
    private int before;

    @BeforeEach
    void home(@TempDir Path temporary) throws IOException {
        logs = Files.createDirectory(temporary.resolve("jvms"));
        sandbox = new Sandbox(temporary);
        sandbox.env()
                .putAll(Map.of(
                        "JAVA_TOOL_OPTIONS",
                        "-XX:+UnlockDiagnosticVMOptions -XX:+LogVMOutput -XX:LogFile=" + logs + "/%p.log",
                        "VERSIONX_NO_DAEMON",
                        "1",
                        "TERM",
                        "dumb"));
        sandbox.env().merge("PATH", Distribution.launcher().getParent().toString(), (rest, ours) -> ours + ":" + rest);
        versionx = new Distribution(sandbox);
        data = Installs.data(sandbox);
        Installs.add(sandbox, "node", "20.1.0");
        Installs.add(sandbox, "node", "22.3.0");
        Installs.add(sandbox, "java", "temurin-21.0.1");
    }

    /** JUnit warns of each link that leads out of its directory. */
    @org.junit.jupiter.api.AfterEach
    void removeShims() throws IOException {
        if (Files.exists(data.resolve("shims"))) {
            PrivateFiles.deleteTree(data.resolve("shims"));
        }
    }

    /** How many the last script started. */
    int jvms() {
        return logs.toFile().list().length - before;
    }

    Distribution.Result bash(String script) {
        before += jvms();
        return new Distribution.Running(versionx.program("bash", "-c", script)).finish();
    }
}
