package dev.versionx.state;

import dev.versionx.host.Context;
import dev.versionx.text.Digest;
import dev.versionx.text.Untrusted;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Who did what, and when. Rows are only ever added. */
public final class Audit {
    private final Context context;
    private final Database database;

    public record Event(
            Instant at,
            String event,
            @Nullable String planId,
            String transport,
            @Nullable String client,
            @Nullable String detail) {}

    Audit(Context context, Database database) {
        this.context = context;
        this.database = database;
    }

    public void record(String event, Path workspace, @Nullable Digest plan, @Nullable String detail) {
        database.execute(
                "INSERT INTO audit (at, event, workspace, plan_id, transport, client, detail) VALUES (?, ?, ?, ?, ?, ?, ?)",
                now(context),
                event,
                workspace,
                plan,
                context.origin().transport(),
                client(context),
                detail == null ? null : Untrusted.line(detail, 500));
    }

    /** Newest first. */
    public List<Event> of(Path workspace, int limit) {
        return database.query(
                "SELECT at, event, plan_id, transport, client, detail FROM audit WHERE workspace = ? ORDER BY id DESC LIMIT ?",
                row -> new Event(
                        Instant.parse(row.getString(1)),
                        row.getString(2),
                        row.getString(3),
                        row.getString(4),
                        row.getString(5),
                        row.getString(6)),
                workspace,
                limit);
    }

    static Instant now(Context context) {
        return context.clock().instant().truncatedTo(ChronoUnit.SECONDS);
    }

    static @Nullable String client(Context context) {
        String client = context.origin().client();
        return client == null ? null : Untrusted.line(client, 80);
    }
}
