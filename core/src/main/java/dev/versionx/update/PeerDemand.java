package dev.versionx.update;

import dev.versionx.plan.HeldBack.Reason;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.Version;
import dev.versionx.version.VersionConstraint;

/**
 * What one requirement's package, at some version, needs of another requirement in the workspace.
 *
 * @param lockstep whether it comes from the two being released together, and not from a range that was published
 */
record PeerDemand(
        UpdateCandidate by,
        String byName,
        Version byVersion,
        UpdateCandidate on,
        VersionConstraint constraint,
        boolean lockstep) {
    Reason reason() {
        return lockstep ? Reason.GROUP : Reason.RESOLVER;
    }

    /** For a sentence about the package that it is a demand on. */
    String asCap() {
        return lockstep
                ? "it is released together with " + source()
                : source() + " needs " + UntrustedText.line(constraint.range(), 200);
    }

    /** For a sentence about the package that makes it. */
    String asNeed(Version kept) {
        return lockstep
                ? "it is released together with " + on.slot().name() + ", which stays at " + kept
                : source() + " needs " + on.slot().name() + " " + UntrustedText.line(constraint.range(), 200)
                        + ", which stays at " + kept;
    }

    /** For a sentence about the package that makes it, and that had to move to another version. */
    String asOutgrown() {
        return source() + " needs " + on.slot().name() + " " + UntrustedText.line(constraint.range(), 200);
    }

    private String source() {
        return UntrustedText.line(byName + " " + byVersion, 300);
    }
}
