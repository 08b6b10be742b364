package dev.versionx.ecosystem.go;

import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * One directive of a go.mod or go.work, which stands alone or is a line of a block.
 *
 * @param start where its line starts
 * @param end where the next line starts
 * @param above the comment lines just above it, or above its block if it has no comment of its own
 * @param comment what follows {@code //} on its line
 */
record GoModStatement(
        String verb, List<Word> words, boolean inBlock, int start, int end, List<String> above, String comment) {
    private static final Pattern TOKEN =
            Pattern.compile("//[^\\n]*+|\"(?:[^\"\\\\\\n]|\\\\.)*+\"|[()\\[\\],]|(?:[^\\s()\\[\\],/]|/(?!/))++");

    /** A word as it is written, from {@code start} in the file. */
    record Word(String written, int start) {
        boolean isQuoted() {
            return written.length() > 1 && written.startsWith("\"") && written.endsWith("\"");
        }

        String value() {
            return isQuoted() ? written.substring(1, written.length() - 1).replaceAll("\\\\(.)", "$1") : written;
        }

        int end() {
            return start + written.length();
        }

        Splice replacedBy(String value) {
            return new Splice(start, end(), isQuoted() ? '"' + value + '"' : value);
        }
    }

    List<String> values() {
        return words.stream().map(Word::value).toList();
    }

    String comments() {
        return (String.join("\n", above) + "\n" + comment).strip();
    }

    static List<GoModStatement> in(TextFile file) {
        String text = file.shortText();
        List<GoModStatement> statements = new ArrayList<>();
        List<String> above = new ArrayList<>();
        GoModStatement block = null;
        int start = 0;
        while (start < text.length()) {
            int newline = text.indexOf('\n', start);
            int end = newline < 0 ? text.length() : newline + 1;
            List<Word> words = new ArrayList<>();
            TOKEN.matcher(text)
                    .region(start, end)
                    .results()
                    .forEach(token -> words.add(new Word(token.group(), token.start())));
            boolean commented =
                    !words.isEmpty() && words.get(words.size() - 1).written().startsWith("//");
            String comment = commented
                    ? words.remove(words.size() - 1).written().substring(2).strip()
                    : "";
            List<String> written = words.stream().map(Word::written).toList();
            if (words.isEmpty() && commented) {
                above.add(comment);
            } else {
                if (block != null && written.equals(List.of(")"))) {
                    block = null;
                } else if (block != null && !words.isEmpty()) {
                    List<String> inherited = above.isEmpty() && !commented ? block.above() : List.copyOf(above);
                    statements.add(new GoModStatement(block.verb(), words, true, start, end, inherited, comment));
                } else if (!words.isEmpty()) {
                    GoModStatement line = new GoModStatement(
                            written.get(0),
                            words.subList(1, words.size()),
                            false,
                            start,
                            end,
                            List.copyOf(above),
                            comment);
                    if (line.values().equals(List.of("("))) {
                        block = line;
                    } else if (!line.values().equals(List.of("(", ")"))) {
                        statements.add(line);
                    }
                }
                above.clear();
            }
            start = end;
        }
        if (block != null) {
            throw file.errorAt(
                    block.start(), "the block " + UntrustedText.quote(block.verb() + " (") + " is never closed");
        }
        return statements;
    }
}
