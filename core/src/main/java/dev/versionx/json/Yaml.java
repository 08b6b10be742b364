package dev.versionx.json;

import dev.versionx.text.TextFile;
import dev.versionx.text.Untrusted;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import org.snakeyaml.engine.v2.nodes.Tag;

/** Reads YAML into the tree that JSON has, with each value's place. Every scalar but null is a string. */
public final class Yaml {
    private static final int DEEPEST = 100;

    private final TextFile file;
    /** The parser counts code points, so each of these characters puts its places one behind the text's. */
    private final int[] wide;
    /** Aliases can multiply a few lines into billions of values. */
    private long budget;

    private Yaml(TextFile file) {
        this.file = file;
        int[] points = file.text().codePoints().toArray();
        this.wide = IntStream.range(0, points.length)
                .filter(i -> Character.isSupplementaryCodePoint(points[i]))
                .toArray();
        this.budget = 100_000L + points.length;
    }

    /** The file must hold one mapping, or nothing. */
    public static JsonDocument parse(TextFile file) {
        List<JsonDocument> documents = documents(file);
        if (documents.size() > 1) {
            throw documents.get(1).error("the file must hold one YAML document");
        }
        return documents.isEmpty() ? JsonDocument.absent(file, "") : documents.get(0);
    }

    /** Those that are not empty. */
    public static List<JsonDocument> documents(TextFile file) {
        Yaml yaml = new Yaml(file);
        LoadSettings settings = LoadSettings.builder()
                .setAllowNonScalarKeys(true)
                .setCodePointLimit(Integer.MAX_VALUE)
                .setBufferSize(file.text().length() + 1)
                .build();
        List<JsonDocument> documents = new ArrayList<>();
        try {
            for (Node node : new Compose(settings).composeAllFromString(file.text())) {
                JsonDocument document = yaml.read("", node, 0);
                if (document.type() == JsonDocument.Type.OBJECT) {
                    documents.add(document);
                } else if (document.exists()) {
                    throw document.error("the file must hold a YAML mapping");
                }
            }
        } catch (MarkedYamlEngineException e) {
            throw file.errorAt(yaml.offset(e.getProblemMark()), "invalid YAML: " + Untrusted.line(e.getProblem(), 160));
        } catch (YamlEngineException e) {
            throw file.errorAt(
                    e instanceof ReaderException unreadable ? yaml.offset(unreadable.getPosition()) : 0,
                    "invalid YAML: " + Untrusted.line(String.valueOf(e.getMessage()), 160));
        } catch (StackOverflowError e) {
            throw file.errorAt(0, "invalid YAML: it nests too deeply");
        }
        return documents;
    }

    /** A range as pnpm writes it: in quotes only where it would otherwise be no string. */
    public static String spell(String range) {
        return range.matches("|[>*|].*|\\d+(\\.\\d*)?|.* ") ? "'" + range + "'" : range;
    }

    private JsonDocument read(String key, Node node, int depth) {
        int start = offset(node.getStartMark());
        int end = offset(node.getEndMark());
        if (depth > DEEPEST || --budget < 0) {
            throw file.errorAt(start, "invalid YAML: it nests too deeply, or its aliases repeat too much");
        } else if (node instanceof ScalarNode scalar) {
            boolean absent = scalar.getTag().equals(Tag.NULL)
                    || (scalar.isPlain() && scalar.getValue().equals("~"));
            return new JsonDocument(
                    file,
                    key,
                    absent ? JsonDocument.Type.ABSENT : JsonDocument.Type.STRING,
                    start,
                    end,
                    scalar.getValue(),
                    Map.of());
        }
        Map<String, JsonDocument> children = new LinkedHashMap<>();
        if (node instanceof SequenceNode sequence) {
            for (Node element : sequence.getValue()) {
                String index = String.valueOf(children.size());
                children.put(index, read(index, element, depth + 1));
            }
            return new JsonDocument(file, key, JsonDocument.Type.ARRAY, start, end, "", children);
        }
        for (NodeTuple entry : ((MappingNode) node).getValue()) {
            // JavaScript would make a string of any other key, and so find a setting where we saw none.
            if (!(entry.getKeyNode() instanceof ScalarNode name)
                    || name.getTag().equals(Tag.BINARY)) {
                throw file.errorAt(offset(entry.getKeyNode().getStartMark()), "a key must be text");
            }
            JsonDocument value = read(name.getValue(), entry.getValueNode(), depth + 1);
            if (name.getValue().equals("<<") || name.getTag().getValue().endsWith(":merge")) {
                (value.type() == JsonDocument.Type.ARRAY ? value.children().values() : List.of(value))
                        .forEach(merged -> merged.children().forEach(children::putIfAbsent));
            } else {
                children.put(name.getValue(), value);
            }
        }
        return new JsonDocument(file, key, JsonDocument.Type.OBJECT, start, end, "", children);
    }

    private int offset(Optional<Mark> mark) {
        return offset(mark.map(Mark::getIndex).orElse(0));
    }

    private int offset(int codePoints) {
        int before = Arrays.binarySearch(wide, codePoints);
        return Math.min(file.text().length(), codePoints + (before < 0 ? -before - 1 : before));
    }
}
