package dev.versionx.ecosystem.maven;

import dev.versionx.error.VersionxException;
import dev.versionx.text.Position;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** An element of an XML file, with the place of its text. Two elements are equal only if they are the same one. */
final class XmlElement {
    private final TextFile file;
    private final String name;
    private final int offset;
    private final String attributes;
    private final List<XmlElement> children = new ArrayList<>();
    private final StringBuilder content = new StringBuilder();
    private String text = "";
    private int textOffset = -1;

    XmlElement(TextFile file, String name, int offset, String attributes) {
        this.file = file;
        this.name = name;
        this.offset = offset;
        this.attributes = attributes;
    }

    /** The file's root element, which must have one of these names. */
    static XmlElement parse(TextFile file, String... rootNames) {
        XmlElement root = new XmlReader(file).read();
        if (!List.of(rootNames).contains(root.name)) {
            throw root.error("expected <" + rootNames[0] + ">, and found " + root);
        }
        return root;
    }

    void add(XmlElement child) {
        children.add(child);
    }

    /** Adds a run of characters, which starts at {@code start} in the file. */
    void addText(String run, int start) {
        if (textOffset < 0 && !run.isBlank()) {
            textOffset = start + run.length() - run.stripLeading().length();
        }
        content.append(run);
    }

    void close() {
        text = content.toString().strip();
    }

    TextFile file() {
        return file;
    }

    String name() {
        return name;
    }

    /** As they are written. */
    String attributes() {
        return attributes;
    }

    /** Without the space around it, as Maven reads it. */
    String text() {
        return text;
    }

    /** Where the text starts, or the element if it has none. */
    int textOffset() {
        return textOffset < 0 ? offset : textOffset;
    }

    /** Whether the text stands in the file as it reads, unbroken by a comment or a character reference. */
    boolean isVerbatim() {
        return textOffset >= 0 && file.text().startsWith(text, textOffset);
    }

    /** The elements at the end of a path of names, in which {@code *} stands for any. */
    List<XmlElement> all(String... path) {
        List<XmlElement> found = List.of(this);
        for (String step : path) {
            List<XmlElement> next = new ArrayList<>();
            for (XmlElement parent : found) {
                for (XmlElement child : parent.children) {
                    if (step.equals("*") || child.name.equals(step)) {
                        next.add(child);
                    }
                }
            }
            found = next;
        }
        return found;
    }

    Optional<XmlElement> at(String... path) {
        return all(path).stream().findFirst();
    }

    /** The text at a path, which is empty where there is no such element. */
    String value(String... path) {
        return at(path).map(XmlElement::text).orElse("");
    }

    String valueOr(String child, String fallback) {
        return value(child).isEmpty() ? fallback : value(child);
    }

    /** This element and all below it. */
    List<XmlElement> tree() {
        List<XmlElement> tree = new ArrayList<>(List.of(this));
        for (int i = 0; i < tree.size(); i++) {
            tree.addAll(tree.get(i).children);
        }
        return tree;
    }

    /** The file and the line. */
    String place() {
        return file.name() + ":" + Position.of(file.text(), offset).line();
    }

    VersionxException error(String message) {
        return file.errorAt(offset, message);
    }

    @Override
    public String toString() {
        return "<" + UntrustedText.line(name, 80) + ">";
    }
}
