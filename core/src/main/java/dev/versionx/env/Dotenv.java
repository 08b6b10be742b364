package dev.versionx.env;

import dev.versionx.text.InputLimits;
import dev.versionx.text.TextFile;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a dotenv file. Outside single quotes, {@code $NAME} and <code>${NAME}</code> are replaced. Nothing is ever run. */
final class Dotenv {
    private static final Pattern BLANK = Pattern.compile("(?:\\s++|#[^\\n]*+)*+");
    private static final Pattern ENTRY = Pattern.compile(
            "(?:export[ \\t]+)?([^\\s=]++)[ \\t]*+=(?:[ \\t]*+'([^']*+)'|[ \\t]*+\"((?:[^\"\\\\]++|\\\\(?s:.))*+)\"|(?![ \\t]*+['\"])([^\\n]*?))(?:[ \\t]+#[^\\n]*+)?[ \\t\\r]*(?:\\n|\\z)");
    private static final Pattern SPECIAL =
            Pattern.compile("\\\\([nt\"\\\\$])|\\$\\{(\\w+)(?::-([^}]*))?}|\\$([A-Za-z_]\\w*)");

    private Dotenv() {}

    /** Each entry is given to {@code set} before the next is read, so that {@code variables} may know it. */
    static void read(TextFile file, Function<String, Optional<String>> variables, BiConsumer<String, String> set) {
        String text = file.shortText().replaceAll("\r(?!\n)", "\n");
        AtomicLong expanded = new AtomicLong();
        for (int at = skipBlanks(text, 0); at < text.length(); ) {
            Matcher entry = ENTRY.matcher(text).region(at, text.length());
            if (!entry.lookingAt() || entry.group().contains("\0")) {
                throw file.errorAt(at, "the line is not NAME=VALUE, or a quote is left open");
            }
            Optional<String> fault = EnvVariableNames.fault(entry.group(1));
            if (fault.isPresent()) {
                throw file.errorAt(at, fault.get());
            }
            file.requireUnicode(at, Math.max(entry.end(2), Math.max(entry.end(3), entry.end(4))));
            boolean quoted = entry.group(3) != null;
            set.accept(
                    entry.group(1),
                    entry.group(2) != null
                            ? entry.group(2)
                            : SPECIAL.matcher(
                                            quoted
                                                    ? entry.group(3)
                                                    : entry.group(4).strip())
                                    .replaceAll(special -> {
                                        String value = expand(special, quoted, variables);
                                        // Each line could double the one before it.
                                        InputLimits.SHORT_FILE.check(
                                                expanded.addAndGet(value.length()),
                                                file.name() + ", with its variables filled in,");
                                        return Matcher.quoteReplacement(value);
                                    }));
            at = skipBlanks(text, entry.end());
        }
    }

    private static int skipBlanks(String text, int from) {
        Matcher blank = BLANK.matcher(text).region(from, text.length());
        return blank.lookingAt() ? blank.end() : from;
    }

    private static String expand(MatchResult special, boolean quoted, Function<String, Optional<String>> variables) {
        String escaped = special.group(1);
        if (escaped != null) {
            return quoted || escaped.equals("$") ? escaped.replace('n', '\n').replace('t', '\t') : special.group();
        }
        return variables
                .apply(Objects.requireNonNullElse(special.group(2), special.group(4)))
                .filter(value -> !value.isEmpty())
                .orElse(Objects.requireNonNullElse(special.group(3), ""));
    }
}
