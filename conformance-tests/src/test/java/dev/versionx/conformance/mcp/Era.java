package dev.versionx.conformance.mcp;

/** The two families of protocol versions, each with the version that tests speak. */
public enum Era {
    CLASSIC("2025-11-25"),
    STATELESS("2026-07-28");

    private final String version;

    Era(String version) {
        this.version = version;
    }

    public String version() {
        return version;
    }
}
