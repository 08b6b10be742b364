package dev.versionx.host;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;

/** Starts work on another thread before its result is needed. A failure is thrown only when the result is asked for. */
public final class BackgroundTask<T> implements AutoCloseable {
    private final Cancellation stop = new Cancellation();
    private final Cancellation.Registration registration;
    private final CompletableFuture<T> result;

    public BackgroundTask(Context context, Function<Context, T> work) {
        Context own = context.withCancellation(stop);
        this.registration = context.cancellation().onCancel(stop::cancel);
        this.result = CompletableFuture.supplyAsync(
                () -> work.apply(own),
                task -> Parallel.DAEMON_THREADS.newThread(task).start());
    }

    /** Waits for the work, and throws what it threw. */
    public T get() {
        try {
            return result.join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException failure ? failure : e;
        }
    }

    /** Cancels the work, and waits until it has stopped. */
    @Override
    public void close() {
        registration.remove();
        stop.cancel();
        result.handle((value, failure) -> true).join();
    }
}
