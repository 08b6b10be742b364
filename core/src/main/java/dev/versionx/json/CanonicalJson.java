package dev.versionx.json;

import dev.versionx.text.UntrustedText;
import java.util.TreeSet;
import tools.jackson.databind.JsonNode;

/** The RFC 8785 form of JSON whose numbers are all whole, as those of a plan are. */
public final class CanonicalJson {
    private static final long LARGEST_EXACT = (1L << 53) - 1;
    private static final String ESCAPED = "\"\\\b\f\n\r\t";
    private static final String ESCAPES = "\"\\bfnrt";

    private CanonicalJson() {}

    public static String of(JsonNode value) {
        StringBuilder text = new StringBuilder();
        write(value, text);
        return text.toString();
    }

    private static void write(JsonNode value, StringBuilder text) {
        if (value.isObject()) {
            text.append('{');
            String separator = "";
            // The RFC sorts by UTF-16 code units, which is Java's own order.
            for (String name : new TreeSet<>(value.propertyNames())) {
                quote(name, text.append(separator));
                write(value.get(name), text.append(':'));
                separator = ",";
            }
            text.append('}');
        } else if (value.isArray()) {
            text.append('[');
            for (int i = 0; i < value.size(); i++) {
                write(value.get(i), text.append(i == 0 ? "" : ","));
            }
            text.append(']');
        } else if (value.isString()) {
            quote(value.asString(), text);
        } else if (value.isNumber()) {
            if (!value.canConvertToLong() || value.asLong() > LARGEST_EXACT || value.asLong() < -LARGEST_EXACT) {
                throw new Json.Mismatch(
                        "",
                        "the number " + UntrustedText.line(value.toString(), 40)
                                + " is not a whole number of up to 53 bits",
                        null);
            }
            text.append(value.asLong());
        } else {
            text.append(value);
        }
    }

    private static boolean isPlain(char c) {
        return c >= ' ' && c < Character.MIN_SURROGATE && c != '"' && c != '\\';
    }

    private static void quote(String string, StringBuilder text) {
        text.append('"');
        int plain = 0;
        while (plain < string.length() && isPlain(string.charAt(plain))) {
            plain++;
        }
        if (plain == string.length()) {
            text.append(string).append('"');
            return;
        }
        string.codePoints().forEach(c -> {
            if (ESCAPED.indexOf(c) >= 0) {
                text.append('\\').append(ESCAPES.charAt(ESCAPED.indexOf(c)));
            } else if (c < ' ') {
                text.append("\\u%04x".formatted(c));
            } else if (Character.getType(c) == Character.SURROGATE) {
                throw new Json.Mismatch("", "a string holds half of a surrogate pair", null);
            } else {
                text.appendCodePoint(c);
            }
        });
        text.append('"');
    }
}
