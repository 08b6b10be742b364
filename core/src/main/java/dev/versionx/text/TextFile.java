package dev.versionx.text;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jgit.diff.Edit;

/**
 * The one reader of users' files. Everything else sees {@link #text}: decoded, with LF line ends and no byte-order mark.
 * {@link #withText} turns edited text back into the file's own form.
 */
public final class TextFile {
    private static final String MARK = "\uFEFF";
    private static final Pattern XML_ENCODING = Pattern.compile("<\\?xml[^>]*?encoding\\s*=\\s*[\"']([\\w.-]+)[\"']");

    private final String name;
    private final byte[] bytes;
    private final Charset charset;
    private final boolean marked;
    private final String raw;
    private final String text;

    private TextFile(String name, byte[] bytes, Charset charset, String decoded) {
        this.name = name;
        this.bytes = bytes;
        this.charset = charset;
        this.marked = decoded.startsWith(MARK);
        this.raw = marked ? decoded.substring(1) : decoded;
        this.text = raw.replace("\r\n", "\n");
    }

    /** Decodes UTF-8, UTF-16 or the encoding that an XML declaration names. {@code name} is for messages. */
    public static TextFile decode(String name, byte[] bytes) {
        Charset charset = detect(bytes);
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(bytes.length);
        CoderResult result = charset.newDecoder().decode(in, out, true);
        String decoded = out.flip().toString();
        if (result.isError()) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    "%s:%s: the byte 0x%02X is not valid %s"
                            .formatted(name, Position.of(decoded, decoded.length()), bytes[in.position()], charset),
                    "Save the file as UTF-8.");
        }
        return new TextFile(name, bytes, charset, decoded);
    }

    public static TextFile of(String name, String text) {
        return new TextFile(name, text.getBytes(StandardCharsets.UTF_8), StandardCharsets.UTF_8, text);
    }

    private static Charset detect(byte[] bytes) {
        if (bytes.length >= 2) {
            int first = bytes[0] & 0xFF;
            int second = bytes[1] & 0xFF;
            if ((first == 0xFF && second == 0xFE) || (first != 0 && second == 0)) {
                return StandardCharsets.UTF_16LE;
            } else if ((first == 0xFE && second == 0xFF) || (first == 0 && second != 0)) {
                return StandardCharsets.UTF_16BE;
            }
        }
        Matcher declared =
                XML_ENCODING.matcher(new String(bytes, 0, Math.min(bytes.length, 200), StandardCharsets.ISO_8859_1));
        if (declared.lookingAt() && Character.isLetter(declared.group(1).charAt(0))) {
            Charset charset = Charset.isSupported(declared.group(1)) ? Charset.forName(declared.group(1)) : null;
            if (charset != null && charset.canEncode() && !charset.name().startsWith("UTF-")) {
                return charset;
            }
        }
        return StandardCharsets.UTF_8;
    }

    public String name() {
        return name;
    }

    public String text() {
        return text;
    }

    public byte[] bytes() {
        return bytes.clone();
    }

    public Charset charset() {
        return charset;
    }

    /** The hash of {@link #text}, so a checkout with other line ends has the same one. */
    public Digest digest() {
        return Digest.of(text);
    }

    /** A {@code config_invalid} error at {@code offset} in {@link #text}. */
    public VersionxException errorAt(int offset, String message) {
        return new VersionxException(
                ErrorCode.CONFIG_INVALID,
                name + ":" + Position.of(text, offset) + ": " + message,
                "Mend " + name + ".");
    }

    /** This file with other text, in the same encoding, with the same mark and the same line ends. */
    public TextFile withText(String edited) {
        String decoded = (marked ? MARK : "") + withLineEnds(edited);
        try {
            ByteBuffer encoded = charset.newEncoder().encode(CharBuffer.wrap(decoded));
            byte[] content = new byte[encoded.remaining()];
            encoded.get(content);
            return new TextFile(name, content, charset, decoded);
        } catch (CharacterCodingException e) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    name + " is in " + charset + ", which cannot hold the new text",
                    "Save the file as UTF-8.",
                    e);
        }
    }

    private String withLineEnds(String edited) {
        int crlfCount = raw.length() - text.length();
        if (crlfCount == 0) {
            return edited;
        } else if (crlfCount == text.chars().filter(c -> c == '\n').count()) {
            return edited.replace("\n", "\r\n");
        }
        // Mixed line ends: a kept line keeps its own, and a new one takes that of the line whose place it takes.
        List<String> before = Patch.lines(raw);
        List<String> after = Patch.lines(edited);
        StringBuilder result = new StringBuilder();
        int kept = 0;
        for (Edit edit : Patch.edits(text, edited)) {
            before.subList(kept, edit.getBeginA()).forEach(result::append);
            for (int i = 0; i < edit.getLengthB(); i++) {
                int model = Math.max(0, Math.min(edit.getBeginA() + i, edit.getEndA() - 1));
                String line = after.get(edit.getBeginB() + i);
                result.append(before.get(model).endsWith("\r\n") ? line.replace("\n", "\r\n") : line);
            }
            kept = edit.getEndA();
        }
        before.subList(kept, before.size()).forEach(result::append);
        return result.toString();
    }
}
