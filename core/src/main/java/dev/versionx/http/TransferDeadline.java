package dev.versionx.http;

import dev.versionx.text.Durations;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Times out a transfer whose server is silent, or sends too slowly ever to finish. A large download on a slow line is
 * allowed. All its limits are multiples of the user's timeout.
 */
final class TransferDeadline {
    /** Low, since dozens of look-ups share the line. */
    private static final int LOOKUP_BYTES_A_SECOND = 128;

    private static final int DOWNLOAD_BYTES_A_SECOND = 1024;
    private static final int TIMEOUTS_IN_A_WINDOW = 2;
    private static final int TIMEOUTS_IN_A_LOOKUP = 40;

    private final LongSupplier nanos;
    private final Duration timeout;
    private final int leastBytesASecond;
    private final @Nullable Duration longest;
    private final long started;
    private long lastHeard;
    private long windowStarted;
    private long bytesInWindow;

    /** The server does answer, so another attempt would go the same way. */
    static final class TooSlow extends HttpTimeoutException {
        private static final long serialVersionUID = 1L;

        TooSlow(String message) {
            super(message);
        }
    }

    private TransferDeadline(LongSupplier nanos, Duration timeout, int leastBytesASecond, @Nullable Duration longest) {
        this.nanos = nanos;
        this.timeout = timeout;
        this.leastBytesASecond = leastBytesASecond;
        this.longest = longest;
        started = nanos.getAsLong();
        lastHeard = started;
        windowStarted = started;
    }

    static TransferDeadline forLookup(Duration timeout, LongSupplier nanos) {
        return new TransferDeadline(nanos, timeout, LOOKUP_BYTES_A_SECOND, timeout.multipliedBy(TIMEOUTS_IN_A_LOOKUP));
    }

    /** A download may take as long as its size needs at the lowest rate. */
    static TransferDeadline forDownload(Duration timeout, LongSupplier nanos) {
        return new TransferDeadline(nanos, timeout, DOWNLOAD_BYTES_A_SECOND, null);
    }

    synchronized void received(long bytes) {
        lastHeard = nanos.getAsLong();
        bytesInWindow += bytes;
    }

    synchronized void check() throws HttpTimeoutException {
        long now = nanos.getAsLong();
        Duration window = timeout.multipliedBy(TIMEOUTS_IN_A_WINDOW);
        if (exceeds(now - lastHeard, timeout)) {
            throw new HttpTimeoutException("no answer for " + Durations.format(timeout));
        } else if (longest != null && exceeds(now - started, longest)) {
            throw new TooSlow("the answer is not complete after " + Durations.format(longest));
        } else if (exceeds(now - windowStarted, window)) {
            if (bytesInWindow < leastBytesASecond * window.toSeconds()) {
                throw new TooSlow("it sends too slowly: " + bytesInWindow + " bytes in " + Durations.format(window));
            }
            windowStarted = now;
            bytesInWindow = 0;
        }
    }

    private static boolean exceeds(long elapsed, Duration limit) {
        return Duration.ofNanos(elapsed).compareTo(limit) > 0;
    }
}
