package dev.versionx.ecosystem.go;

import dev.versionx.ecosystem.SemVer;
import dev.versionx.ecosystem.Version;
import dev.versionx.plan.Bump;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A module's version in the one spelling that go writes: {@code v}, three numbers, and no build but {@code +incompatible}. */
record ModuleVersion(SemVer number) implements Version {
    private static final Pattern PSEUDO =
            Pattern.compile("v\\d+\\.(?:0\\.0-|\\d+\\.\\d+-(?:[^+]*\\.)?0\\.)(\\d{14})-[A-Za-z0-9]+(?:\\+.*)?");

    static Optional<ModuleVersion> parse(String text) {
        return Optional.of(text)
                .filter(prefixed -> prefixed.startsWith("v"))
                .flatMap(prefixed -> SemVer.parse(prefixed.substring(1)))
                .map(ModuleVersion::new)
                .filter(version -> version.number.build().isEmpty() || version.isIncompatible());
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
        return number.bumpTo(((ModuleVersion) other).number);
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
