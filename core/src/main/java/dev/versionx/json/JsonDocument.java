package dev.versionx.json;

import dev.versionx.error.VersionxException;
import dev.versionx.text.InputLimits;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.io.StringReader;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/**
 * A place in another tool's JSON, which may hold no value. Of a key that stands twice the last counts, as in JavaScript.
 */
public final class JsonDocument {
    private static final List<String> FIRST_INDEXES =
            IntStream.range(0, 64).mapToObj(String::valueOf).toList();
    private static final JsonFactory STRICT = new JsonFactory();
    private static final JsonFactory LENIENT = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
            .build();

    private final TextFile file;
    private final String key;
    private final Type type;
    private final int start;
    private final int end;
    /** Absent where it stands in the file as it is, with or without quotes, so that a large file is not held twice. */
    private final @Nullable String scalar;

    private final Map<String, JsonDocument> children;

    public enum Type {
        /** No value, or null. */
        ABSENT,
        OBJECT,
        ARRAY,
        STRING,
        /** A number or a boolean. */
        LITERAL
    }

    JsonDocument(
            TextFile file,
            String key,
            Type type,
            int start,
            int end,
            String scalar,
            Map<String, JsonDocument> children) {
        this.file = file;
        this.key = key;
        this.type = type;
        this.start = start;
        this.end = end;
        this.children = children;
        boolean inFile =
                end - start - 2 * quotes() == scalar.length() && file.text().startsWith(scalar, start + quotes());
        this.scalar = inFile ? null : scalar;
    }

    /** The file must hold one object. Anything else is a {@code config_invalid} error with its line. */
    public static JsonDocument parse(TextFile file) {
        return parse(file, STRICT);
    }

    /** As {@link #parse}, but with comments and trailing commas. */
    public static JsonDocument parseLeniently(TextFile file) {
        return parse(file, LENIENT);
    }

    public static JsonDocument absent(TextFile file, String key) {
        return new JsonDocument(file, key, Type.ABSENT, 0, 0, "", Map.of());
    }

    private static JsonDocument parse(TextFile file, JsonFactory factory) {
        try (JsonParser parser = factory.createParser(ObjectReadContext.empty(), new StringReader(file.text()))) {
            if (parser.nextToken() != JsonToken.START_OBJECT) {
                throw file.errorAt(offset(parser), "the file must hold a JSON object");
            }
            JsonDocument document = new Reader(file, parser).read("", 1);
            if (parser.nextToken() != null) {
                throw file.errorAt(offset(parser), "there is more after the JSON object");
            }
            return document;
        } catch (StreamConstraintsException e) {
            throw Json.tooLarge(e, file.name());
        } catch (JacksonException e) {
            throw file.errorAt(
                    e.getLocation() == null ? 0 : (int) e.getLocation().getCharOffset(),
                    "invalid JSON: "
                            + UntrustedText.line(
                                    e.getOriginalMessage()
                                            .replaceFirst(" \\((start marker|for \\w+ starting) at .*", ""),
                                    160));
        }
    }

    private static final class Reader {
        private final TextFile file;
        private final JsonParser parser;
        private int values;

        Reader(TextFile file, JsonParser parser) {
            this.file = file;
            this.parser = parser;
        }

        JsonDocument read(String key, int depth) {
            InputLimits.VALUES.check(++values, file.name());
            int start = offset(parser);
            JsonToken token = parser.currentToken();
            if (token.isScalarValue()) {
                String text = parser.getString();
                if (token == JsonToken.VALUE_STRING) {
                    int end = (int) parser.currentLocation().getCharOffset();
                    return new JsonDocument(file, key, Type.STRING, start, end, text, Map.of());
                }
                Type type = token == JsonToken.VALUE_NULL ? Type.ABSENT : Type.LITERAL;
                return new JsonDocument(file, key, type, start, start + text.length(), text, Map.of());
            }
            InputLimits.NESTING.check(depth, file.name());
            boolean object = token == JsonToken.START_OBJECT;
            Map<String, JsonDocument> children = new LinkedHashMap<>();
            while (!parser.nextToken().isStructEnd()) {
                String name = object ? parser.currentName() : indexKey(children.size());
                if (object) {
                    parser.nextToken();
                }
                children.put(name, read(name, depth + 1));
            }
            return new JsonDocument(
                    file,
                    key,
                    object ? Type.OBJECT : Type.ARRAY,
                    start,
                    offset(parser) + 1,
                    "",
                    CompactChildMap.compact(children));
        }
    }

    private static int offset(JsonParser parser) {
        return (int) parser.currentTokenLocation().getCharOffset();
    }

    /** The key of an array's element. */
    static String indexKey(int index) {
        return index < FIRST_INDEXES.size() ? FIRST_INDEXES.get(index) : String.valueOf(index);
    }

    public TextFile file() {
        return file;
    }

    /** The last key on the way here. */
    public String key() {
        return key;
    }

    public Type type() {
        return type;
    }

    /** Where the value starts in the file's text. For a string that is its opening quote. */
    public int start() {
        return start;
    }

    public int end() {
        return end;
    }

    /** The text of a string, number or boolean. */
    public String scalar() {
        return scalar != null ? scalar : file.text().substring(start + quotes(), end - quotes());
    }

    /** How many stand at each end of the value. */
    private int quotes() {
        return end > start && "\"'".indexOf(file.text().charAt(start)) >= 0 ? 1 : 0;
    }

    /** An object's values by key, or an array's by index, in the file's order. */
    public Map<String, JsonDocument> children() {
        return children;
    }

    public boolean exists() {
        return type != Type.ABSENT;
    }

    /** The place below this one. It holds no value where something on the way is absent. */
    public JsonDocument at(String... keys) {
        JsonDocument node = this;
        for (String name : keys) {
            JsonDocument child = node.children.get(name);
            node = child == null ? absent(file, name) : child;
        }
        return node;
    }

    /** The text of a string, number or boolean. It is empty for anything else. */
    public Optional<String> text() {
        return type == Type.STRING || type == Type.LITERAL ? Optional.of(scalar()) : Optional.empty();
    }

    /** A value of another type is an error. */
    public Optional<String> string() {
        return expect(Type.STRING, "a string").text();
    }

    /** An object's values. A value of another type is an error. */
    public Collection<JsonDocument> entries() {
        return expect(Type.OBJECT, "an object").children.values();
    }

    /** An array's strings. A value of another type is an error. */
    public List<String> strings() {
        return expect(Type.ARRAY, "an array").children.values().stream()
                .flatMap(element -> element.string().stream())
                .toList();
    }

    /** The value as the file has it. */
    public String source() {
        return file.text().substring(start, end);
    }

    /** A {@code config_invalid} error at this value. */
    public VersionxException error(String message) {
        return file.errorAt(start, message);
    }

    /** The same place in the same file. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof JsonDocument that
                && file.equals(that.file)
                && key.equals(that.key)
                && type == that.type
                && start == that.start
                && end == that.end;
    }

    @Override
    public int hashCode() {
        return 31 * start + key.hashCode();
    }

    private JsonDocument expect(Type wanted, String words) {
        if (exists() && type != wanted) {
            throw error(
                    UntrustedText.quote(key) + " must be " + words + ", but is " + UntrustedText.line(source(), 60));
        }
        return this;
    }
}
