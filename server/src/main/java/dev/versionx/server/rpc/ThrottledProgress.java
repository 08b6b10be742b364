package dev.versionx.server.rpc;

import dev.versionx.host.Progress;
import dev.versionx.text.UntrustedText;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Passes on at most one message an interval. The newest of those in between follows when the interval ends, so that a
 * client never shows a finished phase during a long one.
 */
public final class ThrottledProgress implements Progress, AutoCloseable {
    private static final int INTERVAL_MILLIS = 250;

    /** Takes each message with its number, since MCP's progress value must rise and the total is unknown. */
    public interface Sink {
        void send(int count, String message);
    }

    private final Sink sink;
    private final Executor afterInterval;
    private int count;
    private boolean resting;
    private boolean closed;
    private @Nullable String waiting;

    public ThrottledProgress(Sink sink) {
        this(sink, CompletableFuture.delayedExecutor(INTERVAL_MILLIS, TimeUnit.MILLISECONDS));
    }

    ThrottledProgress(Sink sink, Executor afterInterval) {
        this.sink = sink;
        this.afterInterval = afterInterval;
    }

    @Override
    public synchronized void report(String message) {
        if (resting) {
            waiting = message;
        } else if (!closed) {
            resting = true;
            sink.send(++count, UntrustedText.line(message, 200));
            afterInterval.execute(this::wake);
        }
    }

    private synchronized void wake() {
        String message = waiting;
        waiting = null;
        resting = false;
        if (message != null) {
            report(message);
        }
    }

    /** Nothing is sent once this returns: progress must not follow the response, though a job may go on. */
    @Override
    public synchronized void close() {
        closed = true;
    }
}
