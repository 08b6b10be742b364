package dev.versionx.toml;

import dev.versionx.error.VersionxException;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.util.regex.Pattern;

/**
 * Reads TOML's keys, scalars and punctuation for {@link TomlLockfileParser}. It knows the spellings that lockfiles are full of,
 * and hands any other scalar to tomlj.
 */
final class TomlScanner {
    private static final Pattern PLAIN_INTEGER = Pattern.compile("0|[1-9]\\d{0,17}");

    private final TextFile file;
    private final String text;
    private int at;

    TomlScanner(TextFile file, int offset) {
        this.file = file;
        this.text = file.text();
        this.at = offset;
    }

    int offset() {
        return at;
    }

    boolean atEnd() {
        return at >= text.length();
    }

    boolean isAt(char wanted) {
        return !atEnd() && text.charAt(at) == wanted;
    }

    boolean take(String wanted) {
        boolean found = text.startsWith(wanted, at);
        at += found ? wanted.length() : 0;
        return found;
    }

    void expect(String wanted) {
        if (!take(wanted)) {
            throw unexpected(wanted);
        }
    }

    void skipSpaces() {
        while (isAt(' ') || isAt('\t')) {
            at++;
        }
    }

    /** Spaces, comments and line ends. */
    void skipBlankLines() {
        do {
            skipRestOfLine();
        } while (take("\n"));
    }

    void endLine() {
        skipRestOfLine();
        if (!atEnd() && !take("\n")) {
            throw unexpected("the end of the line");
        }
    }

    private void skipRestOfLine() {
        skipSpaces();
        if (isAt('#')) {
            while (!atEnd() && !isControl(text.charAt(at))) {
                at++;
            }
        }
    }

    String key() {
        if (isAt('"') || isAt('\'')) {
            return oneLineString();
        }
        int start = at;
        while (!atEnd() && TomlSizeGuard.isWord(text.charAt(at))) {
            at++;
        }
        if (at == start) {
            throw unexpected("a key");
        }
        return text.substring(start, at);
    }

    Object scalar() {
        if (text.startsWith("\"\"\"", at) || text.startsWith("'''", at)) {
            return multilineString();
        } else if (isAt('"') || isAt('\'')) {
            return oneLineString();
        }
        int start = at;
        while (!atEnd() && ",]}#\n".indexOf(text.charAt(at)) < 0) {
            at++;
        }
        while (at > start && (text.charAt(at - 1) == ' ' || text.charAt(at - 1) == '\t')) {
            at--;
        }
        String word = text.substring(start, at);
        if (word.equals("true") || word.equals("false")) {
            return Boolean.valueOf(word);
        }
        return PLAIN_INTEGER.matcher(word).matches() ? Long.valueOf(word) : parsedByTomlj(start);
    }

    private String oneLineString() {
        int start = at;
        char quote = text.charAt(at++);
        boolean escaped = false;
        boolean onlyQuotesEscaped = true;
        for (; !isAt(quote); at++) {
            if (quote == '"' && take("\\")) {
                escaped = true;
                onlyQuotesEscaped &= isAt('"');
            }
            if (atEnd() || isControl(text.charAt(at))) {
                throw unexpected("the closing " + quote);
            }
        }
        String inside = text.substring(start + 1, at++);
        if (!onlyQuotesEscaped) {
            return (String) parsedByTomlj(start);
        }
        return escaped ? inside.replace("\\\"", "\"") : inside;
    }

    private Object multilineString() {
        int start = at;
        String quotes = text.substring(at, at + 3);
        for (at += 3; !take(quotes); at += isAt('\\') && quotes.startsWith("\"") ? 2 : 1) {
            if (atEnd()) {
                throw file.errorAt(start, "the string is not closed");
            }
        }
        // The string itself may end with one or two quotes.
        while (isAt(quotes.charAt(0))) {
            at++;
        }
        return parsedByTomlj(start);
    }

    private Object parsedByTomlj(int start) {
        String spelled = text.substring(start, at);
        return TomljParser.scalar(file.name(), spelled)
                .orElseThrow(() -> file.errorAt(start, UntrustedText.quote(spelled) + " is not a TOML value"));
    }

    private static boolean isControl(char c) {
        return (c < ' ' && c != '\t') || c == 0x7F;
    }

    private VersionxException unexpected(String wanted) {
        String found = atEnd()
                ? "end of the file"
                : isAt('\n') ? "end of the line" : UntrustedText.quote(Character.toString(text.codePointAt(at)));
        return file.errorAt(at, "Unexpected " + found + ", expected " + wanted);
    }
}
