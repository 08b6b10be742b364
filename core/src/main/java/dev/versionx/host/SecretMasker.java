package dev.versionx.host;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Masks known credentials in a text: as they are, URL-encoded, escaped for JSON, or inside base64. */
final class SecretMasker {
    static final String MASK = "***";

    /** A longer secret is looked for in pieces, which bounds the depth of each pattern. */
    private static final int PIECE = 120;

    /** What might as well be a word, a package's name or a version. */
    private static final Pattern ORDINARY = Pattern.compile("(?s).{0,5}|[a-z]{0,11}|[\\d.]{0,11}");

    private static final Pattern LABEL = Pattern.compile(
            "(?i)(pass(word|wd|phrase)?|token|secret|auth\\w{0,12}|bearer)[\"']?[ \\t]*[=:> ][ \\t]*[\"']?$");

    private static final int LABEL_LENGTH = 32;

    private final List<String> values;

    SecretMasker(Collection<String> values) {
        this.values = values.stream()
                .flatMap(value -> value.contains("\n") ? linesOf(value) : Stream.of(value))
                .filter(value -> !value.isBlank())
                .distinct()
                .toList();
    }

    /** A key of several lines may be printed with other line ends, or indented. */
    private static Stream<String> linesOf(String value) {
        return value.lines().map(String::strip).filter(line -> !line.startsWith("-----"));
    }

    String mask(String text) {
        BitSet hidden = new BitSet();
        for (String value : values) {
            boolean ordinary = ORDINARY.matcher(value).matches();
            if (ordinary) {
                markAsCredential(text, value, hidden);
            } else {
                pieces(value).forEach(piece -> mark(spellings(piece).matcher(text), hidden));
            }
            pieces(ordinary ? ":" + value : value)
                    .flatMap(SecretMasker::inBase64)
                    .forEach(encoded -> markBase64(text, encoded, hidden));
        }
        StringBuilder masked = new StringBuilder();
        int shown = 0;
        for (int start = hidden.nextSetBit(0); start >= 0; start = hidden.nextSetBit(shown)) {
            masked.append(text, shown, start).append(MASK);
            shown = hidden.nextClearBit(start);
        }
        return masked.append(text, shown, text.length()).toString();
    }

    private static void mark(Matcher found, BitSet hidden) {
        for (int from = 0; found.find(from); from = found.start() + 1) {
            hidden.set(found.start(), found.end());
        }
    }

    /** Masking a password such as "postgres" everywhere would hide that package from us, and so give it away. */
    private static void markAsCredential(String text, String value, BitSet hidden) {
        Matcher found = Pattern.compile(spellings(value) + "(?!\\w)").matcher(text);
        while (found.find()) {
            boolean inAddress = text.startsWith(":", found.start() - 1) && text.startsWith("@", found.end());
            if (inAddress
                    || LABEL.matcher(text)
                            .region(Math.max(0, found.start() - LABEL_LENGTH), found.start())
                            .find()) {
                hidden.set(found.start(), found.end());
            }
        }
    }

    /** The last piece overlaps the one before it, so that none is short. */
    private static Stream<String> pieces(String value) {
        return value.length() <= PIECE
                ? Stream.of(value)
                : IntStream.iterate(0, start -> start < value.length(), start -> start + PIECE)
                        .map(start -> Math.min(start, value.length() - PIECE))
                        .mapToObj(start -> value.substring(start, start + PIECE));
    }

    /** Encoders differ in which characters they escape, so each character may come in any of its forms. */
    private static Pattern spellings(String value) {
        return Pattern.compile(
                value.codePoints().mapToObj(SecretMasker::spellings).collect(Collectors.joining()));
    }

    private static String spellings(int point) {
        String character = Character.toString(point);
        if (point < 128 && Character.isLetterOrDigit(point)) {
            return character;
        }
        StringBuilder escapes = new StringBuilder();
        for (byte octet : character.getBytes(StandardCharsets.UTF_8)) {
            escapes.append("%%(?:25)?%02x".formatted(octet));
        }
        return "(?:(?i:" + escapes + "|\\\\u%04x)|\\\\?".formatted(point) + Pattern.quote(character)
                + (point == ' ' ? "|\\+)" : ")");
    }

    /** The characters that the value's bytes alone decide, for each of the three places at which it can start. */
    private static Stream<String> inBase64(String value) {
        byte[] bytes = value.getBytes(StandardCharsets.UTF_8);
        return IntStream.range(0, 3)
                .mapToObj(offset -> {
                    byte[] shifted = new byte[offset + bytes.length];
                    System.arraycopy(bytes, 0, shifted, offset, bytes.length);
                    return Base64.getEncoder()
                            .encodeToString(shifted)
                            .substring((offset * 8 + 5) / 6, shifted.length * 8 / 6);
                })
                .filter(encoded -> encoded.length() >= 6);
    }

    /** It may be in the URL-safe alphabet, or wrapped. The rest of the run goes too: it holds the first and last bits. */
    private static void markBase64(String text, String encoded, BitSet hidden) {
        Matcher found = Pattern.compile(Arrays.stream(encoded.split("", 0))
                        .map(character -> switch (character) {
                            case "+" -> "(?:[+-]|%2[Bb])";
                            case "/" -> "(?:[/_]|%2[Ff])";
                            default -> character;
                        })
                        .collect(Collectors.joining("\\n?")))
                .matcher(text);
        int end = 0;
        for (int from = 0; found.find(from); from = found.start() + 1) {
            if (found.end() <= end) {
                continue;
            }
            int start = found.start();
            while (start > 0 && !hidden.get(start - 1) && isBase64(text.charAt(start - 1))) {
                start--;
            }
            end = found.end();
            while (end < text.length() && (isBase64(text.charAt(end)) || text.charAt(end) == '=')) {
                end++;
            }
            hidden.set(start, end);
        }
    }

    private static boolean isBase64(char character) {
        return (character < 128 && Character.isLetterOrDigit(character)) || character == '+' || character == '/';
    }
}
