package dev.versionx.toml;

import dev.versionx.text.Limits;

/** Measures TOML before it is parsed, since the parser keeps every token, and a stack trace for every faulty line. */
final class TomlSize {
    private TomlSize() {}

    /** Counts each string, escape, comment, word and mark as a token. */
    static void check(String name, String text) {
        Limits.DENSE_FILE.check(text.length(), name);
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
        Limits.TOML_LINES.check(lines, name);
        Limits.TOML_TOKENS.check(tokens, name);
    }

    private static boolean isWord(char c) {
        return c < 0x80 && (Character.isLetterOrDigit(c) || c == '_' || c == '-');
    }
}
