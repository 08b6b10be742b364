package dev.versionx.config;

/** What an update does to a requirement's text. */
public enum RangeStrategy {
    /** Raises its floor to the new version. */
    BUMP,
    /** Leaves it while it allows the new version, and otherwise raises it. */
    KEEP,
    /** Leaves it while it allows the new version, and otherwise extends it to allow that too. */
    WIDEN,
    /** Asks for exactly the new version. */
    PIN
}
