package dev.versionx.server.review;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** Runs an action after a delay. Starting it again replaces the delay and the action. */
final class Countdown {
    private final AtomicLong starts = new AtomicLong();

    void restart(Duration delay, Runnable action) {
        long mine = starts.incrementAndGet();
        CompletableFuture.delayedExecutor(delay.toMillis(), TimeUnit.MILLISECONDS, Runnable::run)
                .execute(() -> {
                    if (starts.get() == mine) {
                        action.run();
                    }
                });
    }
}
