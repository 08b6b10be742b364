package dev.versionx.state;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.host.Context;
import dev.versionx.text.Digest;
import dev.versionx.text.UntrustedText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The audit log: who did what, and when. Rows are never changed, and only {@link StorePruner} deletes any. */
public final class Audit {
    private final Context context;
    private final Database database;

    public record Event(
            Instant at,
            String event,
            @Nullable String planId,
            @JsonPropertyDescription("The system's user.") String actor,
            String transport,
            @Nullable String client,
            @Nullable String detail) {}

    /** Each part that is absent lets every event through. {@code planId} may be the start of an id. */
    public record Filter(
            @Nullable String event,
            @Nullable String planId,
            @Nullable String transport,
            @Nullable String client,
            @Nullable Instant since) {
        public static final Filter ALL = new Filter(null, null, null, null, null);
    }

    Audit(Context context, Database database) {
        this.context = context;
        this.database = database;
    }

    public void record(String event, Path workspace, @Nullable Digest plan, @Nullable String detail) {
        database.execute(
                "INSERT INTO audit (at, event, workspace, plan_id, actor, transport, client, detail) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                now(context),
                event,
                workspace,
                plan,
                actor(context),
                context.origin().transport(),
                client(context),
                detail == null ? null : UntrustedText.line(detail, 500));
    }

    /** Newest first. */
    public List<Event> of(Path workspace, Filter filter, int limit) {
        Map<String, @Nullable Object> conditions = new LinkedHashMap<>();
        conditions.put("workspace = ?", workspace);
        conditions.put("event = ?", filter.event());
        conditions.put("plan_id LIKE lower(?) || '%'", filter.planId());
        conditions.put("transport = ?", filter.transport());
        conditions.put("client = ?", filter.client());
        conditions.put("at >= ?", filter.since() == null ? null : filter.since().truncatedTo(ChronoUnit.SECONDS));
        conditions.values().removeIf(Objects::isNull);
        return database.query(
                "SELECT at, event, plan_id, actor, transport, client, detail FROM audit WHERE "
                        + String.join(" AND ", conditions.keySet()) + " ORDER BY id DESC LIMIT " + limit,
                row -> new Event(
                        Instant.parse(row.getString(1)),
                        row.getString(2),
                        row.getString(3),
                        row.getString(4),
                        row.getString(5),
                        row.getString(6),
                        row.getString(7)),
                conditions.values().toArray());
    }

    /** Each workspace that has an event, the latest first. */
    public List<Path> workspaces() {
        return database.query(
                "SELECT workspace FROM audit GROUP BY workspace ORDER BY max(id) DESC",
                row -> Path.of(row.getString(1)));
    }

    /** Who is asking. An editor may start a server with no USER, but the home directory still has an owner. */
    public static String actor(Context context) {
        return UntrustedText.line(
                context.variable("USER")
                        .or(() -> context.directories().home().flatMap(Audit::owner))
                        .orElse("unknown"),
                80);
    }

    private static Optional<String> owner(Path directory) {
        try {
            return Optional.of(Files.getOwner(directory).getName());
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    static Instant now(Context context) {
        return context.clock().instant().truncatedTo(ChronoUnit.SECONDS);
    }

    static @Nullable String client(Context context) {
        String client = context.origin().client();
        return client == null ? null : UntrustedText.line(client, 80);
    }
}
