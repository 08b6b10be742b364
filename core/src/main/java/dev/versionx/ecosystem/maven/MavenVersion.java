package dev.versionx.ecosystem.maven;

import dev.versionx.plan.Bump;
import dev.versionx.version.Version;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.maven.artifact.versioning.ComparableVersion;
import org.jspecify.annotations.Nullable;

/** A version in Maven's order. Maven gives a qualifier no meaning, so what one says here follows publishers' habits. */
final class MavenVersion implements Version {
    private static final Pattern SHAPE = Pattern.compile("(?=.*\\d)[A-Za-z0-9][\\w.+-]{0,127}");
    private static final Pattern NUMBERS = Pattern.compile("v?(\\d+)(?:\\.(\\d+))?");
    /** A b with only digits after it is a numbered build. */
    private static final Pattern COMMIT =
            Pattern.compile("(?<=[.+-])(?!b\\d+\\b)(?:v[0-9a-f_]{12,}|g?(?=[a-f]*\\d)[0-9a-f]{7,})(?![a-z0-9])");

    private static final Pattern PRERELEASE = Pattern.compile(
            "(?<![a-z])(?:(?:alpha|beta|milestone|rc|cr|snapshot|ea|eap"
                    + "|pre|prerelease|preview|dev|nightly|canary|experimental|unstable|pfd|edr)(?![a-z])|(?:a|b|m|pr)(?=\\d)|m(?=[.-]\\d))");
    private static final Pattern SNAPSHOT = Pattern.compile("(?i).*(?:SNAPSHOT|-\\d{8}\\.\\d{6}(?:-\\d+)?)");
    /** The number after a platform's name belongs to the variant: jre8 is not an older jre11. */
    private static final Pattern WORD =
            Pattern.compile("(?:jre|jdk|java|groovy|scala|hadoop|spark|cuda)[_-]?\\d+(?:\\.\\d+)?|[a-z]{2,}");
    /** Words that mark an ordinary release. Guava's plain line went on as -jre. */
    private static final Set<String> PLAIN =
            Set.of("final", "ga", "release", "stable", "sp", "sr", "patch", "build", "incubating", "jre");

    private final String text;
    private final ComparableVersion order;
    private final String words;

    private MavenVersion(String text) {
        this.text = text;
        this.order = new ComparableVersion(text);
        this.words = COMMIT.matcher(text.toLowerCase(Locale.ROOT)).replaceAll("");
    }

    /** It is empty for ranges, expressions and words such as LATEST. */
    static Optional<MavenVersion> parse(String text) {
        return SHAPE.matcher(text).matches() && !text.endsWith("+") && !text.contains("..")
                ? Optional.of(new MavenVersion(text))
                : Optional.empty();
    }

    @Override
    public boolean isPrerelease() {
        return isSnapshot() || PRERELEASE.matcher(words).find();
    }

    boolean isSnapshot() {
        return SNAPSHOT.matcher(text).matches();
    }

    /** Whether a user of {@code current} could mean to go here: it is the same variant, and no relic numbered by date. */
    boolean continues(MavenVersion current) {
        return variant().equals(current.variant()) && (!isDate() || current.isDate());
    }

    private List<String> variant() {
        return WORD.matcher(PRERELEASE.matcher(words).replaceAll("-"))
                .results()
                .map(word -> word.group())
                .filter(word -> !PLAIN.contains(word))
                .toList();
    }

    private boolean isDate() {
        return number(1).toString().length() >= 6;
    }

    @Override
    public Bump bumpTo(Version other) {
        MavenVersion to = (MavenVersion) other;
        if (!number(1).equals(to.number(1))) {
            return Bump.MAJOR;
        } else if (number(2).equals(to.number(2))) {
            return Bump.PATCH;
        }
        return number(1).signum() == 0 ? Bump.MAJOR : Bump.MINOR;
    }

    private BigInteger number(int place) {
        Matcher numbers = NUMBERS.matcher(text);
        return numbers.lookingAt() && numbers.group(place) != null
                ? new BigInteger(numbers.group(place))
                : BigInteger.ZERO;
    }

    @Override
    public int compareTo(Version other) {
        return order.compareTo(((MavenVersion) other).order);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof MavenVersion version && order.equals(version.order);
    }

    @Override
    public int hashCode() {
        return order.hashCode();
    }

    @Override
    public String toString() {
        return text;
    }
}
