package dev.versionx.ecosystem.python;

import dev.versionx.plan.Bump;
import dev.versionx.version.Version;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A version in the order of PEP 440, which keeps its spelling. */
final class PythonVersion implements Version {
    private static final int LONGEST = 128;
    private static final Pattern FORM = Pattern.compile(
            "v?(?:(?<epoch>\\d+)!)?(?<release>\\d+(?:\\.\\d+)*)"
                    + "(?:[-_.]?(?<phase>alpha|a|beta|b|preview|pre|c|rc)[-_.]?(?<pre>\\d*))?"
                    + "(?:-(?<shortPost>\\d+)|[-_.]?(?:post|rev|r)[-_.]?(?<post>\\d*))?"
                    + "(?:[-_.]?dev[-_.]?(?<dev>\\d*))?"
                    + "(?:\\+(?<local>[a-z0-9]+(?:[-_.][a-z0-9]+)*))?",
            Pattern.CASE_INSENSITIVE);
    private static final BigInteger BEFORE_ALL = BigInteger.valueOf(-1);
    private static final BigInteger AFTER_ALL = BigInteger.TEN.pow(LONGEST);

    private final String text;
    private final BigInteger epoch;
    private final List<BigInteger> release;
    private final Phase phase;
    private final BigInteger pre;
    private final BigInteger post;
    private final BigInteger dev;
    private final List<String> local;

    private enum Phase {
        /** As in 1.0.dev1, which comes before 1.0a1. */
        DEVELOPMENT,
        ALPHA,
        BETA,
        CANDIDATE,
        FINAL
    }

    private PythonVersion(Matcher parts) {
        text = parts.group();
        epoch = number(parts.group("epoch"), BigInteger.ZERO);
        release = Arrays.stream(parts.group("release").split("\\.", -1))
                .map(BigInteger::new)
                .toList();
        pre = number(parts.group("pre"), BigInteger.ZERO);
        post = number(parts.group("post"), number(parts.group("shortPost"), BEFORE_ALL));
        dev = number(parts.group("dev"), AFTER_ALL);
        phase = switch (Objects.requireNonNullElse(parts.group("phase"), "").toLowerCase(Locale.ROOT)) {
            case "" -> dev.equals(AFTER_ALL) || !post.equals(BEFORE_ALL) ? Phase.FINAL : Phase.DEVELOPMENT;
            case "a", "alpha" -> Phase.ALPHA;
            case "b", "beta" -> Phase.BETA;
            default -> Phase.CANDIDATE;
        };
        local = parts.group("local") == null
                ? List.of()
                : Arrays.stream(parts.group("local").toLowerCase(Locale.ROOT).split("[-_.]", -1))
                        .map(part -> part.replaceFirst("^0+(?=\\d+$)", ""))
                        .toList();
    }

    private static BigInteger number(@Nullable String digits, BigInteger absent) {
        return digits == null ? absent : new BigInteger("0" + digits);
    }

    static Optional<PythonVersion> parse(String text) {
        Matcher parts = FORM.matcher(text.strip());
        return text.length() < LONGEST && parts.matches() ? Optional.of(new PythonVersion(parts)) : Optional.empty();
    }

    /** For text that is known to be a version. */
    static PythonVersion of(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException("Not a version: " + text);
        }
        return new PythonVersion(parts);
    }

    /** How many numbers its release is written with. */
    int precision() {
        return release.size();
    }

    boolean isZeroAt(int index) {
        return part(index).signum() == 0;
    }

    boolean isPostRelease() {
        return !post.equals(BEFORE_ALL);
    }

    boolean isDevRelease() {
        return !dev.equals(AFTER_ALL);
    }

    /** The parts of the label after {@code +}, which names a build such as {@code cpu}. */
    List<String> local() {
        return local;
    }

    PythonVersion withoutLocal() {
        return local.isEmpty() ? this : of(text.substring(0, text.indexOf('+')));
    }

    /** Its epoch and release alone, cut or padded to this many numbers. */
    PythonVersion cutTo(int precision) {
        return spell(IntStream.range(0, precision).mapToObj(this::part));
    }

    /** The first release that differs from this one within so many numbers. */
    PythonVersion next(int precision) {
        return spell(IntStream.range(0, precision)
                .mapToObj(i -> i == precision - 1 ? part(i).add(BigInteger.ONE) : part(i)));
    }

    boolean startsWith(PythonVersion prefix, int precision) {
        return epoch.equals(prefix.epoch) && firstDifference(prefix) >= precision;
    }

    /** Whether they differ at most in their post-release, development and local parts. */
    boolean sharesPhaseWith(PythonVersion other) {
        return startsWith(other, Integer.MAX_VALUE) && phase == other.phase && pre.equals(other.pre);
    }

    private PythonVersion spell(Stream<BigInteger> numbers) {
        return of((epoch.signum() == 0 ? "" : epoch + "!")
                + numbers.map(BigInteger::toString).collect(Collectors.joining(".")));
    }

    private BigInteger part(int index) {
        return index < release.size() ? release.get(index) : BigInteger.ZERO;
    }

    private int firstDifference(PythonVersion other) {
        for (int i = 0; i < Math.max(precision(), other.precision()); i++) {
            if (!part(i).equals(other.part(i))) {
                return i;
            }
        }
        return Integer.MAX_VALUE;
    }

    @Override
    public boolean isPrerelease() {
        return phase != Phase.FINAL || isDevRelease();
    }

    /** PEP 440 gives the numbers no meaning, so this is the rule of Poetry's caret. */
    @Override
    public Bump bumpTo(Version version) {
        PythonVersion other = (PythonVersion) version;
        int breaking = !isZeroAt(0) ? 1 : !isZeroAt(1) ? 2 : 3;
        return !startsWith(other, breaking) ? Bump.MAJOR : startsWith(other, 2) ? Bump.PATCH : Bump.MINOR;
    }

    @Override
    public int compareTo(Version version) {
        PythonVersion other = (PythonVersion) version;
        int differs = firstDifference(other);
        int order = epoch.compareTo(other.epoch);
        order = order != 0 ? order : part(differs).compareTo(other.part(differs));
        order = order != 0 ? order : phase.compareTo(other.phase);
        order = order != 0 ? order : pre.compareTo(other.pre);
        order = order != 0 ? order : post.compareTo(other.post);
        order = order != 0 ? order : dev.compareTo(other.dev);
        for (int i = 0; order == 0 && i < Math.min(local.size(), other.local.size()); i++) {
            order = compareLabels(local.get(i), other.local.get(i));
        }
        return order != 0 ? order : Integer.compare(local.size(), other.local.size());
    }

    /** A number comes after any word. */
    private static int compareLabels(String left, String right) {
        boolean leftNumber = left.chars().allMatch(Character::isDigit);
        boolean rightNumber = right.chars().allMatch(Character::isDigit);
        if (leftNumber != rightNumber) {
            return leftNumber ? 1 : -1;
        }
        return leftNumber ? new BigInteger(left).compareTo(new BigInteger(right)) : left.compareTo(right);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof PythonVersion version && compareTo(version) == 0;
    }

    @Override
    public int hashCode() {
        return Objects.hash(part(0), part(1), part(2), pre, post, dev, local);
    }

    @Override
    public String toString() {
        return text;
    }
}
