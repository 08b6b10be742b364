package dev.versionx.state;

import java.util.Optional;

/** What one run's tasks write in the journal for later tasks and for recovery, such as a commit's id. */
public final class Notes {
    private final Database database;
    private final long run;

    Notes(Database database, long run) {
        this.database = database;
        this.run = run;
    }

    public void put(String key, String value) {
        database.execute("INSERT OR REPLACE INTO notes VALUES (?, ?, ?)", run, key, value);
    }

    /** Makes a run that edits no file one that an undo with no id takes back. */
    public void markUndoable() {
        put("undoable", "");
    }

    public Optional<String> get(String key) {
        return database
                .query("SELECT value FROM notes WHERE run = ? AND key = ?", row -> row.getString(1), run, key)
                .stream()
                .findFirst();
    }
}
