package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.Project;
import dev.versionx.files.FileSnapshot;
import dev.versionx.testing.Sandbox;
import dev.versionx.workspace.OpenProject;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A project on a machine that has no package manager. */
abstract class NpmCase {
    final NpmEcosystem ecosystem = new NpmEcosystem();
    Sandbox sandbox;

    @BeforeEach
    void createSandbox(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary);
        sandbox.env().put("PATH", sandbox.home().resolve("bin").toString());
    }

    /** Writes JSON that has {@code '} for its quotes. */
    void json(String path, String text) {
        sandbox.write(path, ClientContract.json(text));
    }

    void writeInHome(String name, String text) {
        sandbox.write(sandbox.home().resolve(name).toString(), text);
    }

    Project open() {
        return OpenProject.open(sandbox.root(), "package.json", Map.of())
                .orElseThrow()
                .project();
    }

    PackageManager client() {
        return PackageManagerDetector.at(new FileSnapshot(sandbox.root()), "package.json")
                .orElseThrow();
    }
}
