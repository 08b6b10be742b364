package dev.versionx.cli.console;

import dev.versionx.host.Cancellation;
import java.io.IOException;

/** The process that the user started, which is this JVM or else a client of it. */
public interface ForegroundProcess {
    /**
     * Hands the process over to a program, whose first argument is its absolute path. The command must then return the
     * status that this gives, and print nothing more.
     */
    int run(ProcessBuilder program, Cancellation cancellation) throws IOException;

    /** Whether this JVM works for a client. */
    default boolean isElsewhere() {
        return false;
    }

    /** Whether the user has a terminal that this JVM's children cannot reach. */
    default boolean hasUnreachableTerminal() {
        return false;
    }

    /** Goes on only in a JVM of the user's own. The command starts over there, so it must have read and changed nothing. */
    default void enter() {
        if (isElsewhere()) {
            throw new StartOver();
        }
    }

    /** Unwinds a command, for {@link #enter}. */
    final class StartOver extends RuntimeException {
        private StartOver() {
            super(null, null, false, false);
        }
    }
}
