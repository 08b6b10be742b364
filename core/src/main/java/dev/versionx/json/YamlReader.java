package dev.versionx.json;

import dev.versionx.text.InputLimits;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.common.Anchor;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.MappingStartEvent;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.Tag;

/**
 * Reads YAML into the tree that JSON has, with each value's place. Every scalar but null is a string. It works from the
 * parser's events, so that a limit is met before the memory or the stack is spent.
 */
public final class YamlReader {
    private static final int WINDOW = 1 << 16;
    private static final List<String> NULLS = List.of("", "~", "null");

    private final TextFile file;
    private final int from;
    private final String text;
    private final boolean uniqueKeys;
    /** The parser counts code points, so each of these characters puts its places one behind the text's. */
    private final int[] wide;

    private final Map<Anchor, Value> anchors = new HashMap<>();
    /** One copy of each key, which a lockfile repeats for every package. */
    private final Map<String, String> keys = new HashMap<>();

    private long values;

    /** An alias shares its anchor's value, but whoever walks the tree meets all of its {@code size} and height again. */
    private record Value(JsonDocument document, String tag, long size, int height) {}

    private YamlReader(TextFile file, int from, int to, boolean uniqueKeys) {
        file.requireUnicode(from, to);
        this.file = file;
        this.from = from;
        this.text = file.text().substring(from, to);
        this.uniqueKeys = uniqueKeys;
        IntStream.Builder found = IntStream.builder();
        for (int at = 0, points = 0, line = 0; at < text.length(); points++) {
            int point = text.codePointAt(at);
            if (Character.isSupplementaryCodePoint(point)) {
                found.add(points);
            }
            at += Character.charCount(point);
            line = point == '\n' ? 0 : line + 1;
            // The parser holds a whole word at four bytes a character, and copies it for each window.
            if (line > InputLimits.SHORT_FILE.most()) {
                throw InputLimits.SHORT_FILE.exceeded("A line of " + file.name());
            }
        }
        this.wide = found.build().toArray();
    }

    /** The file must hold one mapping, or nothing. */
    public static JsonDocument parse(TextFile file) {
        return one(file, documents(file));
    }

    /** The same for a part of the file, in which no key may stand twice. */
    public static JsonDocument parse(TextFile file, int from, int to) {
        return one(file, new YamlReader(file, from, to, true).documents());
    }

    /** Those that are not empty. */
    public static List<JsonDocument> documents(TextFile file) {
        return new YamlReader(file, 0, file.text().length(), false).documents();
    }

    /** A range as pnpm writes it: in quotes only where it would otherwise be no string. */
    public static String spell(String range) {
        return range.matches("|[>*|].*|\\d+(\\.\\d*)?|.* ") ? "'" + range + "'" : range;
    }

    private static JsonDocument one(TextFile file, List<JsonDocument> documents) {
        if (documents.size() > 1) {
            throw documents.get(1).error("the file must hold one YAML document");
        }
        return documents.isEmpty() ? JsonDocument.absent(file, "") : documents.get(0);
    }

    private List<JsonDocument> documents() {
        List<JsonDocument> documents = new ArrayList<>();
        try {
            for (Iterator<Event> events = events(); events.hasNext(); ) {
                if (events.next() instanceof NodeEvent first) {
                    anchors.clear();
                    JsonDocument document = read("", first, events, 0).document();
                    if (document.type() == JsonDocument.Type.OBJECT) {
                        documents.add(document);
                    } else if (document.exists()) {
                        throw document.error("the file must hold a YAML mapping");
                    }
                }
            }
        } catch (MarkedYamlEngineException e) {
            throw file.errorAt(offset(e.getProblemMark()), "invalid YAML: " + UntrustedText.line(e.getProblem(), 160));
        } catch (YamlEngineException | IllegalArgumentException e) {
            throw file.errorAt(
                    offset(e instanceof ReaderException unreadable ? unreadable.getPosition() : 0),
                    "invalid YAML: " + UntrustedText.line(String.valueOf(e.getMessage()), 160));
        }
        return documents;
    }

    private Iterator<Event> events() {
        LoadSettings settings = LoadSettings.builder()
                .setCodePointLimit(Integer.MAX_VALUE)
                .setBufferSize(Math.min(text.length() + 2, WINDOW))
                .build();
        // The parser fails where a full window ends in the middle of a surrogate pair, so it is left room for the rest.
        StringReader reader = new StringReader(text) {
            @Override
            public int read(char[] window, int offset, int length) throws IOException {
                return super.read(window, offset, Math.max(1, length - 1));
            }
        };
        return new Parse(settings).parseReader(reader).iterator();
    }

