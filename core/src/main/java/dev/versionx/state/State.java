package dev.versionx.state;

import dev.versionx.host.Context;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The user's state.db, for one request. With VERSIONX_STATE_URL, plans, approvals and the audit log are in PostgreSQL
 * instead. Each is opened, and if need be created, only when something asks it.
 */
public final class State implements AutoCloseable {
    private final Context context;
    private @Nullable Database database;
    private @Nullable Database remote;

    public State(Context context) {
        this.context = context;
    }

    public PlanStore plans() {
        return new PlanStore(shared(), database(), audit());
    }

    public Runs runs() {
        return new Runs(context, database(), this);
    }

    public Audit audit() {
        return new Audit(context, shared());
    }

    public Approvals approvals() {
        return new Approvals(context, shared(), audit());
    }

    public Sagas sagas() {
        return new Sagas(context, shared());
    }

    public Installs installs() {
        return new Installs(database());
    }

    public TrustStore trust() {
        return new TrustStore(database(), audit());
    }

    /** Deletes old plans, runs and caches, at most once a day. */
    public void prune() {
        Pruning.ifDue(context, database());
    }

    /** Whether there is anything to ask. Reading need not create the file. */
    public boolean exists() {
        return Files.exists(file());
    }

    private Path file() {
        return context.directories().data().resolve("state.db");
    }

    Database shared() {
        Optional<String> url = context.variable(Postgres.VARIABLE);
        if (url.isPresent() && remote == null) {
            remote = Postgres.open(context, url.get());
        }
        return remote != null ? remote : database();
    }

    private Database database() {
        if (database == null) {
            database = Sqlite.open(context, file());
        }
        return database;
    }

    @Override
    public void close() {
        try {
            if (remote != null) {
                remote.close();
            }
        } finally {
            if (database != null) {
                database.close();
            }
        }
    }
}
