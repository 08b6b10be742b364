package dev.versionx.state;

import dev.versionx.host.Context;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Gives one request access to the user's state.db. With VERSIONX_STATE_URL, plans, approvals and the audit log are in
 * PostgreSQL instead. Each database is opened, and if necessary created, on first use.
 */
public final class StateStore implements AutoCloseable {
    private final Context context;
    private @Nullable Database database;
    private @Nullable Database remote;

    public StateStore(Context context) {
        this.context = context;
    }

    public PlanStore plans() {
        return new PlanStore(shared(), database(), audit());
    }

    public RunStore runs() {
        return new RunStore(context, database(), this);
    }

    public Audit audit() {
        return new Audit(context, shared());
    }

    public ApprovalStore approvals() {
        return new ApprovalStore(context, shared(), audit());
    }

    public SagaStore sagas() {
        return new SagaStore(context, shared());
    }

    public InstallRecords installs() {
        return new InstallRecords(database());
    }

    public TrustStore trust() {
        return new TrustStore(database(), audit());
    }

    /** Deletes old plans, runs and caches, at most once a day. */
    public void prune() {
        StorePruner.ifDue(context, database());
    }

    /** Whether there is anything to ask. Reading need not create the file. */
    public boolean exists() {
        return Files.exists(file());
    }

    private Path file() {
        return context.directories().data().resolve("state.db");
    }

    Database shared() {
        Optional<String> url = context.variable(PostgresDatabase.VARIABLE);
        if (url.isPresent() && remote == null) {
            remote = PostgresDatabase.open(context, url.get());
        }
        return remote != null ? remote : database();
    }

    private Database database() {
        if (database == null) {
            database = SqliteDatabase.open(context, file());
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
