package dev.versionx.cli.console;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.Progress;
import dev.versionx.json.Json;
import dev.versionx.text.UntrustedText;
import dev.versionx.tools.operation.OperationReply;
import dev.versionx.tools.view.StyledText;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;

/** Data goes to stdout, and progress and errors to stderr, in UTF-8. */
public final class Console implements Progress {
    private static final String ERASE_LINE = "\r\033[K";
    /** A line that wraps cannot be erased. This holds where the terminal's width is not known. */
    private static final int PROGRESS_WIDTH = 78;

    private final StandardStreams streams;
    private final GlobalFlags flags;
    private final PrintStream err;
    private final LogFile logFile;
    private final ColourPalette outPalette;
    private final ColourPalette errPalette;
    private final boolean showsProgressLine;
    private boolean progressLineIsUp;
    private String lastWarning = "";

    public Console(Context context, StandardStreams streams, GlobalFlags flags) {
        this.streams = streams;
        this.flags = flags;
        this.logFile = LogFile.of(context);
        this.err = new PrintStream(streams.err(), true, StandardCharsets.UTF_8);
        this.outPalette = ColourPalette.of(context, streams.outIsTerminal());
        this.errPalette = ColourPalette.of(context, streams.errIsTerminal());
        this.showsProgressLine = streams.errIsTerminal() && !flags.quiet() && !ColourPalette.isDumb(context);
    }

    public boolean isColoured() {
        return outPalette.coloured();
    }

    public PrintStream log() {
        return err;
    }

    public void print(StyledText report) {
        write(outPalette.paint(report.fitted(streams.columns())));
    }

    /** What a question is about goes where the question does, whatever stdout is. */
    public synchronized void show(StyledText report, boolean asData) {
        if (asData) {
            print(report);
        } else {
            eraseProgress();
            err.print(errPalette.paint(report));
        }
    }

    public void printJson(Object value) {
        print(Json.ascii(value) + "\n");
    }

    /** Shell code and JSON hold values as they are. Only a terminal, which would obey them, gets them escaped. */
    public void print(String text) {
        write(streams.outIsTerminal() ? UntrustedText.escaped(text) : text);
    }

    /** Help is all our own text, and has its colours in it. */
    public void printHelp(String painted) {
        write(painted);
    }

    /** A reader that has gone, as {@code head} does, has had all it wants: the command goes on. A full disk stops it. */
    private synchronized void write(String text) {
        eraseProgress();
        try {
            streams.out().write(text.getBytes(StandardCharsets.UTF_8));
            streams.out().flush();
        } catch (IOException e) {
            if (!String.valueOf(e.getMessage()).contains("Broken pipe")) {
                throw VersionxException.io("write to standard output", e);
            }
        }
    }

    @Override
    public synchronized void report(String message) {
        logFile.write("debug", message);
        if (flags.verbose()) {
            err.println(UntrustedText.clean(message));
        } else {
            showProgress(message);
        }
    }

    /** Only on a terminal, where the next output takes its place. */
    public synchronized void showProgress(String message) {
        if (showsProgressLine && !flags.verbose()) {
            err.print(ERASE_LINE
                    + errPalette.paint(
                            StyledText.Style.DIM,
                            UntrustedText.line(
                                    message, streams.columns() > 8 ? streams.columns() - 2 : PROGRESS_WIDTH)));
            progressLineIsUp = true;
        }
    }

    @Override
    public synchronized void warn(String message) {
        // One command may look at the same workspace several times.
        if (message.equals(lastWarning)) {
            return;
        }
        lastWarning = message;
        logFile.write("warn", message);
        eraseProgress();
        err.println(errPalette.paint(StyledText.Style.WARNING, "warning:") + " " + UntrustedText.clean(message));
    }

    public synchronized void fail(VersionxException error) {
        logFile.write("error", error.code().id() + ": " + error.getMessage());
        eraseProgress();
        if (!flags.json() || !printedAsJson(error)) {
            err.println(errPalette.paint(
                            StyledText.Style.REMOVED, "error[" + error.code().id() + "]:") + " "
                    + UntrustedText.clean(error.getMessage()));
            String hint = error.hint();
            if (hint != null) {
                err.println(errPalette.paint(StyledText.Style.HEADING, "hint:") + " " + UntrustedText.clean(hint));
            }
        }
        if (flags.verbose()) {
            StringWriter trace = new StringWriter();
            error.printStackTrace(new PrintWriter(trace));
            err.print(UntrustedText.clean(trace.toString()));
        }
    }

    private boolean printedAsJson(VersionxException error) {
        try {
            printJson(OperationReply.failure(error).content());
            return true;
        } catch (VersionxException stdoutIsBroken) {
            return false;
        }
    }

    public synchronized void eraseProgress() {
        if (progressLineIsUp) {
            err.print(ERASE_LINE);
            progressLineIsUp = false;
        }
    }
}
