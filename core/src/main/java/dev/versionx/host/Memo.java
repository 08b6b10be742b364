package dev.versionx.host;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/** Computes each key's value once, while other callers for that key wait. Failures are cached too. */
public final class Memo<K, V> {
    private final Map<K, FutureTask<V>> tasks = new ConcurrentHashMap<>();

    public V get(K key, Supplier<V> compute) {
        FutureTask<V> task = tasks.computeIfAbsent(key, unused -> new FutureTask<>(compute::get));
        task.run();
        try {
            return task.get();
        } catch (InterruptedException e) {
            throw Cancellation.interrupted();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e);
        }
    }
}
