package dev.versionx.text;

import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lengths of time as people write them: {@code 90s}, {@code 30m}, {@code 1h30m}, {@code 3d}, {@code 2w}. */
public final class Durations {
    private static final Pattern PART = Pattern.compile("\\G(\\d{1,9})\\s*([smhdw])\\s*");
    private static final String UNITS = "smhdw";
    private static final long[] SECONDS = {1, 60, 3600, 86_400, 604_800};
    private static final long LONGEST = Duration.ofDays(36_500).toSeconds();

    private Durations() {}

    /** A bare number counts seconds. Throws {@link IllegalArgumentException} for anything else. */
    public static Duration parse(String text) {
        String spelled = text.strip().toLowerCase(Locale.ROOT);
        if (spelled.matches("\\d{1,9}")) {
            spelled += "s";
        }
        Matcher part = PART.matcher(spelled);
        long seconds = 0;
        int end = 0;
        while (seconds <= LONGEST && part.find()) {
            seconds += Long.parseLong(part.group(1)) * SECONDS[UNITS.indexOf(part.group(2))];
            end = part.end();
        }
        if (end == 0 || end < spelled.length() || seconds > LONGEST) {
            throw new IllegalArgumentException(
                    UntrustedText.quote(text) + " is not a length of time, such as 0, 90s, 30m, 24h or 3d");
        }
        return Duration.ofSeconds(seconds);
    }

    /** The exact length, in the largest units up to days. */
    public static String format(Duration duration) {
        StringBuilder text = new StringBuilder();
        long left = duration.toSeconds();
        for (int unit = UNITS.indexOf('d'); unit >= 0; unit--) {
            if (left >= SECONDS[unit]) {
                text.append(left / SECONDS[unit]).append(UNITS.charAt(unit));
                left %= SECONDS[unit];
            }
        }
        return text.isEmpty() ? "0s" : text.toString();
    }
}
