package dev.versionx.config;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.versionx.plan.Bump;

/** How far an update may go. */
public enum Target {
    PATCH(Bump.PATCH),
    COMPATIBLE(Bump.MINOR),
    LATEST(Bump.MAJOR),
    /** The newest version of the next breaking line, and no further. */
    @JsonProperty("next-major")
    NEXT_MAJOR(Bump.MAJOR);

    private final Bump furthest;

    Target(Bump furthest) {
        this.furthest = furthest;
    }

    public boolean permits(Bump bump) {
        return bump.compareTo(furthest) <= 0;
    }
}
