package dev.versionx.ecosystem.maven;

import static dev.versionx.ecosystem.maven.Poms.dependencies;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.versionx.SyncOptions;
import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class MavenSyncTest extends MavenFixture {
    private static final String RECORD = "echo \"$@\" > \"$HOME/arguments\"\n";

    @BeforeEach
    void writePom() {
        pom(dependencies("g:a:1.0"));
    }

    @Test
    void syncHasMavenFetchOnce() throws IOException {
        program("mvn", RECORD);

        core().sync(SyncOptions.apply());

        assertThat(sandbox.read("../home/arguments")).contains(MavenInstaller.PLUGIN + ":go-offline");
        assertThat(core().sync(SyncOptions.planOnly()).steps()).isEmpty();
    }

    @Test
    void withScriptsOffMavenIsNotRun() throws IOException {
        program("mvn", RECORD);

        core().sync(SyncOptions.apply().withoutScripts());

        assertThat(sandbox.home().resolve("arguments")).doesNotExist();
    }

    @Test
    void aFailureArrivesInMavensWords() throws IOException {
        program("mvn", "echo '[ERROR] Could not find artifact g:a'; exit 1");

        assertThatThrownBy(() -> core().sync(SyncOptions.apply())).hasMessageContaining("Could not find artifact g:a");
    }

    @Test
    void aMissingMavenIsNamedAndAWrapperStandsInForIt() throws IOException {
        assertThatThrownBy(() -> core().sync(SyncOptions.apply())).hasMessageContaining("mvn is not on PATH");

        program("sh", "exec /bin/sh \"$@\"");
        sandbox.write("mvnw", RECORD);
        core().sync(SyncOptions.apply());

        assertThat(sandbox.read("../home/arguments")).contains(":go-offline");
    }
}
