package dev.versionx.state;

import dev.versionx.host.Context;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The user's state.db, for one request. It is opened, and if need be created, only when something asks it. */
public final class State implements AutoCloseable {
    private final Context context;
    private @Nullable Database database;

    public State(Context context) {
        this.context = context;
    }

    public PlanStore plans() {
        return new PlanStore(database(), audit());
    }

    public Runs runs() {
        return new Runs(context, database(), audit());
    }

    public Audit audit() {
        return new Audit(context, database());
    }

    public Approvals approvals() {
        return new Approvals(context, database(), audit());
    }

    public Installs installs() {
        return new Installs(database());
    }

    public TrustStore trust() {
        return new TrustStore(database(), audit());
    }

    /** Whether there is anything to ask. Reading need not create the file. */
    public boolean exists() {
        return Files.exists(file());
    }

    private Path file() {
        return context.directories().data().resolve("state.db");
    }

    private Database database() {
        if (database == null) {
            database = Database.open(context, file());
        }
        return database;
    }

    @Override
    public void close() {
        if (database != null) {
            database.close();
        }
    }
}
