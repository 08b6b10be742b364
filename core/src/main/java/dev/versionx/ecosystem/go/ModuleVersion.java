package dev.versionx.ecosystem.go;

import dev.versionx.plan.Bump;
import dev.versionx.version.SemVer;
import dev.versionx.version.Version;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A module's version in the one spelling that go writes: {@code v}, three numbers, and no build but {@code +incompatible}.
 *
 * @param stableAtZero whether its module ships compatible releases as v0.N. That is no part of the version's identity.
 */
record ModuleVersion(SemVer number, boolean stableAtZero) implements Version {
    private static final Pattern PSEUDO =
            Pattern.compile("v\\d+\\.(?:0\\.0-|\\d+\\.\\d+-(?:[^+]*\\.)?0\\.)(\\d{14})-[A-Za-z0-9]+(?:\\+.*)?");

    static Optional<ModuleVersion> parse(String text) {
        return Optional.of(text)
                .filter(prefixed -> prefixed.startsWith("v"))
                .flatMap(prefixed -> SemVer.parse(prefixed.substring(1)))
                .map(number -> new ModuleVersion(number, false))
                .filter(version -> version.number.build().isEmpty() || version.isIncompatible());
    }

    /** This version, as one of that module. */
    ModuleVersion of(ModulePath module) {
        return new ModuleVersion(number, module.isStableAtZero());
    }

    /** A major above 1 from before the module had a go.mod, and so without a suffix in its path. */
    boolean isIncompatible() {
        return number.build().equals("incompatible");
    }

    /** The time of the commit that a pseudo-version stands for, as yyyymmddhhmmss in UTC. A tag has none. */
    Optional<String> commitTime() {
        Matcher pseudo = PSEUDO.matcher(toString());
        return pseudo.matches() ? Optional.of(pseudo.group(1)) : Optional.empty();
    }

    @Override
    public boolean isPrerelease() {
        return number.isPrerelease();
    }

    @Override
    public Bump bumpTo(Version other) {
        ModuleVersion to = (ModuleVersion) other;
        if (!number.major().equals(to.number.major())) {
            return Bump.MAJOR;
        } else if (number.minor().equals(to.number.minor())) {
            // As for go get -u=patch, that includes v0.0.N. Nothing is known of the step from a commit to a first tag.
            return commitTime().isPresent() && !stableAtZero && !to.stableAtZero
                    ? number.bumpTo(to.number)
                    : Bump.PATCH;
        }
        return stableAtZero || to.stableAtZero ? Bump.MINOR : number.bumpTo(to.number);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ModuleVersion version && number.equals(version.number);
    }

    @Override
    public int hashCode() {
        return number.hashCode();
    }

    @Override
    public int compareTo(Version other) {
        return number.compareTo(((ModuleVersion) other).number);
    }

    @Override
    public String toString() {
        return "v" + number;
    }
}
