package dev.versionx.plan;

import org.jspecify.annotations.Nullable;

/** A package that a lockfile gains (no {@code from}), loses (no {@code to}) or moves. */
public record LockChange(
        String name,
        @Nullable String from,
        @Nullable String to,
        @Nullable Bump bump) {
    public LockChange reversed() {
        return new LockChange(name, to, from, bump);
    }
}
