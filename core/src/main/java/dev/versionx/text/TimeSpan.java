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

    public Duration duration() {
        return Durations.parse(text);
    }
}