    private Value read(String key, NodeEvent first, Iterator<Event> events, int depth) {
        if (first instanceof AliasEvent alias) {
            return repeat(key, alias, depth);
        }
        first.getAnchor().ifPresent(anchors::remove);
        Value value = first instanceof ScalarEvent scalar ? scalar(key, scalar) : collection(key, first, events, depth);
        first.getAnchor().ifPresent(anchor -> anchors.put(anchor, value));
        return value;
    }

    private Value repeat(String key, AliasEvent alias, int depth) {
        Value value = anchors.get(alias.getAlias());
        if (value == null) {
            throw file.errorAt(
                    offset(alias.getStartMark()),
                    "invalid YAML: the alias "
                            + UntrustedText.quote(alias.getAlias().getValue()) + " names no value that ends before it");
        }
        count(value.size(), depth + value.height());
        JsonDocument same = value.document();
        return new Value(
                new JsonDocument(file, key, same.type(), same.start(), same.end(), same.scalar(), same.children()),
                value.tag(),
                value.size(),
                value.height());
    }

    private Value scalar(String key, ScalarEvent scalar) {
        count(1, 0);
        String tag = scalar.getTag().orElse("");
        boolean absent = tag.equals(Tag.NULL.getValue())
                || (tag.isEmpty() && scalar.isPlain() && NULLS.contains(scalar.getValue()));
        JsonDocument document = new JsonDocument(
                file,
                key,
                absent ? JsonDocument.Type.ABSENT : JsonDocument.Type.STRING,
                offset(scalar.getStartMark()),
                offset(scalar.getEndMark()),
                scalar.getValue(),
                Map.of());
        return new Value(document, tag, 1, 0);
    }

    private Value collection(String key, NodeEvent first, Iterator<Event> events, int depth) {
        long before = values;
        count(1, depth + 1);
        boolean mapping = first instanceof MappingStartEvent;
        Map<String, JsonDocument> children = new LinkedHashMap<>();
        int height = 0;
        Event next = events.next();
        for (; !(next instanceof CollectionEndEvent); next = events.next()) {
            Value child = mapping
                    ? entry(children, (NodeEvent) next, events, depth + 1)
                    : read(JsonDocument.indexKey(children.size()), (NodeEvent) next, events, depth + 1);
            if (!mapping) {
                children.put(child.document().key(), child.document());
            }
            height = Math.max(height, child.height());
        }
        JsonDocument document = new JsonDocument(
                file,
                key,
                mapping ? JsonDocument.Type.OBJECT : JsonDocument.Type.ARRAY,
                offset(first.getStartMark()),
                offset(next.getEndMark()),
                "",
                CompactChildMap.compact(children));
        return new Value(document, "", values - before, height + 1);
    }

    private Value entry(Map<String, JsonDocument> children, NodeEvent first, Iterator<Event> events, int depth) {
        Value key = read("", first, events, depth);
        // JavaScript would make a string of any other key, and so find a setting where we saw none.
        if (key.height() > 0 || key.tag().equals(Tag.BINARY.getValue())) {
            throw key.document().error("a key must be text");
        }
        // A key counts only where it is kept for an alias.
        values -= first.getAnchor().isEmpty() ? 1 : 0;
        String name = keys.computeIfAbsent(key.document().scalar(), same -> same);
        Value value = read(name, (NodeEvent) events.next(), events, depth);
        JsonDocument document = value.document();
        if (name.equals("<<") || key.tag().endsWith(":merge")) {
            (document.type() == JsonDocument.Type.ARRAY ? document.children().values() : List.of(document))
                    .forEach(merged -> merged.children().forEach(children::putIfAbsent));
        } else if (children.put(name, document) != null && uniqueKeys) {
            throw key.document().error(UntrustedText.quote(name) + " stands twice");
        }
        return value;
    }

    private void count(long more, int depth) {
        values += more;
        InputLimits.VALUES.check(values, file.name());
        InputLimits.NESTING.check(depth, file.name());
    }

    private int offset(Optional<Mark> mark) {
        return offset(mark.map(Mark::getIndex).orElse(0));
    }

    private int offset(int codePoints) {
        int before = Arrays.binarySearch(wide, codePoints);
        return from + Math.min(text.length(), codePoints + (before < 0 ? -before - 1 : before));
    }
}
