package dev.versionx.server.daemon;

import dev.versionx.text.InputLimits;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;

/** A connection's frames. One thread receives, and any may send. */
final class FrameChannel {
    /** The JDK keeps a native buffer for each thread, as large as the most that it has moved at once. */
    static final int CHUNK = 64 << 10;

    private static final int HEADER = 5;

    private final SocketChannel channel;

    FrameChannel(SocketChannel channel) {
        this.channel = channel;
    }

    DaemonFrame receive() throws IOException {
        ByteBuffer header = ByteBuffer.wrap(read(HEADER));
        int size = header.getInt(1);
        if (size < 0 || size > InputLimits.REQUEST.most()) {
            throw new IOException("A frame of " + size + " bytes");
        }
        return new DaemonFrame((char) header.get(0), read(size));
    }

    private byte[] read(int size) throws IOException {
        byte[] bytes = new byte[size];
        for (int at = 0; at < size; ) {
            int count = channel.read(ByteBuffer.wrap(bytes, at, Math.min(CHUNK, size - at)));
            if (count < 0) {
                throw new EOFException();
            }
            at += count;
        }
        return bytes;
    }

    synchronized void send(DaemonFrame frame) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(HEADER + frame.body.length)
                .put((byte) frame.kind)
                .putInt(frame.body.length)
                .put(frame.body)
                .flip();
        // A channel closes itself when an interrupted thread uses it.
        boolean interrupted = Thread.interrupted();
        try {
            while (bytes.hasRemaining()) {
                channel.write(bytes);
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
