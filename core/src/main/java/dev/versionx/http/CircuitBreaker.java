package dev.versionx.http;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Detects that a host is down, so that the remaining look-ups fail at once instead of each timing out. A few hanging
 * URLs on a host that otherwise answers do not trip it.
 */
final class CircuitBreaker {
    private static final int FAILURES_TO_OPEN = 3;

    private long answers;
    /** Since the last answer. */
    private int failures;
    /** How many of those came one after another, each begun after the one before had failed. */
    private int rounds;

    private @Nullable String reason;

    /** What was known of the host when a look-up began. */
    record Start(long answers, int rounds) {}

    synchronized Start start() {
        return new Start(answers, rounds);
    }

    /** Why the host counts as down, if it does. */
    synchronized Optional<String> outage() {
        return Optional.ofNullable(reason);
    }

    synchronized void answered() {
        answers++;
        failures = 0;
        rounds = 0;
        reason = null;
    }

    /** A look-up has had all of its attempts, and no answer. */
    synchronized void failed(Start start, String why) {
        if (start.answers() != answers) {
            return;
        }
        failures++;
        rounds += start.rounds() == rounds ? 1 : 0;
        if (failures >= FAILURES_TO_OPEN && (answers == 0 || rounds > 1)) {
            reason = why;
        }
    }
}
