package dev.versionx.release.decide;

import dev.versionx.plan.Bump;
import dev.versionx.text.Wording;
import dev.versionx.version.SemVer;
import java.util.Arrays;
import java.util.Optional;

/** The size of a version bump. */
public enum BumpLevel {
    /** Its ranges follow, and its version stays. */
    NONE,
    PATCH,
    MINOR,
    MAJOR;

    public static Optional<BumpLevel> named(String word) {
        return Arrays.stream(values())
                .filter(level -> Wording.id(level).equals(word))
                .findFirst();
    }

    /** The step from one version to a later one. From a prerelease it is the step that its numbers stand for. */
    public static BumpLevel between(SemVer from, SemVer to) {
        if (!from.major().equals(to.major())) {
            return MAJOR;
        } else if (!from.minor().equals(to.minor())) {
            return MINOR;
        } else if (!from.patch().equals(to.patch()) || to.patch().signum() > 0) {
            return PATCH;
        }
        return to.minor().signum() > 0 ? MINOR : MAJOR;
    }

    public BumpLevel max(BumpLevel other) {
        return compareTo(other) >= 0 ? this : other;
    }

    public Bump bump() {
        return this == MAJOR ? Bump.MAJOR : this == MINOR ? Bump.MINOR : Bump.PATCH;
    }
}
