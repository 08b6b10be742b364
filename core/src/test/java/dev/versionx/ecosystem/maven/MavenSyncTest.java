package dev.versionx.ecosystem.maven;

import static dev.versionx.ecosystem.maven.Poms.dependencies;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.versionx.SyncOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class MavenSyncTest extends MavenFixture {
    private static final String RECORD = "echo \"$@\" > \"$HOME/arguments\"\n";

    @BeforeEach
    void writePom() {
        pom(dependencies("g:a:1.0"));
    }

    private void mvn(String script) throws IOException {
        sandbox.write("../home/bin/mvn", "#!/bin/sh\n" + script);
        Files.setPosixFilePermissions(sandbox.home().resolve("bin/mvn"), PosixFilePermissions.fromString("rwx------"));
    }

    @Test
    void syncHasMavenFetchOnce() throws IOException {
        mvn(RECORD);

        core().sync(SyncOptions.apply());

        assertThat(sandbox.read("../home/arguments")).contains(MavenInstaller.PLUGIN + ":go-offline");
        assertThat(core().sync(SyncOptions.planOnly()).steps()).isEmpty();
    }

    @Test
    void withScriptsOffMavenIsNotRun() throws IOException {
        mvn(RECORD);

        core().sync(SyncOptions.apply().withoutScripts());

        assertThat(sandbox.home().resolve("arguments")).doesNotExist();
    }

    @Test
    void aFailureArrivesInMavensWords() throws IOException {
        mvn("echo '[ERROR] Could not find artifact g:a'; exit 1");

        assertThatThrownBy(() -> core().sync(SyncOptions.apply())).hasMessageContaining("Could not find artifact g:a");
    }

    @Test
    void aMissingMavenIsNamedAndAWrapperStandsInForIt() throws IOException {
        assertThatThrownBy(() -> core().sync(SyncOptions.apply())).hasMessageContaining("mvn is not on PATH");

        Files.createSymbolicLink(
                Files.createDirectories(sandbox.home().resolve("bin")).resolve("sh"), Path.of("/bin/sh"));
        sandbox.write("mvnw", RECORD);
        core().sync(SyncOptions.apply());

        assertThat(sandbox.read("../home/arguments")).contains(":go-offline");
    }
}
