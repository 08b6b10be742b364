package dev.versionx.server.daemon;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One message between the daemon and the client, whose side is in relay.c: a letter, a four-byte length and a body.
 * Both sides are always of one build, so there is no version.
 */
final class DaemonFrame {
    /** Texts: which streams are terminals, the directory, a count, that many words, and the environment. */
    static final char REQUEST = 'R';
    /** Bytes of standard input, or none at its end. */
    static final char INPUT = 'I';
    /** Why standard input cannot be read. */
    static final char INPUT_FAILED = 'F';
    /** The answer to {@link #OUT}: nothing, or why it could not be written. */
    static final char WRITTEN = 'W';

    static final char CANCEL = 'C';

    /** Goes before any work, so a client that never sees it may send its request elsewhere. */
    static final char ACCEPTED = 'A';

    static final char OUT = 'O';
    static final char ERR = 'E';
    /** The most bytes of input to send. The client reads none unasked, since they may be another program's. */
    static final char NEED_INPUT = 'N';

    static final char EXIT = 'X';
    /** Texts: a directory, a count, that many arguments, and the environment. The client becomes that program. */
    static final char PROGRAM = 'P';
    /** The client runs the same command in a JVM of its own. */
    static final char OWN_JVM = 'J';

    final char kind;
    final byte[] body;

    DaemonFrame(char kind, byte[] body) {
        this.kind = kind;
        this.body = body;
    }

    static DaemonFrame of(char kind, String text) {
        return new DaemonFrame(kind, text.getBytes(StandardCharsets.UTF_8));
    }

    static DaemonFrame of(char kind, List<byte[]> texts) {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        for (byte[] text : texts) {
            body.writeBytes(text);
            body.write(0);
        }
        return new DaemonFrame(kind, body.toByteArray());
    }

    String text() {
        return new String(body, StandardCharsets.UTF_8);
    }

    /** Each text ends with a NUL. */
    List<byte[]> texts() {
        List<byte[]> texts = new ArrayList<>();
        for (int start = 0, at = 0; at < body.length; at++) {
            if (body[at] == 0) {
                texts.add(Arrays.copyOfRange(body, start, at));
                start = at + 1;
            }
        }
        return texts;
    }
}
