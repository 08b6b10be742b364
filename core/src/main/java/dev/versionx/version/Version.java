package dev.versionx.version;

import dev.versionx.plan.Bump;

/** A version in one ecosystem's order. {@code toString} is the registry's spelling, and equal versions are {@code equals}. */
public interface Version extends Comparable<Version> {
    boolean isPrerelease();

    /** How far {@code other} is from this one. */
    Bump bumpTo(Version other);

    default boolean isAfter(Version other) {
        return compareTo(other) > 0;
    }
}
