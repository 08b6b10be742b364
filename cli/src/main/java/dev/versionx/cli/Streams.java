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
    /** For streams that are not the process's own, and so cannot be handed to a child. */
    Streams(InputStream in, OutputStream out, OutputStream err, boolean outIsTerminal, boolean errIsTerminal) {
        this(in, out, err, outIsTerminal, errIsTerminal, false, (program, cancellation) -> {
            throw new IOException("these streams cannot be handed to another program");
        });
    }
}
