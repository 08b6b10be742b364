package dev.versionx.host;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * A flag that asks a request to stop, checked only where stopping is safe. It is not a thread interrupt, which would
 * close a file channel in the middle of an apply.
 */
public final class Cancellation {
    private final Set<Runnable> actions = ConcurrentHashMap.newKeySet();
    private volatile boolean cancelled;

    /** Ends the interest that {@link #onCancel} declared. */
    public interface Registration {
        void remove();
    }

    public void cancel() {
        cancelled = true;
        actions.forEach(Runnable::run);
    }

    public boolean isCancelled() {
        return cancelled;
    }

    public void check() {
        if (cancelled) {
            throw error();
        }
    }

    /** Runs {@code action} on cancellation, at once if that has happened. It may run more than once. */
    public Registration onCancel(Runnable action) {
        actions.add(action);
        if (cancelled) {
            action.run();
        }
        return () -> actions.remove(action);
    }

    /** Waits, unless the request is cancelled first. */
    public void sleep(Duration time) {
        CountDownLatch woken = new CountDownLatch(1);
        Registration registration = onCancel(woken::countDown);
        try {
            if (woken.await(time.toMillis(), TimeUnit.MILLISECONDS)) {
                throw error();
            }
        } catch (InterruptedException e) {
            throw interrupted();
        } finally {
            registration.remove();
        }
    }

    public static VersionxException error() {
        return new VersionxException(ErrorCode.CANCELLED, "The request was cancelled");
    }

    /** The error for an interrupted wait. The thread keeps its interrupt status. */
    public static VersionxException interrupted() {
        Thread.currentThread().interrupt();
        return error();
    }
}
