package dev.versionx.version;

import static java.math.BigInteger.ONE;
import static java.math.BigInteger.ZERO;

import dev.versionx.text.Splice;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One comparator of a range, such as {@code ^1.2} or {@code <3}.
 *
 * @param given how many of the three numbers it names
 * @param base the version that it names, with zeros for the rest
 * @param start where the version stands in the range's text, after the operator and any {@code v}
 */
record RangeComparator(String operator, int given, SemVer base, int start, int end) {
    private static final String PART = "(\\d{1,16}|[xX*])";
    static final Pattern FORM = Pattern.compile("(\\^|~>?|[<>]=?|=|) *+v?(" + PART + "(?:\\." + PART + "(?:\\." + PART
            + "(?:-(" + SemVer.IDENTIFIERS + "))?)?)?(?:\\+" + SemVer.IDENTIFIERS + ")?)(?: ++|$)");

    static RangeComparator of(Matcher form) {
        long[] numbers = new long[3];
        int given = 0;
        while (given < 3
                && form.group(3 + given) != null
                && Character.isDigit(form.group(3 + given).charAt(0))) {
            numbers[given] = Long.parseLong(form.group(3 + given));
            given++;
        }
        String prerelease = given == 3 && form.group(6) != null ? form.group(6) : "";
        SemVer base = SemVer.of(numbers[0], numbers[1], numbers[2]).withPrerelease(prerelease);
        return new RangeComparator(form.group(1), given, base, form.start(2), form.end(2));
    }

    RangeComparator withOperator(String other) {
        return new RangeComparator(other, given, base, start, end);
    }

    /** Whether it names a version that it allows, and none below that. */
    boolean isFloor() {
        return given > 0 && !operator.startsWith("<") && !operator.equals(">");
    }

    boolean isAny() {
        return given == 0 ? admits(base) : operator.equals(">=") && base.equals(SemVer.ZERO);
    }

    /** The lowest release that it could allow, or the prerelease that it names. */
    SemVer lowest() {
        if (operator.equals(">") && given > 0) {
            return base.isPrerelease() ? base.withPrerelease(base.prerelease() + ".0") : next(given);
        }
        return isFloor() ? base : SemVer.ZERO;
    }

    /** Leaves it to the range whether prereleases count at all. */
    boolean admits(SemVer version) {
        if (given == 0) {
            return !operator.equals("<") && !operator.equals(">");
        }
        int order = version.compareTo(base);
        return switch (operator) {
            case ">=" -> order >= 0;
            case ">" -> given == 3 ? order > 0 : version.compareTo(next(given)) >= 0;
            case "<" -> given == 3 ? order < 0 : isBelow(version, base);
            case "<=" -> given == 3 ? order <= 0 : isBelow(version, next(given));
            case "~", "~>" -> order >= 0 && isBelow(version, next(Math.min(given, 2)));
            case "^" ->
                order >= 0
                        && isBelow(
                                version,
                                next(Math.min(
                                        given,
                                        base.major().signum() > 0
                                                ? 1
                                                : base.minor().signum() > 0 ? 2 : 3)));
            default -> given == 3 ? order == 0 : order >= 0 && isBelow(version, next(given));
        };
    }

    /** Puts the version in place of its own, with as many numbers and the same wildcards. A prerelease needs all three. */
    Splice naming(SemVer version, String range) {
        if (given == 3 || version.isPrerelease()) {
            return new Splice(start, end, version.withoutBuild());
        }
        String[] parts = range.substring(start, end).split("\\.", -1);
        for (int i = 0; i < given; i++) {
            parts[i] = version.numbers().get(i).toString();
        }
        return new Splice(start, end, String.join(".", parts));
    }

    /** Moves an upper bound so that it admits the version. One that names a major stays at a major. */
    Splice above(SemVer version, String range) {
        if (operator.equals("<=")) {
            return naming(version, range);
        }
        int numbers = base.patch().signum() > 0 ? 3 : base.minor().signum() > 0 ? 2 : 1;
        return naming(new RangeComparator(operator, given, version, start, end).next(numbers), range);
    }

    /** The first release that differs in the first so many numbers. */
    private SemVer next(int numbers) {
        return switch (numbers) {
            case 1 -> new SemVer(base.major().add(ONE), ZERO, ZERO, "", "");
            case 2 -> new SemVer(base.major(), base.minor().add(ONE), ZERO, "", "");
            default -> new SemVer(base.major(), base.minor(), base.patch().add(ONE), "", "");
        };
    }

    private static boolean isBelow(SemVer version, SemVer release) {
        return version.compareTo(release) < 0 && !version.hasNumbersOf(release);
    }
}
