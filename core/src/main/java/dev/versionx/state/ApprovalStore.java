package dev.versionx.state;

import dev.versionx.host.Context;
import dev.versionx.plan.Plan;
import dev.versionx.text.Digest;
import java.nio.file.Path;
import java.util.Optional;

/** The plans that a person has approved. An approval covers one plan id, until that plan is applied. */
public final class ApprovalStore {
    private final Context context;
    private final Database database;
    private final Audit audit;

    ApprovalStore(Context context, Database database, Audit audit) {
        this.context = context;
        this.database = database;
        this.audit = audit;
    }

    /** {@code how} says where the person was asked. */
    public void grant(Plan plan, Path workspace, String how) {
        database.transaction(() -> {
            PlanStore.keepInPlace(database, plan);
            database.execute(
                    "INSERT INTO approvals VALUES (?, ?, ?) ON CONFLICT (plan_id) DO UPDATE SET at = excluded.at, how = excluded.how",
                    plan.id(),
                    Audit.now(context),
                    how);
            audit.record("approved", workspace, plan.id(), how);
        });
    }

    public void spend(Digest plan) {
        database.execute("DELETE FROM approvals WHERE plan_id = ?", plan);
    }

    /** A refusal also revokes an earlier approval. */
    public void decline(Plan plan, Path workspace, String how) {
        database.transaction(() -> {
            spend(plan.id());
            audit.record("declined", workspace, plan.id(), how);
        });
    }

    /** Whether a person's last word on the plan was no. */
    public boolean isDeclined(Plan plan) {
        return database.query(
                        "SELECT event FROM audit WHERE plan_id = ? AND event IN ('approved', 'declined') ORDER BY id DESC LIMIT 1",
                        row -> row.getString(1),
                        plan.id())
                .contains("declined");
    }

    /** How the plan was approved, if it is. */
    public Optional<String> of(Plan plan) {
        return database
                .query("SELECT how FROM approvals WHERE plan_id = ?", row -> row.getString(1), plan.id())
                .stream()
                .findFirst();
    }
}
