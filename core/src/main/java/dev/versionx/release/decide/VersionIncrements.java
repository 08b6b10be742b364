package dev.versionx.release.decide;

import dev.versionx.version.SemVer;
import java.math.BigInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Computes the next version for a bump. */
public final class VersionIncrements {
    public static final SemVer ZERO = stable(BigInteger.ZERO, BigInteger.ZERO, BigInteger.ZERO);

    private static final Pattern DEVELOPMENT = Pattern.compile("(?i)(.*[.-])?(snapshot|dev(\\.\\d+)?)");

    private VersionIncrements() {}

    /** A prerelease whose numbers already make this step keeps them: a minor takes 1.2.0-rc.1 to 1.2.0. */
    static SemVer raised(SemVer from, BumpLevel level) {
        boolean hasMinor = from.isPrerelease() && from.patch().signum() == 0;
        boolean hasMajor = hasMinor && from.minor().signum() == 0;
        return switch (level) {
            case NONE -> from;
            case PATCH -> stable(from.major(), from.minor(), next(from.patch(), from.isPrerelease()));
            case MINOR -> stable(from.major(), next(from.minor(), hasMinor), BigInteger.ZERO);
            case MAJOR -> stable(next(from.major(), hasMajor), BigInteger.ZERO, BigInteger.ZERO);
        };
    }

    /** The prerelease of {@code target} that follows {@code from}. Counting starts at 0 for each target and label. */
    static SemVer prerelease(SemVer from, SemVer target, String label) {
        Matcher count = Pattern.compile(Pattern.quote(label) + "\\.(\\d+)").matcher(from.prerelease());
        BigInteger number = from.numbers().equals(target.numbers()) && count.matches()
                ? next(new BigInteger(count.group(1)), false)
                : BigInteger.ZERO;
        return new SemVer(target.major(), target.minor(), target.patch(), label + "." + number, "");
    }

    /** Whether it only stands in a manifest between releases, like 1.2.0-SNAPSHOT or 0.0.0-development. */
    public static boolean isPlaceholder(SemVer version) {
        return version.numbers().equals(ZERO.numbers())
                || DEVELOPMENT.matcher(version.prerelease()).matches();
    }

    private static BigInteger next(BigInteger number, boolean taken) {
        return taken ? number : number.add(BigInteger.ONE);
    }

    private static SemVer stable(BigInteger major, BigInteger minor, BigInteger patch) {
        return new SemVer(major, minor, patch, "", "");
    }
}
