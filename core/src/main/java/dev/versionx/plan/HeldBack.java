package dev.versionx.plan;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import org.jspecify.annotations.Nullable;

/** A newer version that an update does not take. */
public record HeldBack(
        String name,
        String ecosystem,
        String manifest,

        @JsonPropertyDescription("The version that it stays at, or goes to instead.") @Nullable
        String kept,

        @JsonPropertyDescription("The version that was not taken. Absent where none was looked for.") @Nullable
        String available,

        Reason reason,
        String detail) {

    public enum Reason {
        /** Further than {@code to} or the package's own limit allows. */
        MAJOR,
        MINOR,
        MIN_AGE,
        /** Deprecated, yanked or retracted. */
        DEPRECATED,
        /** Needs a newer runtime than the project promises to work on. */
        ENGINES,
        /** Above a bound that the project wrote. */
        RANGE,
        IGNORED,
        /** Another dependency that must move with it cannot. */
        GROUP,
        /** Another package caps it, or the package manager refuses it. */
        RESOLVER,
        /** The registry could not be asked. */
        LOOKUP,
        /** The project patches the version in use. */
        PATCHED
    }
}
