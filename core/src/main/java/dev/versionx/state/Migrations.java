package dev.versionx.state;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import java.util.Arrays;
import java.util.List;

/** The schema of state.db. A released migration never changes; a change is a new one at the end. */
final class Migrations {
    private static final List<String> ALL = List.of("""
            CREATE TABLE plans (
              id TEXT NOT NULL, workspace TEXT NOT NULL, kind TEXT NOT NULL, summary TEXT NOT NULL,
              created_at TEXT NOT NULL, expires_at TEXT NOT NULL, json TEXT NOT NULL, UNIQUE (id, workspace));
            CREATE TABLE runs (
              id INTEGER PRIMARY KEY, workspace TEXT NOT NULL, plan_id TEXT NOT NULL, kind TEXT NOT NULL,
              summary TEXT NOT NULL, status TEXT NOT NULL, tasks_done INTEGER NOT NULL DEFAULT 0,
              transport TEXT NOT NULL, client TEXT, started_at TEXT NOT NULL, error TEXT);
            CREATE INDEX runs_by_workspace ON runs (workspace);
            CREATE INDEX runs_by_status ON runs (status);
            CREATE TABLE journal (
              run INTEGER NOT NULL REFERENCES runs, path TEXT NOT NULL, before BLOB, after BLOB);
            CREATE INDEX journal_by_run ON journal (run);
            CREATE TABLE notes (
              run INTEGER NOT NULL REFERENCES runs, key TEXT NOT NULL, value TEXT NOT NULL, PRIMARY KEY (run, key));
            CREATE TABLE installs (
              workspace TEXT NOT NULL, manifest TEXT NOT NULL, inputs TEXT NOT NULL, scripts INTEGER NOT NULL,
              PRIMARY KEY (workspace, manifest));
            CREATE TABLE approvals (plan_id TEXT PRIMARY KEY, at TEXT NOT NULL, how TEXT NOT NULL);
            CREATE TABLE trust (workspace TEXT NOT NULL, setting TEXT NOT NULL, PRIMARY KEY (workspace, setting));
            CREATE TABLE audit (
              id INTEGER PRIMARY KEY, at TEXT NOT NULL, event TEXT NOT NULL, workspace TEXT NOT NULL, plan_id TEXT,
              actor TEXT NOT NULL, transport TEXT NOT NULL, client TEXT, detail TEXT)
            """);

    private Migrations() {}

    static void run(Database database) {
        if (version(database) != ALL.size()) {
            database.transaction(() -> {
                for (String migration : ALL.subList(version(database), ALL.size())) {
                    Arrays.stream(migration.split(";", -1)).forEach(database::execute);
                }
                database.execute("PRAGMA user_version = " + ALL.size());
            });
        }
    }

    private static int version(Database database) {
        int version =
                database.query("PRAGMA user_version", row -> row.getInt(1)).get(0);
        if (version > ALL.size()) {
            throw new VersionxException(
                    ErrorCode.IO,
                    database.file() + " has format " + version + ", and this release reads up to " + ALL.size(),
                    "Upgrade Versionx, or set VERSIONX_DATA_DIR to another directory.");
        }
        return version;
    }
}
