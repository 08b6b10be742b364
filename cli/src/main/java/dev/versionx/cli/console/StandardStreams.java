package dev.versionx.cli.console;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** A command's standard streams, and which of them a person is watching. {@code columns} is the width of stdout, or 0 if it has none. */
public record StandardStreams(
        InputStream in,
        OutputStream out,
        OutputStream err,
        boolean outIsTerminal,
        boolean errIsTerminal,
        boolean inIsTerminal,
        int columns,
        ForegroundProcess foreground) {
    /** For streams that are not the process's own, and so cannot be handed to a child. */
    public StandardStreams(
            InputStream in, OutputStream out, OutputStream err, boolean outIsTerminal, boolean errIsTerminal) {
        this(in, out, err, outIsTerminal, errIsTerminal, false, 0, (program, cancellation) -> {
            throw new IOException("these streams cannot be handed to another program");
        });
    }
}
