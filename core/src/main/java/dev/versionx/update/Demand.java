package dev.versionx.update;

import dev.versionx.ecosystem.Constraint;
import dev.versionx.ecosystem.Version;
import dev.versionx.plan.HeldBack.Reason;
import dev.versionx.text.Untrusted;

/**
 * What one requirement's package, at some version, needs of another requirement in the workspace.
 *
 * @param lockstep whether it comes from the two being released together, and not from a range that was published
 */
record Demand(Candidate by, String byName, Version byVersion, Candidate on, Constraint constraint, boolean lockstep) {
    Reason reason() {
        return lockstep ? Reason.GROUP : Reason.RESOLVER;
    }

    /** For a sentence about the package that it is a demand on. */
    String asCap() {
        return lockstep
                ? "it is released together with " + source()
                : source() + " needs " + Untrusted.line(constraint.range(), 200);
    }

    /** For a sentence about the package that makes it. */
    String asNeed(Version kept) {
        return lockstep
                ? "it is released together with " + on.slot().name() + ", which stays at " + kept
                : source() + " needs " + on.slot().name() + " " + Untrusted.line(constraint.range(), 200)
                        + ", which stays at " + kept;
    }

    /** For a sentence about the package that makes it, and that had to move to another version. */
    String asOutgrown() {
        return source() + " needs " + on.slot().name() + " " + Untrusted.line(constraint.range(), 200);
    }

    private String source() {
        return Untrusted.line(byName + " " + byVersion, 300);
    }
}
