package dev.versionx.server.stdio;

import dev.versionx.server.rpc.RpcMessage;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;

/** Splits a stream at line feeds, and keeps no more of a line than a message may hold. */
final class MessageLineReader {
    private final InputStream in;
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();

    MessageLineReader(InputStream in) {
        this.in = new BufferedInputStream(in);
    }

    /** The next line that is not blank, or nothing at the end. One that is too long is skipped, with an {@link dev.versionx.server.rpc.RpcError}. */
    Optional<byte[]> next() throws IOException {
        line.reset();
        for (int next = in.read(); next >= 0 && (next != '\n' || line.size() == 0); next = in.read()) {
            boolean leadingSpace = line.size() == 0 && Character.isWhitespace(next);
            if (!leadingSpace && line.size() <= RpcMessage.MAX_BYTES) {
                line.write(next);
            }
        }
        if (line.size() > RpcMessage.MAX_BYTES) {
            throw RpcMessage.tooLarge();
        }
        return line.size() == 0 ? Optional.empty() : Optional.of(line.toByteArray());
    }
}
