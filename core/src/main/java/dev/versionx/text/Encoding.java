package dev.versionx.text;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How a file's bytes stand for text: UTF-8, UTF-16, UTF-32, or what an XML declaration names.
 *
 * <p>A code page that the file does not name is never guessed. Most tools pass over such bytes in a comment or an
 * author's name, so each is read as a private-use character, and written back as the byte that it was.
 *
 * @param hasStrays whether the file has such bytes
 */
record Encoding(Charset charset, boolean hasStrays) {
    static final Encoding UTF_8 = new Encoding(StandardCharsets.UTF_8, false);

    private static final Pattern XML = Pattern.compile("<\\?xml[^>]*?encoding\\s*=\\s*[\"']([A-Za-z][\\w.-]*)[\"']");
    private static final int STRAYS = 0xF700;
    private static final String SAVE = "Save the file as UTF-8.";

    static Encoding of(String name, byte[] bytes) {
        Charset charset = detect(bytes);
        int invalid = firstInvalid(charset, bytes);
        if (invalid < 0) {
            return new Encoding(charset, false);
        } else if (charset.equals(StandardCharsets.UTF_8) && canKeepStrays(bytes)) {
            return new Encoding(charset, true);
        }
        String before = new String(bytes, 0, invalid, charset);
        throw invalidByte(name, Position.of(before, before.length()), bytes[invalid], charset);
    }

    private static Charset detect(byte[] bytes) {
        String head = new String(bytes, 0, Math.min(bytes.length, 200), StandardCharsets.ISO_8859_1);
        if (head.startsWith("\u00FF\u00FE\0\0")) {
            return Charset.forName("X-UTF-32LE-BOM");
        } else if (head.startsWith("\0\0\u00FE\u00FF")) {
            return Charset.forName("X-UTF-32BE-BOM");
        } else if (head.startsWith("\u00FF\u00FE") || head.indexOf('\0') == 1) {
            return StandardCharsets.UTF_16LE;
        } else if (head.startsWith("\u00FE\u00FF") || (head.lastIndexOf('\0', 1) == 0 && bytes.length > 1)) {
            return StandardCharsets.UTF_16BE;
        }
        Matcher declared = XML.matcher(head);
        return Optional.of(declared)
                .filter(Matcher::lookingAt)
                .map(match -> match.group(1))
                .filter(Charset::isSupported)
                .map(Charset::forName)
                // The declaration was read as ASCII, so it cannot be right to name anything that spells it otherwise.
                .filter(named -> named.canEncode() && Arrays.equals("<?xml".getBytes(named), Arrays.copyOf(bytes, 5)))
                .orElse(StandardCharsets.UTF_8);
    }

    private static int firstInvalid(Charset charset, byte[] bytes) {
        CharsetDecoder decoder = charset.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(Math.min(bytes.length + 2, 8192));
        CoderResult result;
        do {
            result = decoder.decode(in, out.clear(), true);
        } while (result.isOverflow());
        return result.isError() ? in.position() : -1;
    }

    /** Not in a binary file, nor in one that has the private-use characters themselves. */
    private static boolean canKeepStrays(byte[] bytes) {
        for (int at = 0; at < bytes.length; at++) {
            if (bytes[at] == 0 || (at > 0 && bytes[at - 1] == (byte) 0xEF && (bytes[at] & 0xFE) == 0x9E)) {
                return false;
            }
        }
        return true;
    }

    String decode(byte[] bytes) {
        if (!hasStrays) {
            return new String(bytes, charset);
        }
        CharsetDecoder decoder = charset.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(bytes.length);
        while (decoder.decode(in, out, true).isError()) {
            out.put((char) (STRAYS + (in.get() & 0xFF)));
        }
        return out.flip().toString();
    }

    /** {@code old} is the text that {@code edited} replaces. */
    byte[] encode(String name, String old, String edited) {
        if (hasStrays && beyondAscii(edited) > beyondAscii(old)) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    name + " is not UTF-8 and names no encoding, so only ASCII can be added to it",
                    SAVE);
        } else if (!charset.newEncoder().canEncode(edited)) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID, name + " is in " + charset + ", which cannot hold the new text", SAVE);
        } else if (!hasStrays) {
            return edited.getBytes(charset);
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(edited.length());
        int kept = 0;
        for (int at = 0; at < edited.length(); at++) {
            if (isStray(edited.charAt(at))) {
                bytes.writeBytes(edited.substring(kept, at).getBytes(charset));
                bytes.write(edited.charAt(at) - STRAYS);
                kept = at + 1;
            }
        }
        bytes.writeBytes(edited.substring(kept).getBytes(charset));
        return bytes.toByteArray();
    }

    void requireUnicode(String name, String text, int start, int end) {
        for (int at = start; hasStrays && at < end; at++) {
            if (isStray(text.charAt(at))) {
                throw invalidByte(name, Position.of(text, at), (byte) (text.charAt(at) - STRAYS), charset);
            }
        }
    }

    private static long beyondAscii(String text) {
        return text.chars().filter(c -> c >= 0x80 && c != 0xFEFF && !isStray(c)).count();
    }

    private static boolean isStray(int c) {
        return c >= STRAYS + 0x80 && c <= STRAYS + 0xFF;
    }

    private static VersionxException invalidByte(String name, Position place, byte value, Charset charset) {
        return new VersionxException(
                ErrorCode.CONFIG_INVALID,
                "%s:%s: the byte 0x%02X is not valid %s".formatted(name, place, value, charset),
                SAVE);
    }
}
