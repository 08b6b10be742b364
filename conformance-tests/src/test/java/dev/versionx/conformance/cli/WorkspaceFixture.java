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
        versionx = workspace.versionx;
    }

    @AfterEach
    void stopRegistry() {
        if (workspace != null) {
            workspace.close();
        }
    }
}
