package dev.versionx.text;

import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Makes text from repositories, registries and child processes safe to show to a terminal or an agent. */
public final class UntrustedText {
    private static final Pattern ESCAPE_SEQUENCE = Pattern.compile("\\e\\[[0-9;?]*[A-Za-z]");
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}&&[^\\n\\t]]");
    private static final Pattern SPACE = Pattern.compile("\\s+");
    private static final Pattern USER_INFO = Pattern.compile("(?i)(https?://)[^/\\s\"'<>]+@");

    private UntrustedText() {}

    /** Without control characters, other than tab and line feed, and without the credentials in addresses. */
    public static String clean(String text) {
        if (isPrintableAscii(text)) {
            return withoutCredentials(text);
        }
        String plain =
                CONTROL.matcher(ESCAPE_SEQUENCE.matcher(text).replaceAll("")).replaceAll("");
        return withoutCredentials(plain);
    }

    private static boolean isPrintableAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < ' ' || text.charAt(i) > '~') {
                return false;
            }
        }
        return true;
    }

    /** Cleaned, on one line, and cut to {@code limit} characters. */
    public static String line(String text, int limit) {
        return cut(SPACE.matcher(clean(text)).replaceAll(" ").strip(), limit);
    }

    /** One bounded line in quotation marks, which it cannot close. */
    public static String quote(String text) {
        return '"' + line(text, 200).replace('"', '\'') + '"';
    }

    /** One word of a command that a person may paste into a shell. */
    public static String word(Object value) {
        String text = CONTROL.matcher(withoutCredentials(value.toString()))
                .replaceAll("")
                .replace('\n', ' ');
        return text.matches("[\\w@/.][\\w@:,./+-]*") ? text : "'" + text.replace("'", "'\\''") + "'";
    }

    /** With each control character, other than tab and line feed, spelled as JSON does. So JSON keeps its meaning. */
    public static String escaped(String text) {
        return CONTROL.matcher(text)
                .replaceAll(control ->
                        control.group().chars().mapToObj("\\\\u%04x"::formatted).collect(Collectors.joining()));
    }

    /** A program's output, bounded, with each line marked as quoted. */
    public static String block(String text) {
        return "> " + cut(clean(text).strip(), 4000).replace("\n", "\n> ");
    }

    public static String withoutCredentials(String text) {
        return text.contains("://") ? USER_INFO.matcher(text).replaceAll("$1") : text;
    }

    public static boolean hasCredentials(String text) {
        return USER_INFO.matcher(text).find();
    }

    /** At most {@code limit} characters. */
    public static String cut(String text, int limit) {
        return text.codePointCount(0, text.length()) <= limit
                ? text
                : text.substring(0, text.offsetByCodePoints(0, limit - 1)) + "…";
    }
}
