package dev.versionx.ecosystem.maven;

import dev.versionx.text.InputLimits;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads XML as Maven does, keeping exact offsets. The JDK's parsers give only approximate ones, and refuse the HTML
 * entities that POMs use. A document type is skipped, so no entity is ever defined or fetched.
 */
final class XmlReader {
    private static final String NAME = "[\\p{L}_:][\\p{L}\\p{N}_:.-]*+";
    private static final Pattern START =
            Pattern.compile("<(" + NAME + ")((?:\\s++" + NAME + "\\s*+=\\s*+(?:\"[^\"<]*+\"|'[^'<]*+'))*+)\\s*+(/?)>");
    private static final Pattern END = Pattern.compile("</(" + NAME + ")\\s*+>");
    private static final Pattern DOCUMENT_TYPE =
            Pattern.compile("<!DOCTYPE[^\\[>]*+(?:\\[(?:\"[^\"]*+\"|'[^']*+'|[^\\]\"']++)*+]\\s*+)?>");
    private static final Pattern REFERENCE = Pattern.compile("&(?:#(\\d{1,7})|#x(\\p{XDigit}{1,6})|(" + NAME + "));");
    private static final Map<String, String> ENTITIES =
            Map.of("lt", "<", "gt", ">", "amp", "&", "quot", "\"", "apos", "'");

    private final TextFile file;
    private final String text;
    private final Deque<XmlElement> open = new ArrayDeque<>();
    private @Nullable XmlElement root;
    private int at;
    private int elements;

    XmlReader(TextFile file) {
        this.file = file;
        this.text = file.text();
    }

    XmlElement read() {
        while (at < text.length()) {
            int start = at;
            if (text.charAt(at) == '&') {
                addText(reference(), start);
            } else if (text.charAt(at) != '<') {
                while (at < text.length() && text.charAt(at) != '<' && text.charAt(at) != '&') {
                    at++;
                }
                addText(text.substring(start, at), start);
            } else if (text.startsWith("<!--", at)) {
                between("<!--", "-->");
            } else if (text.startsWith("<?", at)) {
                between("<?", "?>");
            } else if (text.startsWith("<![CDATA[", at)) {
                addText(between("<![CDATA[", "]]>"), start + "<![CDATA[".length());
            } else if (text.startsWith("<!DOCTYPE", at)) {
                take(DOCUMENT_TYPE, "the document type is malformed");
            } else if (text.startsWith("</", at)) {
                endTag();
            } else {
                startTag();
            }
        }
        if (!open.isEmpty()) {
            throw open.element().error(open.element() + " is never closed");
        } else if (root == null) {
            throw file.errorAt(at, "there is no XML element");
        }
        return root;
    }

    private void startTag() {
        Matcher tag = take(START, "this tag is malformed");
        InputLimits.VALUES.check(++elements, file.name());
        InputLimits.NESTING.check(open.size() + 1L, file.name());
        XmlElement element = new XmlElement(file, tag.group(1), tag.start(), tag.group(2));
        if (!open.isEmpty()) {
            open.element().add(element);
        } else if (root == null) {
            root = element;
        } else {
            throw element.error(element + " comes after the end of " + root);
        }
        if (tag.group(3).isEmpty()) {
            open.push(element);
        }
    }

    private void endTag() {
        Matcher tag = take(END, "this end tag is malformed");
        XmlElement element = open.poll();
        if (element == null || !element.name().equals(tag.group(1))) {
            throw file.errorAt(
                    tag.start(),
                    UntrustedText.line(tag.group(), 80)
                            + (element == null
                                    ? " closes nothing"
                                    : " does not close " + element + " of " + element.place()));
        }
        element.close();
    }

    private void addText(String run, int start) {
        if (!open.isEmpty()) {
            open.element().addText(run, start);
        } else if (!run.isBlank()) {
            throw file.errorAt(
                    start + run.length() - run.stripLeading().length(), "there is text outside the root element");
        }
    }

    /** An entity that XML itself does not define stays as it is written. */
    private String reference() {
        Matcher reference = take(REFERENCE, "an ampersand must be written as &amp;");
        if (reference.group(3) != null) {
            return ENTITIES.getOrDefault(reference.group(3), reference.group());
        }
        int code = reference.group(1) != null
                ? Integer.parseInt(reference.group(1))
                : Integer.parseInt(reference.group(2), 16);
        if (!Character.isValidCodePoint(code)) {
            throw file.errorAt(reference.start(), reference.group() + " is no character");
        }
        return Character.toString(code);
    }

    private String between(String opening, String closing) {
        int start = at + opening.length();
        int end = text.indexOf(closing, start);
        if (end < 0) {
            throw file.errorAt(at, opening + " is never closed by " + closing);
        }
        at = end + closing.length();
        return text.substring(start, end);
    }

    private Matcher take(Pattern pattern, String otherwise) {
        Matcher matcher = pattern.matcher(text).region(at, text.length());
        if (!matcher.lookingAt()) {
            throw file.errorAt(at, otherwise);
        }
        at = matcher.end();
        return matcher;
    }
}
