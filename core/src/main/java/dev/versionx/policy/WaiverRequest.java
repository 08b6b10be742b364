package dev.versionx.policy;

import dev.versionx.text.Durations;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code expires} is a length of time, a date or a time. The author is by default git's user, or else the system's. */
public record WaiverRequest(
        String rule,
        String reason,
        String expires,
        Scope scope,
        @Nullable String author) {
    public static WaiverRequest of(String rule, String reason, Duration lasts) {
        return new WaiverRequest(rule, reason, Durations.format(lasts), new Scope(List.of(), List.of()), null);
    }

    public WaiverRequest by(String author) {
        return new WaiverRequest(rule, reason, expires, scope, author);
    }
}
