package dev.versionx.version;

import dev.versionx.plan.Bump;
import dev.versionx.text.InputLimits;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A version by Semantic Versioning 2.0.0, with numbers of any size. Build metadata is kept, and counts for nothing. */
public record SemVer(BigInteger major, BigInteger minor, BigInteger patch, String prerelease, String build)
        implements Version {
    public static final SemVer ZERO = of(0, 0, 0);

    static final String IDENTIFIERS = "[0-9A-Za-z-]++(?:\\.[0-9A-Za-z-]++)*+";
    private static final Pattern LOOSE_FORM = Pattern.compile(
            "(\\d{1,16})\\.(\\d{1,16})\\.(\\d{1,16})(?:-(" + IDENTIFIERS + "))?(?:\\+(" + IDENTIFIERS + "))?");
    private static final String NUMBER = "(0|[1-9]\\d*)";
    private static final Pattern FORM = Pattern.compile(
            NUMBER + "\\." + NUMBER + "\\." + NUMBER + "(?:-([0-9A-Za-z.-]+))?(?:\\+([0-9A-Za-z.-]+))?");
    private static final Comparator<SemVer> NUMBERS =
            Comparator.comparing(SemVer::major).thenComparing(SemVer::minor).thenComparing(SemVer::patch);

    /** Strict: three numbers, no prefix and no leading zeros. */
    public static Optional<SemVer> parse(String text) {
        Matcher form = FORM.matcher(text);
        if (text.length() > InputLimits.TERM.most() || !form.matches()) {
            return Optional.empty();
        }
        String prerelease = Objects.requireNonNullElse(form.group(4), "");
        String build = Objects.requireNonNullElse(form.group(5), "");
        if (identifiers(build).contains("")
                || identifiers(prerelease).stream().anyMatch(part -> part.isEmpty() || part.matches("0\\d+"))) {
            return Optional.empty();
        }
        return Optional.of(new SemVer(
                new BigInteger(form.group(1)),
                new BigInteger(form.group(2)),
                new BigInteger(form.group(3)),
                prerelease,
                build));
    }

    /** As npm reads one: leading zeros are allowed, and a number has at most 16 digits. */
    public static Optional<SemVer> parseLoose(String text) {
        Matcher form = LOOSE_FORM.matcher(text);
        return text.length() <= InputLimits.TERM.most() && form.matches()
                ? Optional.of(new SemVer(
                        BigInteger.valueOf(Long.parseLong(form.group(1))),
                        BigInteger.valueOf(Long.parseLong(form.group(2))),
                        BigInteger.valueOf(Long.parseLong(form.group(3))),
                        Objects.requireNonNullElse(form.group(4), ""),
                        Objects.requireNonNullElse(form.group(5), "")))
                : Optional.empty();
    }

    public static SemVer of(long major, long minor, long patch) {
        return new SemVer(BigInteger.valueOf(major), BigInteger.valueOf(minor), BigInteger.valueOf(patch), "", "");
    }

    /** A release from runs of digits, of which the later ones may be left out. */
    public static SemVer ofNumbers(String major, @Nullable String minor, @Nullable String patch) {
        return new SemVer(
                new BigInteger(major),
                new BigInteger(Objects.requireNonNullElse(minor, "0")),
                new BigInteger(Objects.requireNonNullElse(patch, "0")),
                "",
                "");
    }

    /** Without its build metadata, too. */
    public SemVer withPrerelease(String identifiers) {
        return new SemVer(major, minor, patch, identifiers, "");
    }

    boolean hasNumbersOf(SemVer other) {
        return NUMBERS.compare(this, other) == 0;
    }

    /** A prerelease counts as its release. */
    public boolean isAtLeast(long wantedMajor, long wantedMinor) {
        return NUMBERS.compare(this, of(wantedMajor, wantedMinor, 0)) >= 0;
    }

    /** Major, minor and patch. */
    public List<BigInteger> numbers() {
        return List.of(major, minor, patch);
    }

    @Override
    public boolean isPrerelease() {
        return !prerelease.isEmpty();
    }

    /** A change in the leftmost number that is not zero is breaking. */
    @Override
    public Bump bumpTo(Version other) {
        SemVer to = (SemVer) other;
        if (!major.equals(to.major)) {
            return Bump.MAJOR;
        } else if (!minor.equals(to.minor)) {
            return major.signum() == 0 ? Bump.MAJOR : Bump.MINOR;
        }
        return major.signum() == 0 && minor.signum() == 0 && !patch.equals(to.patch) ? Bump.MAJOR : Bump.PATCH;
    }

    @Override
    public int compareTo(Version version) {
        SemVer other = (SemVer) version;
        int order = NUMBERS.compare(this, other);
        if (order != 0) {
            return order;
        } else if (!isPrerelease() || !other.isPrerelease()) {
            return Boolean.compare(other.isPrerelease(), isPrerelease());
        }
        return Arrays.compare(
                prerelease.split("\\.", -1), other.prerelease.split("\\.", -1), SemVer::compareIdentifiers);
    }

    private static int compareIdentifiers(String a, String b) {
        boolean aIsNumber = a.chars().allMatch(Character::isDigit);
        boolean bIsNumber = b.chars().allMatch(Character::isDigit);
        if (aIsNumber != bIsNumber) {
            return aIsNumber ? -1 : 1;
        }
        return aIsNumber && a.length() != b.length() ? Integer.compare(a.length(), b.length()) : a.compareTo(b);
    }

    private static List<String> identifiers(String text) {
        return text.isEmpty() ? List.of() : List.of(text.split("\\.", -1));
    }

    public String withoutBuild() {
        return major + "." + minor + "." + patch + (isPrerelease() ? "-" + prerelease : "");
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SemVer version && compareTo(version) == 0;
    }

    @Override
    public int hashCode() {
        return Objects.hash(major, minor, patch, prerelease);
    }

    @Override
    public String toString() {
        return withoutBuild() + (build.isEmpty() ? "" : "+" + build);
    }
}
