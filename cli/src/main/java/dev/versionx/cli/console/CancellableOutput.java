package dev.versionx.cli.console;

import dev.versionx.host.Cancellation;
import dev.versionx.host.Parallel;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/**
 * An output that a cancelled command stops waiting for. Nothing can interrupt a write to a pipe that is not being read, so
 * another thread waits in it. From then on the stream acts as if its reader had gone.
 */
public final class CancellableOutput extends OutputStream {
    /** For a reader that is only a little behind. */
    private static final Duration GRACE = Duration.ofSeconds(1);

    private final OutputStream target;
    private final Cancellation cancellation;
    private final ExecutorService writer = Executors.newSingleThreadExecutor(Parallel.DAEMON_THREADS);
    private volatile boolean abandoned;

    public CancellableOutput(OutputStream target, Cancellation cancellation) {
        this.target = target;
        this.cancellation = cancellation;
    }

    /** Whether some of what was written never reached the reader. */
    public boolean isAbandoned() {
        return abandoned;
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public synchronized void write(byte[] bytes, int offset, int length) throws IOException {
        CompletableFuture<Boolean> written = new CompletableFuture<>();
        if (!abandoned) {
            writer.execute(() -> {
                try {
                    target.write(bytes, offset, length);
                    written.complete(true);
                } catch (IOException | RuntimeException | OutOfMemoryError e) {
                    written.completeExceptionally(e);
                }
            });
            Cancellation.Registration registration = cancellation.onCancel(
                    () -> written.completeOnTimeout(false, GRACE.toMillis(), TimeUnit.MILLISECONDS));
            try {
                abandoned = !written.join();
            } catch (CompletionException e) {
                throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getCause());
            } finally {
                registration.remove();
            }
        }
        if (abandoned) {
            throw new IOException("Broken pipe");
        }
    }
}
