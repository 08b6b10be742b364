package dev.versionx.state;

import dev.versionx.text.Digest;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The digests of what a person has trusted in each workspace. */
public final class TrustStore {
    private final Database database;
    private final Audit audit;

    TrustStore(Database database, Audit audit) {
        this.database = database;
        this.audit = audit;
    }

    public Set<Digest> of(Path workspace) {
        return Set.copyOf(database.query(
                "SELECT setting FROM trust WHERE workspace = ?", row -> new Digest(row.getString(1)), workspace));
    }

    public void replace(Path workspace, Set<Digest> settings, @Nullable String detail) {
        database.transaction(() -> {
            database.execute("DELETE FROM trust WHERE workspace = ?", workspace);
            settings.forEach(setting -> database.execute("INSERT INTO trust VALUES (?, ?)", workspace, setting));
            audit.record(settings.isEmpty() ? "trust_revoked" : "trusted", workspace, null, detail);
        });
    }
}
