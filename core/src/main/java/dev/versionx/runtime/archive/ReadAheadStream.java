package dev.versionx.runtime.archive;

import dev.versionx.host.Parallel;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Reads one block ahead on another thread, so that decompressing and writing files overlap. */
final class ReadAheadStream extends InputStream {
    static final int BLOCK = 256 << 10;

    private final InputStream source;
    private final ExecutorService reader = Executors.newSingleThreadExecutor(Parallel.DAEMON_THREADS);
    private final Deque<byte[]> blocks = new ArrayDeque<>(List.of(new byte[4 * BLOCK], new byte[4 * BLOCK]));
    private ByteBuffer current = ByteBuffer.allocate(0);
    private Future<ByteBuffer> next;

    ReadAheadStream(InputStream source) {
        this.source = source;
        this.next = fill();
    }

    private Future<ByteBuffer> fill() {
        byte[] block = blocks.remove();
        blocks.add(block);
        return reader.submit(() -> ByteBuffer.wrap(block, 0, source.readNBytes(block, 0, block.length)));
    }

    @Override
    public int read() throws IOException {
        return hasMore() ? Byte.toUnsignedInt(current.get()) : -1;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        if (length > 0 && !hasMore()) {
            return -1;
        }
        int count = Math.min(length, current.remaining());
        current.get(target, offset, count);
        return count;
    }

    private boolean hasMore() throws IOException {
        if (!current.hasRemaining()) {
            try {
                current = next.get();
            } catch (ExecutionException e) {
                throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getCause());
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException();
            }
            next = fill();
        }
        return current.hasRemaining();
    }

    /** A decompressor must not be closed in the middle of a read, so the same thread does both. */
    @Override
    public void close() {
        var unused = reader.submit(() -> {
            source.close();
            return true;
        });
        reader.shutdown();
    }
}
