package dev.versionx.state;

import java.util.Base64;
import java.util.List;
import java.util.Optional;

/** Key-value notes that a run's tasks write to the journal for later tasks and for recovery, such as a commit's id. */
public final class JournalNotes {
    private static final String ABSENT = "-";

    private final Database database;
    private final long run;

    JournalNotes(Database database, long run) {
        this.database = database;
        this.run = run;
    }

    public void put(String key, String value) {
        database.execute("INSERT OR REPLACE INTO notes VALUES (?, ?, ?)", run, key, value);
    }

    /** Makes several entries count together, or not at all. */
    public void putAll(Runnable puts) {
        database.transaction(puts);
    }

    /** The files that the run's edits change. */
    public List<FileChange> journal() {
        return RunStore.journal(database, run);
    }

    /** Lets an undo with no id choose this run, even though it edits no file. */
    public void markUndoable() {
        put("undoable", "");
    }

    /** For a task that writes a file itself. */
    public void keep(String key, FileChange change) {
        put(key, String.join(":", encode(change.before()), encode(change.after()), change.path()));
    }

    public Optional<FileChange> change(String key) {
        return get(key).map(value -> value.split(":", 3))
                .map(parts -> new FileChange(parts[2], decode(parts[0]), decode(parts[1])));
    }

    private static String encode(Optional<byte[]> content) {
        return content.map(Base64.getEncoder()::encodeToString).orElse(ABSENT);
    }

    private static Optional<byte[]> decode(String text) {
        return text.equals(ABSENT)
                ? Optional.empty()
                : Optional.of(Base64.getDecoder().decode(text));
    }

    public Optional<String> get(String key) {
        return database
                .query("SELECT value FROM notes WHERE run = ? AND key = ?", row -> row.getString(1), run, key)
                .stream()
                .findFirst();
    }
}
