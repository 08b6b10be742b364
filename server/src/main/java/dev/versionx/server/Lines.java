package dev.versionx.server;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;

/** Splits a stream at line feeds, and keeps no more of a line than a message may hold. */
final class Lines {
    private final InputStream in;
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();

    Lines(InputStream in) {
        this.in = new BufferedInputStream(in);
    }

    /** The next line that is not blank, or nothing at the end. One that is too long is skipped, with an {@link RpcError}. */
    Optional<byte[]> next() throws IOException {
        line.reset();
        for (int next = in.read(); next >= 0 && (next != '\n' || line.size() == 0); next = in.read()) {
            boolean leadingSpace = line.size() == 0 && Character.isWhitespace(next);
            if (!leadingSpace && line.size() <= Message.MAX_BYTES) {
                line.write(next);
            }
        }
        if (line.size() > Message.MAX_BYTES) {
            throw Message.tooLarge();
        }
        return line.size() == 0 ? Optional.empty() : Optional.of(line.toByteArray());
    }
}
