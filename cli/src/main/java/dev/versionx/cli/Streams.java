package dev.versionx.cli;

import java.io.InputStream;
import java.io.OutputStream;

/** A command's standard streams, and which of them a person is watching. */
record Streams(
        InputStream in,
        OutputStream out,
        OutputStream err,
        boolean outIsTerminal,
        boolean errIsTerminal,
        boolean inIsTerminal) {
    Streams(InputStream in, OutputStream out, OutputStream err, boolean outIsTerminal, boolean errIsTerminal) {
        this(in, out, err, outIsTerminal, errIsTerminal, false);
    }
}
