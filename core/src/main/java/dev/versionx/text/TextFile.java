package dev.versionx.text;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Supplier;
import org.eclipse.jgit.diff.Edit;
import org.jspecify.annotations.Nullable;

/**
 * The one reader of users' files. Everything else sees {@link #text}: decoded, with LF line ends and no byte-order mark.
 * {@link #withText} turns edited text back into the file's own form.
 */
public final class TextFile {
    private static final String MARK = "\uFEFF";

    private final String name;
    /** Absent where they are just the text in UTF-8, as a lockfile's are. */
    private final byte @Nullable [] bytes;

    private final Encoding encoding;
    private final boolean marked;
    private final boolean loneReturns;
    private final int crlfCount;
    private final String text;

    private TextFile(String name, Supplier<byte[]> bytes, Encoding encoding, String decoded) {
        this.name = name;
        this.encoding = encoding;
        this.marked = decoded.startsWith(MARK);
        String raw = marked ? decoded.substring(1) : decoded;
        this.loneReturns = raw.indexOf('\n') < 0 && raw.indexOf('\r') >= 0;
        this.text = loneReturns ? raw.replace('\r', '\n') : withoutReturns(raw);
        this.crlfCount = raw.length() - text.length();
        boolean plain = encoding.equals(Encoding.UTF_8) && !marked && !loneReturns && crlfCount == 0;
        this.bytes = plain ? null : bytes.get();
    }

    /** Decodes as {@link Encoding} says. {@code name} is for messages. */
    public static TextFile decode(String name, byte[] bytes) {
        InputLimits.FILE.check(bytes.length, name);
        MemoryGuard.require(2L * bytes.length, name);
        Encoding encoding = Encoding.of(name, bytes);
        TextFile file = new TextFile(name, () -> bytes, encoding, encoding.decode(bytes));
        InputLimits.LINES.check(count(file.text, '\n'), name);
        return file;
    }

    public static TextFile of(String name, String text) {
        return new TextFile(name, () -> text.getBytes(StandardCharsets.UTF_8), Encoding.UTF_8, text);
    }

    /** String.replace would first list every match. */
    private static String withoutReturns(String raw) {
        int next = raw.indexOf("\r\n");
        if (next < 0) {
            return raw;
        }
        StringBuilder text = new StringBuilder(raw.length());
        int kept = 0;
        for (; next >= 0; next = raw.indexOf("\r\n", kept)) {
            text.append(raw, kept, next);
            kept = next + 1;
        }
        return text.append(raw, kept, raw.length()).toString();
    }

    private static int count(String text, char wanted) {
        int count = 0;
        for (int at = text.indexOf(wanted); at >= 0; at = text.indexOf(wanted, at + 1)) {
            count++;
        }
        return count;
    }

    public String name() {
        return name;
    }

    public String text() {
        return text;
    }

    public byte[] bytes() {
        return bytes == null ? text.getBytes(StandardCharsets.UTF_8) : bytes.clone();
    }

    public Charset charset() {
        return encoding.charset();
    }

    /** Whether its lines end as on the classic Mac, which some tools take for no line end at all. */
    public boolean hasLoneReturns() {
        return loneReturns;
    }

    /** The text, for a reader that takes it apart word by word, and so is held to {@link InputLimits#SHORT_FILE}. */
    public String shortText() {
        InputLimits.SHORT_FILE.check(text.length(), name);
        return text;
    }

    /** For a format that allows only Unicode, or whose words we pass on: an error at the first byte of a code page. */
    public void requireUnicode() {
        requireUnicode(0, text.length());
    }

    /** The same, for a part of {@link #text}. */
    public void requireUnicode(int start, int end) {
        encoding.requireUnicode(name, text, start, end);
    }

    /** The hash of {@link #text}, so a checkout with other line ends has the same one. */
    public Digest digest() {
        return Digest.of(text);
    }

    /** A {@code config_invalid} error at {@code offset} in {@link #text}. */
    public VersionxException errorAt(int offset, String message) {
        return new VersionxException(
                ErrorCode.CONFIG_INVALID, name + ":" + Position.of(text, offset) + ": " + message, "Fix " + name + ".");
    }

    /** This file with other text, in the same encoding, with the same mark and the same line ends. */
    public TextFile withText(String edited) {
        String decoded = (marked ? MARK : "") + withLineEnds(edited);
        byte[] encoded = encoding.encode(name, text, decoded);
        return new TextFile(name, () -> encoded, encoding, decoded);
    }

    private String withLineEnds(String edited) {
        if (loneReturns) {
            return edited.replace('\n', '\r');
        } else if (crlfCount == 0) {
            return edited;
        } else if (crlfCount == count(text, '\n')) {
            return edited.replace("\n", "\r\n");
        }
        // Mixed line ends: a kept line keeps its own, and a new one takes that of the line whose place it takes.
        List<String> before = Patch.lines(encoding.decode(bytes()).substring(marked ? 1 : 0));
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
