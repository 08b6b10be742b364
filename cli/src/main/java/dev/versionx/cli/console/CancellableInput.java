package dev.versionx.cli.console;

import dev.versionx.host.Cancellation;
import dev.versionx.host.Parallel;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** An input that ends on cancellation. Nothing can interrupt a read of a pipe or a terminal, so another thread waits in it. */
public final class CancellableInput extends InputStream {
    private static final int LARGEST_READ = 64 << 10;

    private final InputStream source;
    private final Cancellation cancellation;
    private final ExecutorService reader = Executors.newSingleThreadExecutor(Parallel.DAEMON_THREADS);

    public CancellableInput(InputStream source, Cancellation cancellation) {
        this.source = source;
        this.cancellation = cancellation;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        byte[] buffer = new byte[Math.min(length, LARGEST_READ)];
        Future<Integer> read = reader.submit(() -> source.read(buffer));
        Cancellation.Registration registration = cancellation.onCancel(() -> read.cancel(false));
        try {
            int count = read.get();
            System.arraycopy(buffer, 0, target, offset, Math.max(0, count));
            return count;
        } catch (CancellationException e) {
            return -1;
        } catch (InterruptedException e) {
            throw Cancellation.interrupted();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof IOException cause ? cause : new IOException(e);
        } finally {
            registration.remove();
        }
    }

    @Override
    public void close() {
        reader.shutdown();
    }
}
