package dev.versionx.plan;

/** The directory that a plan's paths are relative to, and whose lock and history it uses. */
public enum Root {
    WORKSPACE,
    /** The user's config directory. */
    CONFIG,
    /** The user's data directory: for installs that belong to no workspace. */
    DATA,
    HOME
}
