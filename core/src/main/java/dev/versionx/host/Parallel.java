package dev.versionx.host;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Runs independent work on several threads. */
public final class Parallel {
    public static final ThreadFactory DAEMON_THREADS = work -> {
        Thread thread = new Thread(work, "versionx-worker");
        thread.setDaemon(true);
        return thread;
    };

    private Parallel() {}

    /**
     * The results, in the items' order. The first failure cancels the context that the others were given, and is thrown
     * once they have all stopped.
     */
    public static <T, R> List<R> map(
            Context context, int threads, Collection<T> items, BiFunction<Context, T, R> work) {
        Cancellation stop = new Cancellation();
        Cancellation.Registration registration = context.cancellation().onCancel(stop::cancel);
        Context shared = context.withCancellation(stop);
        AtomicReference<@Nullable RuntimeException> firstFailure = new AtomicReference<>();
        ExecutorService pool = Executors.newFixedThreadPool(Math.max(1, threads), DAEMON_THREADS);
        try {
            List<Future<R>> futures = new ArrayList<>();
            for (T item : items) {
                futures.add(pool.submit(() -> {
                    try {
                        stop.check();
                        return work.apply(shared, item);
                    } catch (RuntimeException e) {
                        firstFailure.compareAndSet(null, e);
                        stop.cancel();
                        throw e;
                    } catch (OutOfMemoryError e) {
                        firstFailure.compareAndSet(null, new IllegalStateException(e));
                        stop.cancel();
                        throw e;
                    }
                }));
            }
            List<R> results = new ArrayList<>();
            for (Future<R> future : futures) {
                try {
                    results.add(future.get());
                } catch (ExecutionException e) {
                    firstFailure.compareAndSet(null, new IllegalStateException(e.getCause()));
                }
            }
            RuntimeException failure = firstFailure.get();
            if (failure != null) {
                throw failure;
            }
            return results;
        } catch (InterruptedException e) {
            stop.cancel();
            throw Cancellation.interrupted();
        } finally {
            registration.remove();
            pool.shutdown();
        }
    }
}
