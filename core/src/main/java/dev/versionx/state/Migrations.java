package dev.versionx.state;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import java.util.Arrays;
import java.util.List;

/** The schemas of state.db and of the shared store. A released migration never changes; a change is a new one at the end. */
final class Migrations {
    private static final String AUDIT_BY_PLAN = "CREATE INDEX audit_by_plan ON audit (plan_id)";
    private static final String FORGOTTEN = "CREATE TABLE forgotten (workspace TEXT PRIMARY KEY)";

    static final List<String> SQLITE = List.of("""
            CREATE TABLE plans (
              seq INTEGER PRIMARY KEY, id TEXT NOT NULL, workspace TEXT NOT NULL, kind TEXT NOT NULL, summary TEXT NOT NULL,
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
            CREATE TABLE sagas (
                seq INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, open INTEGER NOT NULL,
                updated_at TEXT NOT NULL, json TEXT NOT NULL);
            CREATE TABLE spent (label TEXT NOT NULL, commit_id TEXT NOT NULL, PRIMARY KEY (label, commit_id));
            CREATE TABLE trust (workspace TEXT NOT NULL, setting TEXT NOT NULL, PRIMARY KEY (workspace, setting));
            CREATE TABLE audit (
              id INTEGER PRIMARY KEY, at TEXT NOT NULL, event TEXT NOT NULL, workspace TEXT NOT NULL, plan_id TEXT,
              actor TEXT NOT NULL, transport TEXT NOT NULL, client TEXT, detail TEXT)
            """, AUDIT_BY_PLAN, FORGOTTEN);

    /** What machines share. The journals of single workspaces, installs and trust belong to one machine. */
    static final List<String> POSTGRES = List.of("""
            CREATE TABLE versionx_format (version INTEGER NOT NULL);
            CREATE TABLE plans (
              seq BIGSERIAL PRIMARY KEY, id TEXT COLLATE "C" NOT NULL, workspace TEXT NOT NULL, kind TEXT NOT NULL,
              summary TEXT NOT NULL, created_at TEXT NOT NULL, expires_at TEXT NOT NULL, json TEXT NOT NULL,
              UNIQUE (id, workspace));
            CREATE TABLE approvals (plan_id TEXT PRIMARY KEY, at TEXT NOT NULL, how TEXT NOT NULL);
            CREATE TABLE audit (
              id BIGSERIAL PRIMARY KEY, at TEXT COLLATE "C" NOT NULL, event TEXT NOT NULL, workspace TEXT NOT NULL,
              plan_id TEXT, actor TEXT NOT NULL, transport TEXT NOT NULL, client TEXT, detail TEXT);
            CREATE TABLE sagas (
                seq BIGSERIAL PRIMARY KEY, id TEXT COLLATE "C" NOT NULL UNIQUE, open INTEGER NOT NULL,
                updated_at TEXT NOT NULL, json TEXT NOT NULL);
            CREATE TABLE spent (label TEXT NOT NULL, commit_id TEXT NOT NULL, PRIMARY KEY (label, commit_id));
            CREATE INDEX audit_by_workspace ON audit (workspace)
            """, AUDIT_BY_PLAN);

    private Migrations() {}

    static void run(Database database, List<String> all) {
        if (version(database, all) != all.size()) {
            database.transaction(() -> {
                for (String migration : all.subList(version(database, all), all.size())) {
                    Arrays.stream(migration.split(";", -1)).forEach(database::execute);
                }
                database.setVersion(all.size());
            });
        }
    }

    private static int version(Database database, List<String> all) {
        int version = database.version();
        if (version > all.size()) {
            throw new VersionxException(
                    ErrorCode.IO,
                    database.name() + " has format " + version + ", and this release reads up to " + all.size(),
                    "Upgrade Versionx, or set "
                            + (database instanceof PostgresDatabase
                                    ? PostgresDatabase.VARIABLE + " to another database."
                                    : "VERSIONX_DATA_DIR to another directory."));
        }
        return version;
    }
}
