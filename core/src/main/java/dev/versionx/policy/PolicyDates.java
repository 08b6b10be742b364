package dev.versionx.policy;

import dev.versionx.text.UntrustedText;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.Locale;

/** Dates and times as a policy or a waiver writes them. */
final class PolicyDates {
    private PolicyDates() {}

    /** A bare date is the start of that day, or as an {@code end} all of it. Throws {@link IllegalArgumentException}. */
    static Instant parse(String text, ZoneId zone, boolean end) {
        String spelled = text.strip().toUpperCase(Locale.ROOT).replace(' ', 'T');
        try {
            if (!spelled.contains("T")) {
                return LocalDate.parse(spelled)
                        .plusDays(end ? 1 : 0)
                        .atStartOfDay(zone)
                        .toInstant();
            }
            return spelled.matches(".*T.*[Z+-].*")
                    ? OffsetDateTime.parse(spelled).toInstant()
                    : LocalDateTime.parse(spelled).atZone(zone).toInstant();
        } catch (DateTimeException e) {
            throw new IllegalArgumentException(
                    UntrustedText.quote(text) + " is no date or time, such as 2027-01-31 or 2027-01-31T17:00:00Z", e);
        }
    }
}
