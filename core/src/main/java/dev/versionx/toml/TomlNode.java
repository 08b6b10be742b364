package dev.versionx.toml;

import dev.versionx.error.VersionxException;
import dev.versionx.text.Position;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;

/**
 * A place in a TOML file, which may hold no value. Asking for the wrong type is an error with the file, line and
 * column.
 */
public final class TomlNode {
    private static final Pattern SCALAR = Pattern.compile("[^\\s,#\\]}]*+");

    private final TextFile file;
    private final List<String> path;
    private final @Nullable TomlItem item;
    private final @Nullable Object value;

    private TomlNode(TextFile file, List<String> path, @Nullable TomlItem item) {
        this.file = file;
        this.path = path;
        this.item = item;
        this.value = item == null ? null : item.value();
    }

    public static TomlNode parse(TextFile file) {
        file.requireUnicode();
        return of(file, TomlLockfileParser.suits(file) ? TomlLockfileParser.parse(file) : TomljParser.parse(file));
    }

    static TomlNode of(TextFile file, TomlItem root) {
        return new TomlNode(file, List.of(), root);
    }

    public TextFile file() {
        return file;
    }

    /** The last key on the way here. An element of an array has its array's. */
    public String key() {
        return path.get(path.size() - 1);
    }

    /** The keys on the way here, as TOML writes them. */
    public String dottedPath() {
        return Toml.joinKeyPath(path);
    }

    public boolean exists() {
        return value != null;
    }

    public boolean isString() {
        return value instanceof String;
    }

    public boolean isTable() {
        return value instanceof Map;
    }

    public boolean isArray() {
        return value instanceof List;
    }

    public boolean isTrue() {
        return Boolean.TRUE.equals(value);
    }

    /** A string, boolean, number or date, as tomlj gives them. Of a table or an array, only that it is there. */
    public Optional<Object> value() {
        return Optional.ofNullable(value);
    }

    /** The place below this one. It holds no value where something on the way is absent or is no table. */
    public TomlNode at(String... keys) {
        TomlNode node = this;
        for (String key : keys) {
            TomlItem child = node.value instanceof Map<?, ?> table ? (TomlItem) table.get(key) : null;
            List<String> deeper =
                    Stream.concat(node.path.stream(), Stream.of(key)).toList();
            node = new TomlNode(file, deeper, child);
        }
        return node;
    }

    public Optional<String> string() {
        return as(String.class, "a string");
    }

    /** A string's value, or any other scalar as the file spells it, so that 1.20 is not 1.2. */
    public String text() {
        if (value instanceof String string) {
            return string;
        } else if (value == null || isTable() || isArray()) {
            throw error(dottedPath() + " must be a string");
        }
        Matcher scalar = SCALAR.matcher(file().text());
        return scalar.find(offset()) ? scalar.group() : "";
    }

    /** A table's values, in the file's order. */
    public List<TomlNode> entries() {
        Map<?, ?> table = as(Map.class, "a table").orElse(Map.of());
        return table.keySet().stream().map(key -> at((String) key)).toList();
    }

    public List<TomlNode> elements() {
        List<?> array = as(List.class, "an array").orElse(List.of());
        return array.stream()
                .map(element -> new TomlNode(file, path, (TomlItem) element))
                .toList();
    }

    public List<String> strings() {
        return elements().stream().flatMap(element -> element.string().stream()).toList();
    }

    /** Where the value starts in the file's text. For a string that is its opening quote. */
    public int offset() {
        return item == null ? 0 : item.valueOffset();
    }

    /**
     * Where {@code part} of this string stands in the file's text, given its index in the string. An escape before its
     * end is an error, since the characters there could not be replaced one for one.
     */
    public int offsetOf(int index, String part) {
        String text = file().text();
        int start = offset();
        boolean multiline = text.startsWith("\"\"\"", start) || text.startsWith("'''", start);
        start += multiline ? 3 : 1;
        start += multiline && text.startsWith("\n", start) ? 1 : 0;
        if (!text.startsWith(string().orElse("").substring(0, index) + part, start)) {
            throw error(dottedPath() + " is written with escapes, so " + UntrustedText.quote(part)
                    + " cannot be edited in place");
        }
        return start + index;
    }

    /** The line of this key, from 1. */
    public int line() {
        return Position.of(file().text(), keyOffset()).line();
    }

    /** A {@code config_invalid} error at this key. */
    public VersionxException error(String message) {
        return file().errorAt(keyOffset(), message);
    }

    private int keyOffset() {
        return item == null ? 0 : item.keyOffset();
    }

    private <T> Optional<T> as(Class<T> type, String wanted) {
        if (value != null && !type.isInstance(value)) {
            throw error(dottedPath() + " must be " + wanted);
        }
        return value().map(type::cast);
    }
}
