package dev.versionx.sync;

/**
 * What a user asks of a sync.
 *
 * @param frozen fail where a tracked file would change
 * @param install false to write lockfiles only
 * @param scripts false to keep packages' install scripts from running
 * @param reinstall install even what seems to be in place
 */
public record SyncRequest(boolean frozen, boolean install, boolean scripts, boolean reinstall) {
    public static final SyncRequest DEFAULT = new SyncRequest(false, true, true, false);
}
