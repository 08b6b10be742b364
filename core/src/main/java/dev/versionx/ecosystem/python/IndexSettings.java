package dev.versionx.ecosystem.python;

import dev.versionx.host.Command;
import dev.versionx.host.Context;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A package manager's settings for finding packages. */
interface IndexSettings {
    /**
     * The groups of indexes to ask, in order. The first group that has the package decides, with the files of all its
     * indexes.
     *
     * @param tiedTo the name of the one index that the manifest wants it from
     */
    List<List<ConfiguredIndex>> searchOrder(@Nullable String tiedTo);

    /** The latest publish date that the settings allow. */
    Optional<Instant> cutOff();

    /** The default that a manager's help text gives for an option, since no address is known here. */
    static String defaultInHelp(Command help, String option) {
        Command.Result result = help.env("COLUMNS", "500").env("NO_COLOR", "1").run();
        Matcher address = Pattern.compile("(?s)" + option + " <.{0,200}?default:?\\s+<?((?:https?|file)://[^\\s>)]+)")
                .matcher(result.stdout());
        if (!address.find()) {
            throw result.failure(
                    help.program().getFileName() + " did not name its default index",
                    "Check that it runs, or set an index in its settings.");
        }
        return address.group(1);
    }

    /** A date, a time, or an age such as {@code 3 days} or {@code P3D}. */
    static Optional<Instant> parseCutOff(Context context, String text) {
        Matcher part = Pattern.compile("(?i)(\\d{1,6})\\s*([wdhms])").matcher(text);
        Duration age = Duration.ZERO;
        while (part.find()) {
            long count = Long.parseLong(part.group(1));
            age = age.plus(
                    switch (part.group(2).toLowerCase(Locale.ROOT)) {
                        case "w" -> Duration.ofDays(7 * count);
                        case "d" -> Duration.ofDays(count);
                        case "h" -> Duration.ofHours(count);
                        case "m" -> Duration.ofMinutes(count);
                        default -> Duration.ofSeconds(count);
                    });
        }
        return age.isZero()
                ? SimpleIndexPage.instant(text).or(() -> SimpleIndexPage.instant(text + "T23:59:59Z"))
                : Optional.of(context.clock().instant().minus(age));
    }
}
