package dev.versionx.config;

import dev.versionx.plan.Bump;

/** How far an update may go. */
public enum Target {
    PATCH(Bump.PATCH),
    COMPATIBLE(Bump.MINOR),
    LATEST(Bump.MAJOR);

    private final Bump furthest;

    Target(Bump furthest) {
        this.furthest = furthest;
    }

    public boolean permits(Bump bump) {
        return bump.compareTo(furthest) <= 0;
    }
}
