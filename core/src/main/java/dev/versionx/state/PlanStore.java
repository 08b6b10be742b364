package dev.versionx.state;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.plan.Plan;
import dev.versionx.text.Digest;
import dev.versionx.text.UntrustedText;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The plans that this user made, imported or applied. An agent can apply only a plan that is stored here. */
public final class PlanStore {
    /** Where an imported plan is filed, since it was made for no workspace here. */
    private static final Path NOWHERE = Path.of("");

    private final Database database;
    private final Database local;
    private final Audit audit;

    /** {@code workspace} is absent for an imported plan, and {@code lastRun} for one that never ran. */
    public record Entry(
            String planId,
            String kind,
            String summary,
            Instant createdAt,
            Instant expiresAt,
            @Nullable String workspace,
            Run.@Nullable Status lastRun) {}

    PlanStore(Database database, Database local, Audit audit) {
        this.local = local;
        this.database = database;
        this.audit = audit;
    }

    public void planned(Plan plan, Path workspace) {
        database.transaction(() -> {
            keep(database, plan, workspace);
            audit.record("planned", workspace, plan.id(), plan.summary());
            if (forgotten().contains(workspace)) {
                local.execute("DELETE FROM forgotten WHERE workspace = ?", workspace);
            }
        });
    }

    public void imported(Plan plan, Path where) {
        database.transaction(() -> {
            keep(database, plan, NOWHERE);
            audit.record("imported", where, plan.id(), plan.summary());
        });
    }

    /** Stores a plan that a person brought, so that they can name it by its id. */
    public void keep(Plan plan, Path workspace) {
        database.transaction(() -> keep(database, plan, workspace));
    }

    public void signed(Plan plan, Path where) {
        database.transaction(() -> {
            keepInPlace(database, plan);
            audit.record("signed", where, plan.id(), plan.summary());
        });
    }

    /** Stores a plan under the workspace that it has. The directory in which one signs or approves says nothing of that. */
    static void keepInPlace(Database database, Plan plan) {
        keep(
                database,
                plan,
                workspacesOf(database, plan.id()).stream().findFirst().orElse(NOWHERE));
    }

    /** A stored plan gains the signatures of each copy that is kept. */
    static void keep(Database database, Plan plan, Path workspace) {
        database.execute(
                "INSERT INTO plans (id, workspace, kind, summary, created_at, expires_at, json) VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING",
                plan.id(),
                workspace,
                plan.kind(),
                UntrustedText.line(plan.summary(), 200),
                plan.createdAt(),
                plan.expiresAt(),
                plan.toTree().toString());
        if (!plan.signatures().isEmpty()) {
            Plan all = database
                    .query("SELECT json FROM plans WHERE id = ?", row -> Plan.fromJson(row.getString(1)), plan.id())
                    .stream()
                    .reduce(plan, (some, other) -> some.withSignatures(other.signatures()));
            database.execute(
                    "UPDATE plans SET json = ? WHERE id = ?", all.toTree().toString(), plan.id());
        }
    }

    public boolean holds(Plan plan) {
        return !database.query("SELECT 1 FROM plans WHERE id = ?", row -> true, plan.id())
                .isEmpty();
    }

    /** The plan whose id starts with these digits. */
    public Plan get(String prefix) {
        String digits = prefix.strip().toLowerCase(Locale.ROOT);
        List<String> found = digits.matches("[0-9a-f]{4,64}")
                ? database.query(
                        "SELECT min(json) FROM plans WHERE id >= ? AND id < ? GROUP BY id LIMIT 2",
                        row -> row.getString(1),
                        digits,
                        digits + "g")
                : List.of();
        if (found.isEmpty()) {
            throw new VersionxException(
                    ErrorCode.NOT_FOUND,
                    "No stored plan has the id " + UntrustedText.quote(prefix),
                    "Give at least 4 digits of an id from: versionx plan list");
        } else if (found.size() > 1) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT, "Several plans' ids start with " + digits, "Give more of the id.");
        }
        return Plan.fromJson(found.get(0));
    }

    /** Leaves a directory out of {@link #workspaces} until the next plan is made there. Its plans and runs stay. */
    public void forget(Path workspace) {
        local.transaction(() -> {
            local.execute("INSERT OR IGNORE INTO forgotten VALUES (?)", workspace);
            audit.record("forgotten", workspace, null, null);
        });
    }

    public List<Path> forgotten() {
        return local.query("SELECT workspace FROM forgotten", row -> Path.of(row.getString(1)));
    }

    /** Every directory of this machine that has had a plan and is not forgotten, oldest first. */
    public List<Path> workspaces() {
        return local.query(
                "SELECT workspace FROM plans WHERE workspace != '' AND workspace NOT IN (SELECT workspace FROM forgotten) GROUP BY workspace ORDER BY min(seq)",
                row -> Path.of(row.getString(1)));
    }

    /** Where the plan was made or applied, in that order. */
    public List<Path> workspacesOf(Plan plan) {
        return workspacesOf(plan.id());
    }

    public List<Path> workspacesOf(Digest plan) {
        return workspacesOf(database, plan);
    }

    private static List<Path> workspacesOf(Database database, Digest plan) {
        return database.query(
                "SELECT workspace FROM plans WHERE id = ? AND workspace != '' ORDER BY seq",
                row -> Path.of(row.getString(1)),
                plan);
    }

    /** Newest first: those of one workspace and the imported ones, or with no workspace all. */
    public List<Entry> list(@Nullable Path workspace, int limit) {
        return database.query(
                """
                SELECT id, kind, summary, created_at, expires_at, nullif(workspace, '') FROM plans
                WHERE seq IN (SELECT max(seq) FROM plans WHERE ? OR workspace IN (?, '') GROUP BY id)
                ORDER BY seq DESC LIMIT ?
                """,
                row -> new Entry(
                        row.getString(1),
                        row.getString(2),
                        row.getString(3),
                        Instant.parse(row.getString(4)),
                        Instant.parse(row.getString(5)),
                        row.getString(6),
                        lastRun(row.getString(1), row.getString(6))),
                workspace == null,
                Objects.requireNonNullElse(workspace, NOWHERE),
                limit);
    }

    private Run.@Nullable Status lastRun(String plan, @Nullable String workspace) {
        return local
                .query(
                        "SELECT status FROM runs WHERE plan_id = ? AND workspace = ? ORDER BY id DESC LIMIT 1",
                        row -> Run.Status.of(row.getString(1)),
                        plan,
                        workspace)
                .stream()
                .findFirst()
                .orElse(null);
    }
}
