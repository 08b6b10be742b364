package dev.versionx.release.decide;

import dev.versionx.ecosystem.SemVer;
import dev.versionx.plan.Bump;
import dev.versionx.text.Words;
import java.util.Arrays;
import java.util.Optional;

/** How far a package is asked to move. */
public enum Level {
    /** Its ranges follow, and its version stays. */
    NONE,
    PATCH,
    MINOR,
    MAJOR;

    public static Optional<Level> named(String word) {
        return Arrays.stream(values())
                .filter(level -> Words.id(level).equals(word))
                .findFirst();
    }

    /** The step from one version to a later one. From a prerelease it is the step that its numbers stand for. */
    public static Level between(SemVer from, SemVer to) {
        if (!from.major().equals(to.major())) {
            return MAJOR;
        } else if (!from.minor().equals(to.minor())) {
            return MINOR;
        } else if (!from.patch().equals(to.patch()) || to.patch().signum() > 0) {
            return PATCH;
        }
        return to.minor().signum() > 0 ? MINOR : MAJOR;
    }

    public Level max(Level other) {
        return compareTo(other) >= 0 ? this : other;
    }

    public Bump bump() {
        return this == MAJOR ? Bump.MAJOR : this == MINOR ? Bump.MINOR : Bump.PATCH;
    }
}
