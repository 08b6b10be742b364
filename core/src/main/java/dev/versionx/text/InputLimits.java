package dev.versionx.text;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/**
 * How much of each kind of input is taken. Each is well above real use, and low enough that refusing more needs less
 * than a 256 MiB heap. Past one, the error is {@code too_large}.
 */
public enum InputLimits {
    /** A line on stdio, an HTTP body, or a frame on the daemon's socket. */
    REQUEST(16L << 20, Unit.BYTES),
    PLAN(32L << 20, Unit.BYTES),
    /** Any file that is read whole. Lockfiles and changelogs are the largest. */
    FILE(32L << 20, Unit.BYTES),
    /** TOML and requirements files, whose parsers hold several copies. */
    DENSE_FILE(16L << 20, Unit.BYTES),
    /** A file that people write and we take apart word by word, such as go.mod or .tool-versions. */
    SHORT_FILE(1L << 20, Unit.BYTES),
    LINES(1_000_000, Unit.LINES),
    /** In a JSON, YAML or XML file, with aliases counted each time. */
    VALUES(500_000, Unit.VALUES),
    /** Keys, values and brackets in a request, a plan or a registry's JSON. */
    TOKENS(2_000_000, Unit.TOKENS),
    /** The dependencies of one manifest, the entries of one lockfile, or the versions of one package. */
    ENTRIES(100_000, Unit.ENTRIES),
    TOML_LINES(100_000, Unit.LINES),
    /** Blank and comment lines in a row. Several gaps count as the cube root of the sum of their cubes. */
    TOML_GAP(1000, Unit.LINES),
    TOML_TOKENS(750_000, Unit.TOKENS),
    NESTING(100, Unit.LEVELS),
    /** A version, a range or a pattern. A longer version or range is not taken for one. */
    TERM(1000, Unit.CHARACTERS),
    /** A template, what it gives, or a CEL expression. */
    EXPRESSION(100_000, Unit.CHARACTERS),
    /** A registry's answer as it arrives, and whatever of it is kept whole. */
    ANSWER(64L << 20, Unit.BYTES),
    /** A compressed answer, which is read as a stream. */
    UNPACKED_ANSWER(512L << 20, Unit.BYTES),
    /** Each of a child process's two streams. */
    OUTPUT(32L << 20, Unit.BYTES),
    DOWNLOAD(8L << 30, Unit.BYTES),
    UNPACKED_ARCHIVE(16L << 30, Unit.BYTES),
    ARCHIVE_ENTRIES(250_000, Unit.ENTRIES);

    private enum Unit {
        BYTES,
        CHARACTERS,
        ENTRIES,
        LEVELS,
        LINES,
        TOKENS,
        VALUES
    }

    private final long most;
    private final Unit unit;

    InputLimits(long most, Unit unit) {
        this.most = most;
        this.unit = unit;
    }

    public long most() {
        return most;
    }

    /** For a limit on what is held in memory. */
    public int mostAsInt() {
        return Math.toIntExact(most);
    }

    /** {@code subject} starts the message, as in "The plan" or "package.json". A reader that counts its values here is also held to the {@link MemoryGuard}. */
    public void check(long amount, String subject) {
        if (amount > most) {
            throw exceeded(subject);
        } else if (unit == Unit.VALUES || unit == Unit.ENTRIES) {
            MemoryGuard.onValue(amount, subject);
        }
    }

    public VersionxException exceeded(String subject) {
        return exceeded(subject, "Check that it is the right input.");
    }

    public VersionxException exceeded(String subject, String hint) {
        String excess = switch (unit) {
            case BYTES -> " is larger than ";
            case LEVELS -> " nests deeper than ";
            default -> " has more than ";
        };
        return new VersionxException(ErrorCode.TOO_LARGE, subject + excess + amount(), hint);
    }

    /** As in "16 MiB" or "100 levels". */
    public String amount() {
        if (unit != Unit.BYTES) {
            return String.format(Locale.ROOT, "%,d %s", most, Wording.id(unit));
        }
        return most >= 1L << 30 ? (most >> 30) + " GiB" : (most >> 20) + " MiB";
    }

    /** All of a stream, which stays open. */
    public byte[] read(InputStream in, String subject) throws IOException {
        return bound(in, subject).readAllBytes();
    }

    /** All of a file. One that is too large is not opened. */
    public byte[] read(Path file, String subject) throws IOException {
        return read(file, Files.size(file), subject);
    }

    /** The same, for a caller that has just asked for the file's size. */
    public byte[] read(Path file, long size, String subject) throws IOException {
        check(size, subject);
        MemoryGuard.require(size, subject);
        return Files.readAllBytes(file);
    }

    /** The same stream, failing as soon as it has given too much. */
    public InputStream bound(InputStream in, String subject) {
        return new InputStream() {
            private long given;

            @Override
            public int read() throws IOException {
                int next = in.read();
                given += next < 0 ? 0 : 1;
                check(given, subject);
                return next;
            }

            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                int count = in.read(buffer, offset, length);
                given += Math.max(count, 0);
                check(given, subject);
                return count;
            }

            @Override
            public void close() throws IOException {
                in.close();
            }
        };
    }
}
