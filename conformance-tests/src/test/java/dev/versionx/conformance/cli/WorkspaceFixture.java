package dev.versionx.conformance.cli;

import dev.versionx.conformance.Distribution;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test its own {@link NpmWorkspace}. */
abstract class WorkspaceFixture {
    NpmWorkspace workspace;
    Sandbox sandbox;
    Distribution versionx;

    @BeforeEach
    void createWorkspace(@TempDir Path temporary) {
        workspace = new NpmWorkspace(temporary);
        sandbox = workspace.sandbox;
        versionx = testsTheProcess() ? new Distribution(sandbox) : workspace.versionx;
    }

    /** Whether commands need a JVM of their own. */
    boolean testsTheProcess() {
        return false;
    }

    @AfterEach
    void stopRegistry() {
        if (workspace != null) {
            workspace.close();
        }
    }
}
