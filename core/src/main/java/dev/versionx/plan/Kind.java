package dev.versionx.plan;

/** The operation that made a plan. */
public enum Kind {
    INIT,
    SYNC,
    UPDATE,
    INSTALL,
    UNINSTALL,
    USE,
    CONFIG,
    PLUGIN,
    WAIVER,
    CHANGESET,
    RELEASE,
    SAGA,
    UNDO
}
