package dev.versionx.toml;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.text.InputLimits;
import dev.versionx.text.MemoryGuard;

/** Measures TOML before it is parsed, since the parser keeps every token, and a stack trace for every faulty line. */
final class TomlSizeGuard {
    /** About what tomlj holds at once. It cannot be stopped on the way. */
    private static final int BYTES_A_TOKEN = 220;

    private static final int BYTES_A_CHARACTER = 4;

    private TomlSizeGuard() {}

    /** Counts each string, escape, comment, word and mark as a token. */
    static void check(String name, String text) {
        InputLimits.DENSE_FILE.check(text.length(), name);
        long tokens = 0;
        long lines = 0;
        char quote = 0;
        for (int at = 0; at < text.length(); at++) {
            char c = text.charAt(at);
            if (c == '\n') {
                // The lines of a long string are counted as if they stood outside it, which errs on the safe side.
                quote = 0;
                lines++;
            } else if (quote == '"' && c == '\\') {
                tokens += 2;
                at += text.startsWith("\n", at + 1) ? 0 : 1;
            } else if (quote != 0) {
                quote = c == quote && c != '#' ? 0 : quote;
            } else if (c == '"' || c == '\'' || c == '#') {
                quote = c;
                tokens++;
            } else if (c != ' ' && !(isWord(c) && at > 0 && isWord(text.charAt(at - 1)))) {
                tokens++;
            }
        }
        InputLimits.TOML_LINES.check(lines, name);
        InputLimits.TOML_TOKENS.check(tokens, name);
        checkGaps(name, text);
        MemoryGuard.require(tokens * BYTES_A_TOKEN + (long) text.length() * BYTES_A_CHARACTER, name);
    }

    /** The parser's time grows with the cube of the blank and comment lines in a row: 4,000 take it a minute. */
    private static void checkGaps(String name, String text) {
        long cubes = 0;
        long gap = 0;
        boolean inComment = false;
        for (int at = 0; at <= text.length(); at++) {
            char c = at < text.length() ? text.charAt(at) : '.';
            inComment = at < text.length() && (c == '#' || (inComment && c != '\n'));
            if (c == '\n') {
                gap++;
            } else if (!inComment && c > ' ') {
                cubes += gap * gap * gap;
                gap = 0;
            }
        }
        if (Math.cbrt((double) cubes) > (double) InputLimits.TOML_GAP.most()) {
            throw new VersionxException(
                    ErrorCode.TOO_LARGE,
                    name + " has more than " + InputLimits.TOML_GAP.amount()
                            + " in a row that are blank or comments, or several such gaps that are nearly as long",
                    "Shorten the longest block of comments.");
        }
    }

    static boolean isWord(char c) {
        return c < 0x80 && (Character.isLetterOrDigit(c) || c == '_' || c == '-');
    }
}
