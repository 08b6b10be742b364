package dev.versionx.text;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.time.Duration;

/** A length of time in a setting or an argument. See {@link Durations} for its spellings. */
public record TimeSpan(@JsonValue String text) {
    public TimeSpan {
        Durations.parse(text);
    }

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static TimeSpan of(Object stringOrNumber) {
        return new TimeSpan(stringOrNumber.toString());
    }

    /** For a minimum age, which other tools count in days or minutes: as seconds, their number would guard nothing. */
    public void requireUnit(String key) {
        String number = text.strip();
        if (number.matches("\\d+") && !duration().isZero()) {
            throw new IllegalArgumentException(
                    key + " needs a unit, as in \"" + number + "d\" or \"" + number + "m\", and is " + number);
        }
    }

    public Duration duration() {
        return Durations.parse(text);
    }
}
