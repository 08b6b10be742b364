package dev.versionx.task;

import dev.versionx.state.Notes;

/** A task that has passed its checks. A resumed apply runs again the one that failed, so it must be safe to repeat. */
public interface Work {
    void run(Notes notes);
}
