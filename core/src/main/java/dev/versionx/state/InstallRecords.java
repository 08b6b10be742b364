package dev.versionx.state;

import dev.versionx.text.Digest;
import java.nio.file.Path;

/** What each project's dependencies were last installed from, so that a second sync has nothing to do. */
public final class InstallRecords {
    private final Database database;

    InstallRecords(Database database) {
        this.database = database;
    }

    /** An install with scripts serves for one without, but not the other way. */
    public boolean has(Path workspace, String manifest, Digest inputs, boolean scripts) {
        return !database.query(
                        "SELECT 1 FROM installs WHERE workspace = ? AND manifest = ? AND inputs = ? AND scripts >= ?",
                        row -> true,
                        workspace,
                        manifest,
                        inputs,
                        scripts)
                .isEmpty();
    }

    public void record(Path workspace, String manifest, Digest inputs, boolean scripts) {
        database.execute("INSERT OR REPLACE INTO installs VALUES (?, ?, ?, ?)", workspace, manifest, inputs, scripts);
    }

    public void forget(Path workspace, String manifest) {
        database.execute("DELETE FROM installs WHERE workspace = ? AND manifest = ?", workspace, manifest);
    }
}
