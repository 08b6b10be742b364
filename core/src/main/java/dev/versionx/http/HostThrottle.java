package dev.versionx.http;

import dev.versionx.host.Context;
import dev.versionx.text.Durations;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Rate-limits the requests to one host. There is no limit until the host reports too many requests. Then all of them
 * wait as long as it asks, and continue at a rate that halves with each further refusal and grows with each success.
 */
final class HostThrottle {
    /** A host that asks for a longer wait is not waited for. */
    static final Duration LONGEST_WAIT = Duration.ofSeconds(60);

    private static final Duration FIRST_INTERVAL = Duration.ofMillis(50);
    private static final Duration LONGEST_INTERVAL = Duration.ofSeconds(2);
    private static final Duration FIRST_BACKOFF = Duration.ofMillis(500);
    /** With no answer between them. */
    private static final int MOST_SLOWDOWNS_IN_A_ROW = 6;
    /** For one address that is refused while the others are answered. */
    private static final int MOST_REFUSALS_OF_A_REQUEST = 12;

    private final String host;

    // Times are System.nanoTime's.
    private long interval;
    private long nextStart = System.nanoTime();
    private long firstRefusedAt;

    /** Counts slowdowns, so that requests that were in flight together cause only one. */
    private int round;

    private int slowdownsInARow;

    /** Once set, this is the answer to every request, and the host is not asked again. */
    private HttpAttempt.@Nullable Answer finalRefusal;

    /** One request to the host. */
    interface Attempt {
        HttpAttempt.Answer send() throws IOException;
    }

    HostThrottle(String host) {
        this.host = host;
    }

    /** The first answer that is no request to slow down, or the last one if waiting does not help. */
    HttpAttempt.Answer send(Context context, Attempt attempt) throws IOException {
        for (int refusals = 1; ; refusals++) {
            int sentIn = awaitTurn(context);
            Optional<HttpAttempt.Answer> refused = finalRefusal();
            if (refused.isPresent()) {
                return refused.get();
            }
            HttpAttempt.Answer answer = attempt.send();
            Optional<Duration> asked = answer.pause(context.clock().instant());
            if (!answer.isRateLimited()) {
                speedUp(sentIn);
                return answer;
            } else if (refusals == MOST_REFUSALS_OF_A_REQUEST || (answer.status() != 429 && asked.isEmpty())) {
                return answer;
            }
            slowDown(sentIn, answer, asked, Http.patience(context))
                    .ifPresent(pause -> context.progress()
                            .report(host + " limits the rate of requests"
                                    + (pause.toSeconds() > 0 ? ": waiting " + Durations.format(pause) : "")));
        }
    }

    /** Returns the round in which the request goes out. */
    private int awaitTurn(Context context) {
        while (true) {
            long wait;
            synchronized (this) {
                long now = System.nanoTime();
                wait = nextStart - now;
                if (wait <= 0 || finalRefusal != null) {
                    nextStart = now + interval;
                    return round;
                }
            }
            context.cancellation().sleep(Duration.ofNanos(wait).plusMillis(1));
        }
    }

    private synchronized Optional<HttpAttempt.Answer> finalRefusal() {
        return Optional.ofNullable(finalRefusal);
    }

    private synchronized void speedUp(int sentIn) {
        if (sentIn == round) {
            slowdownsInARow = 0;
            interval -= interval / 25;
        }
    }

    /** Returns the pause, if this refusal is the first of its round and the host is worth waiting for. */
    private synchronized Optional<Duration> slowDown(
            int sentIn, HttpAttempt.Answer refusal, Optional<Duration> asked, Duration patience) {
        long now = System.nanoTime();
        boolean first = sentIn == round;
        if (first) {
            round++;
            firstRefusedAt = slowdownsInARow++ == 0 ? now : firstRefusedAt;
            interval = Math.min(LONGEST_INTERVAL.toNanos(), Math.max(FIRST_INTERVAL.toNanos(), interval * 2));
        }
        Duration pause = asked.orElse(first ? FIRST_BACKOFF.multipliedBy(1L << (slowdownsInARow - 1)) : Duration.ZERO);
        boolean waitedEnough = slowdownsInARow > MOST_SLOWDOWNS_IN_A_ROW
                || (slowdownsInARow > 1
                        && Duration.ofNanos(now - firstRefusedAt).compareTo(patience.multipliedBy(2)) > 0);
        if (waitedEnough || pause.compareTo(LONGEST_WAIT) > 0) {
            finalRefusal = refusal;
            return Optional.empty();
        }
        nextStart = now + Math.max(nextStart - now, pause.isNegative() ? 0 : pause.toNanos());
        return first ? Optional.of(pause) : Optional.empty();
    }
}
