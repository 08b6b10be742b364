package dev.versionx.state;

import dev.versionx.host.Context;
import dev.versionx.text.Digest;
import dev.versionx.text.UntrustedText;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;

/** The journals of releases across repositories. They are in the shared store, so any runner can finish one. */
public final class SagaStore {
    private final Context context;
    private final Database database;

    SagaStore(Context context, Database database) {
        this.context = context;
        this.database = database;
    }

    /** {@code id} is that of the saga's plan. */
    public void write(Digest id, boolean open, String json) {
        database.execute(
                "INSERT INTO sagas (id, open, updated_at, json) VALUES (?, ?, ?, ?) ON CONFLICT (id) DO UPDATE SET open = excluded.open, updated_at = excluded.updated_at, json = excluded.json",
                id,
                open ? 1 : 0,
                Audit.now(context),
                json);
    }

    /** The JSON of those whose ids start with these digits: the unfinished first, and then the newest. */
    public List<String> find(String digits, int limit) {
        return digits.matches("[0-9a-f]{0,64}")
                ? select("id >= ? AND id < ? ORDER BY open DESC, seq DESC LIMIT ?", digits, digits + "g", limit)
                : List.of();
    }

    public List<String> open() {
        return select("open = 1");
    }

    private List<String> select(String condition, Object... values) {
        return database.query("SELECT json FROM sagas WHERE " + condition, row -> row.getString(1), values);
    }

    /** Notes that {@code NAME@VERSION} was once pushed, with this commit. */
    public void spend(String release, String commit) {
        database.execute("INSERT INTO spent VALUES (?, ?) ON CONFLICT DO NOTHING", release, commit);
    }

    /** The commits with which it was pushed. A history that has none of them is another repository's. */
    public List<String> spentBy(String release) {
        return database.query("SELECT commit_id FROM spent WHERE label = ?", row -> row.getString(1), release);
    }

    /** Whether {@link #lock} reaches other machines. */
    public boolean isShared() {
        return database instanceof PostgresDatabase;
    }

    /** Whether another connection has the advisory lock on this key. The lock that asks ends with its statement. */
    public boolean isLocked(String key) {
        return !database.query(
                        "SELECT pg_try_advisory_xact_lock_shared(hashtextextended(?, 0))",
                        row -> row.getBoolean(1),
                        key)
                .get(0);
    }

    /** Waits for PostgreSQL's advisory lock on each key. They end with the connection, and so with a runner that dies. */
    public void lock(Collection<String> keys) {
        // One order for all runners rules out a deadlock.
        for (String key : new TreeSet<>(keys)) {
            for (int attempt = 0;
                    !database.query(
                                    "SELECT pg_try_advisory_lock(hashtextextended(?, 0))",
                                    row -> row.getBoolean(1),
                                    key)
                            .get(0);
                    attempt++) {
                if (attempt % 100 == 0) {
                    context.progress()
                            .report("Waiting for another runner that works on " + UntrustedText.line(key, 200));
                }
                context.cancellation().sleep(Duration.ofMillis(100));
            }
        }
    }
}
