package dev.versionx.apply;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.error.ErrorCode;
import dev.versionx.host.PrivateFiles;
import dev.versionx.state.FileChange;
import dev.versionx.state.Run;
import dev.versionx.state.StateStore;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CrashRecoveryTest extends TwoManifests {
    /** Leaves what a process would that died after writing both files. */
    private void crash() {
        List<FileChange> changes = Stream.of("package.json", MEMBER)
                .map(path -> new FileChange(
                        path,
                        Optional.of(sandbox.read(path).getBytes(StandardCharsets.UTF_8)),
                        Optional.of("{}".getBytes(StandardCharsets.UTF_8))))
                .toList();
        try (StateStore state = new StateStore(sandbox.context())) {
            state.runs().begin(plan, sandbox.root(), changes);
        }
        sandbox.write("package.json", "{}").write(MEMBER, "{}").write(".package.json.versionx-tmp", "{");
    }

    @Test
    void theNextCommandAnywhereInTheWorkspaceRollsBack() {
        crash();
        Core.open(sandbox.context().withCwd(sandbox.root().resolve("packages/m")))
                .status();
        assertThat(sandbox.files()).isEqualTo(before);
        assertThat(core.apply(plan).status()).isEqualTo(Outcome.Status.APPLIED);
    }

    @Test
    void aFileThatTheUserHasEditedSinceIsLeftAndNamed() {
        crash();
        sandbox.write(MEMBER, "{\"name\": \"mine\"}");
        assertThat(core.history(1).get(0).error()).contains(MEMBER);
        assertThat(sandbox.read(MEMBER)).isEqualTo("{\"name\": \"mine\"}");
        assertThat(sandbox.files()).containsEntry("package.json", before.get("package.json"));
    }

    @Test
    void aRunWhoseLockIsHeldIsLeftAlone() {
        crash();
        WorkspaceLock lock = WorkspaceLock.acquire(sandbox.context(), sandbox.root());
        try (lock) {
            assertThat(core.history(1).get(0).status()).isEqualTo(Run.Status.RUNNING);
        }
    }

    @Test
    void aWriteThatFailsTakesBackTheEarlierOnes() throws IOException {
        sandbox.write("packages/m/.package.json.versionx-tmp/in-the-way", "");
        assertRefused(plan, ErrorCode.IO, MEMBER);
        PrivateFiles.deleteTree(sandbox.root().resolve("packages/m/.package.json.versionx-tmp"));
        assertThat(core.history(1).get(0).status()).isEqualTo(Run.Status.ROLLED_BACK);
    }

    @Test
    void aDatabaseFromALaterReleaseOrADamagedOneIsAClearError() throws SQLException, IOException {
        Path database = sandbox.context().directories().data().resolve("state.db");
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + database);
                Statement statement = connection.createStatement()) {
            statement.execute("PRAGMA user_version = 99");
        }
        assertRefused(plan, ErrorCode.IO, "has format 99");
        Files.writeString(database, "not a database, and long enough to have a header of one");
        assertRefused(plan, ErrorCode.IO, "state.db", "Move it away");
    }
}
