package dev.versionx.plan;

/** How far a version moves. */
public enum Bump {
    PATCH,
    MINOR,
    /** Breaking by the ecosystem's own rule, which under semver includes 0.1 to 0.2. */
    MAJOR
}
