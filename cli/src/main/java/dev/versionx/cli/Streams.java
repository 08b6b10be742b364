package dev.versionx.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** A command's standard streams, and which of them a person is watching. */
record Streams(
        InputStream in,
        OutputStream out,
        OutputStream err,
        boolean outIsTerminal,
        boolean errIsTerminal,
        boolean inIsTerminal,
        Foreground foreground) {
    /** Starts a program on these very streams. */
    interface Foreground {
        Process start(ProcessBuilder builder) throws IOException;
    }

    /** For streams that are not the process's own, and so cannot be handed to a child. */
    Streams(InputStream in, OutputStream out, OutputStream err, boolean outIsTerminal, boolean errIsTerminal) {
        this(in, out, err, outIsTerminal, errIsTerminal, false, builder -> {
            throw new IOException("these streams cannot be handed to another program");
        });
    }
}
