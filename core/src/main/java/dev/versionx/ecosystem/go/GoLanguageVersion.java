package dev.versionx.ecosystem.go;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The value of a {@code go} directive. From 1.21 on, 1.21 is before 1.21rc1, which is before 1.21.0. */
record GoLanguageVersion(String text, List<BigInteger> rank) implements Comparable<GoLanguageVersion> {
    /** What go assumes of a go.mod without the directive. */
    static final String IMPLIED = "1.16";

    private static final Pattern FORM =
            Pattern.compile("([1-9]\\d*)\\.(0|[1-9]\\d*)(?:\\.(0|[1-9]\\d*)|(alpha|beta|rc)(0|[1-9]\\d*))?");
    private static final List<String> STAGES = List.of("language", "alpha", "beta", "rc", "release");
    private static final BigInteger FIRST_WITH_A_ZERO_RELEASE = BigInteger.valueOf(21);

    static Optional<GoLanguageVersion> parse(String text) {
        Matcher form = FORM.matcher(text);
        if (!form.matches()) {
            return Optional.empty();
        }
        BigInteger minor = new BigInteger(form.group(2));
        boolean released = form.group(3) != null || minor.compareTo(FIRST_WITH_A_ZERO_RELEASE) < 0;
        String stage = Objects.requireNonNullElse(form.group(4), released ? "release" : "language");
        String count = Objects.requireNonNullElse(form.group(3), Objects.requireNonNullElse(form.group(5), "0"));
        return Optional.of(new GoLanguageVersion(
                text,
                List.of(
                        new BigInteger(form.group(1)),
                        minor,
                        BigInteger.valueOf(STAGES.indexOf(stage)),
                        new BigInteger(count))));
    }

    /** Whether a pinned toolchain will do. A pin such as 1.24 stands for its newest patch. */
    boolean isMetBy(String pin) {
        return parse(pin.matches("\\d+\\.\\d+") ? pin + ".9999" : pin)
                .map(toolchain -> toolchain.compareTo(this) >= 0)
                .orElse(true);
    }

    @Override
    public int compareTo(GoLanguageVersion other) {
        return Arrays.compare(rank.toArray(BigInteger[]::new), other.rank.toArray(BigInteger[]::new));
    }
}
