package dev.versionx.ecosystem.npm;

import dev.versionx.plan.Bump;
import dev.versionx.text.InputLimits;
import dev.versionx.version.Version;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A semantic version. Build metadata is kept for spelling, and takes no part in order or equality. */
record NpmVersion(long major, long minor, long patch, String prerelease, String build) implements Version {
    static final String IDENTIFIERS = "[0-9A-Za-z-]++(?:\\.[0-9A-Za-z-]++)*+";
    static final NpmVersion ZERO = of(0, 0, 0);

    private static final Pattern FORM = Pattern.compile(
            "(\\d{1,16})\\.(\\d{1,16})\\.(\\d{1,16})(?:-(" + IDENTIFIERS + "))?(?:\\+(" + IDENTIFIERS + "))?");

    static NpmVersion of(long major, long minor, long patch) {
        return new NpmVersion(major, minor, patch, "", "");
    }

    static Optional<NpmVersion> parse(String text) {
        Matcher form = FORM.matcher(text);
        return text.length() <= InputLimits.TERM.most() && form.matches()
                ? Optional.of(new NpmVersion(
                        Long.parseLong(form.group(1)),
                        Long.parseLong(form.group(2)),
                        Long.parseLong(form.group(3)),
                        Objects.requireNonNullElse(form.group(4), ""),
                        Objects.requireNonNullElse(form.group(5), "")))
                : Optional.empty();
    }

    NpmVersion withPrerelease(String identifiers) {
        return new NpmVersion(major, minor, patch, identifiers, "");
    }

    boolean hasNumbersOf(NpmVersion other) {
        return major == other.major && minor == other.minor && patch == other.patch;
    }

    @Override
    public boolean isPrerelease() {
        return !prerelease.isEmpty();
    }

    /** What a caret range would not allow is a major, so 0.1 to 0.2 and 0.0.1 to 0.0.2 are. */
    @Override
    public Bump bumpTo(Version version) {
        NpmVersion other = (NpmVersion) version;
        if (major != other.major || (major == 0 && (minor != other.minor || (minor == 0 && patch != other.patch)))) {
            return Bump.MAJOR;
        }
        return minor == other.minor ? Bump.PATCH : Bump.MINOR;
    }

    @Override
    public int compareTo(Version version) {
        NpmVersion other = (NpmVersion) version;
        if (!hasNumbersOf(other)) {
            return Arrays.compare(new long[] {major, minor, patch}, new long[] {other.major, other.minor, other.patch});
        } else if (!isPrerelease() || !other.isPrerelease()) {
            return Boolean.compare(other.isPrerelease(), isPrerelease());
        }
        return Arrays.compare(
                prerelease.split("\\.", -1), other.prerelease.split("\\.", -1), NpmVersion::compareIdentifiers);
    }

    private static int compareIdentifiers(String left, String right) {
        boolean leftNumeric = left.chars().allMatch(Character::isDigit);
        boolean rightNumeric = right.chars().allMatch(Character::isDigit);
        if (leftNumeric != rightNumeric) {
            return leftNumeric ? -1 : 1;
        }
        return leftNumeric && left.length() != right.length() ? left.length() - right.length() : left.compareTo(right);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof NpmVersion version && hasNumbersOf(version) && prerelease.equals(version.prerelease);
    }

    @Override
    public int hashCode() {
        return Objects.hash(major, minor, patch, prerelease);
    }

    @Override
    public String toString() {
        return major + "." + minor + "." + patch + (isPrerelease() ? "-" + prerelease : "")
                + (build.isEmpty() ? "" : "+" + build);
    }

    boolean isAtLeast(long wantedMajor, long wantedMinor) {
        return major > wantedMajor || (major == wantedMajor && minor >= wantedMinor);
    }
}
