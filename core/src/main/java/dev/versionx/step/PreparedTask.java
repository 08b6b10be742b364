package dev.versionx.step;

import dev.versionx.state.JournalNotes;

/** A task that has passed its checks. A resumed apply runs again the one that failed, so it must be safe to repeat. */
public interface PreparedTask {
    void run(JournalNotes notes);
}
