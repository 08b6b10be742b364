package dev.versionx.state;

import dev.versionx.host.Context;
import dev.versionx.plan.Plan;
import dev.versionx.text.Digest;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The runs of plans, each with the journal needed to roll it back. */
public final class RunStore {
    private final Context context;
    private final Database database;
    private final StateStore state;

    RunStore(Context context, Database database, StateStore state) {
        this.context = context;
        this.database = database;
        this.state = state;
    }

    /** Journals every change at once, before the first is made. */
    public Run begin(Plan plan, Path workspace, List<FileChange> changes) {
        database.transaction(() -> {
            state.plans().keep(plan, workspace);
            PlanStore.keep(database, plan, workspace);
            long run = database.query(
                            "INSERT INTO runs (workspace, plan_id, kind, summary, status, transport, client, started_at) VALUES (?, ?, ?, ?, ?, ?, ?, ?) RETURNING id",
                            row -> row.getLong(1),
                            workspace,
                            plan.id(),
                            plan.kind(),
                            UntrustedText.line(plan.summary(), 200),
                            Run.Status.RUNNING,
                            context.origin().transport(),
                            Audit.client(context),
                            Audit.now(context))
                    .get(0);
            changes.forEach(change -> database.execute(
                    "INSERT INTO journal VALUES (?, ?, ?, ?)",
                    run,
                    change.path(),
                    change.before().orElse(null),
                    change.after().orElse(null)));
        });
        return latest(workspace, plan.id()).orElseThrow();
    }

    /** Each run keeps its plan beside its journal, so that it can be rolled back whatever the shared store has. */
    public Plan planOf(Run run) {
        return database.query(
                        "SELECT json FROM plans WHERE id = ?", row -> Plan.fromJson(row.getString(1)), run.planId())
                .get(0);
    }

    public JournalNotes notes(Run run) {
        return new JournalNotes(database, run.id());
    }

    public void taskDone(Run run) {
        database.execute("UPDATE runs SET tasks_done = tasks_done + 1 WHERE id = ?", run.id());
    }

    public void setTasksDone(Run run, int count) {
        database.execute("UPDATE runs SET tasks_done = ? WHERE id = ?", count, run.id());
    }

    /** Marks a partial run as running again, so that a crash from here on is recovered. */
    public void resume(Run run, int tasksDone) {
        database.execute(
                "UPDATE runs SET status = ?, tasks_done = ?, error = NULL WHERE id = ?",
                Run.Status.RUNNING,
                tasksDone,
                run.id());
    }

    /** For a run whose checkout has been moved. */
    public void relocate(Run run, Path workspace) {
        database.execute("UPDATE runs SET workspace = ? WHERE id = ?", workspace, run.id());
    }

    public void end(Run run, Run.Status status, @Nullable String error) {
        database.transaction(() -> mark(run, status, error));
    }

    /** Ends a run as applied, and with it marks the runs that it undoes or redoes. */
    public void applied(Run run, Map<Run, Run.Status> others) {
        database.transaction(() -> {
            mark(run, Run.Status.APPLIED, null);
            state.approvals().spend(run.planId());
            others.forEach((other, status) -> mark(other, status, null));
        });
    }

    private void mark(Run run, Run.Status status, @Nullable String error) {
        database.execute(
                "UPDATE runs SET status = ?, error = ? WHERE id = ?",
                status,
                error == null ? null : UntrustedText.line(error, 500),
                run.id());
        state.audit()
                .record(
                        Wording.id(status),
                        Path.of(run.workspace()),
                        run.planId(),
                        error == null ? run.summary() : error);
    }

    public List<FileChange> journal(Run run) {
        return journal(database, run.id());
    }

    static List<FileChange> journal(Database database, long run) {
        // The driver gives null for an empty blob too.
        return database.query(
                "SELECT path, before, before IS NULL, after, after IS NULL FROM journal WHERE run = ? ORDER BY rowid",
                row -> new FileChange(row.getString(1), content(row, 2), content(row, 4)),
                run);
    }

    private static Optional<byte[]> content(ResultSet row, int column) throws SQLException {
        return row.getBoolean(column + 1)
                ? Optional.empty()
                : Optional.of(Objects.requireNonNullElse(row.getBytes(column), new byte[0]));
    }

    /** The plan's last run here that was not rolled back. */
    public Optional<Run> latest(Path workspace, Digest plan) {
        return select(
                        "workspace = ? AND plan_id = ? AND status != 'rolled_back' ORDER BY id DESC LIMIT 1",
                        workspace,
                        plan)
                .stream()
                .findFirst();
    }

    /** The last run here that changed files or plugins, or released, is still in effect, and is no undo itself. */
    public Optional<Run> lastInEffect(Path workspace) {
        return select(
                        "workspace = ? AND status IN ('applied', 'partial') AND kind != 'undo' AND (kind IN ('release', 'plugin', 'update', 'config') OR id IN (SELECT run FROM journal UNION SELECT run FROM notes WHERE key = 'undoable')) ORDER BY id DESC LIMIT 1",
                        workspace)
                .stream()
                .findFirst();
    }

    public Optional<Run> withId(long id) {
        return select("id = ?", id).stream().findFirst();
    }

    /** In any workspace, newest first. */
    public List<Run> running() {
        return select("status = 'running' ORDER BY id DESC");
    }

    /** Newest first. */
    public List<Run> of(Path workspace, int limit) {
        return select("workspace = ? ORDER BY id DESC LIMIT ?", workspace, limit);
    }

    private List<Run> select(String condition, Object... values) {
        return database.query(
                "SELECT id, workspace, plan_id, kind, summary, status, tasks_done, transport, client, started_at, error FROM runs WHERE "
                        + condition,
                row -> new Run(
                        row.getLong(1),
                        row.getString(2),
                        new Digest(row.getString(3)),
                        row.getString(4),
                        row.getString(5),
                        Run.Status.of(row.getString(6)),
                        row.getInt(7),
                        row.getString(8),
                        row.getString(9),
                        Instant.parse(row.getString(10)),
                        row.getString(11)),
                values);
    }
}
