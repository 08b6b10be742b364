package dev.versionx.toml;

import dev.versionx.error.VersionxException;
import dev.versionx.text.Limits;
import dev.versionx.text.Position;
import dev.versionx.text.TextFile;
import dev.versionx.text.Untrusted;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlEntry;
import org.tomlj.TomlParseOptions;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/**
 * A place in a TOML file, which may hold no value. Asking for the wrong type is an error with the file, line and
 * column.
 */
public final class TomlNode {
    private static final TomlParseOptions OPTIONS =
            TomlParseOptions.sourceless().withMaxNestingDepth(Limits.NESTING.mostAsInt());

    private static final Pattern SCALAR = Pattern.compile("[^\\s,#\\]}]*+");

    private final Source source;
    private final List<String> path;
    private final @Nullable Object value;
    private final @Nullable TomlEntry entry;

    private record Source(TextFile file, List<Integer> lineStarts) {
        /** The parser counts columns in code points. */
        int offset(@Nullable TomlPosition position) {
            if (position == null) {
                return 0;
            }
            String text = file.text();
            int offset = lineStarts.get(Math.min(position.line(), lineStarts.size()) - 1);
            for (int column = 1; column < position.column() && offset < text.length(); column++) {
                offset += Character.charCount(text.codePointAt(offset));
            }
            return offset;
        }
    }

    private TomlNode(Source source, List<String> path, @Nullable Object value, @Nullable TomlEntry entry) {
        this.source = source;
        this.path = path;
        this.value = value;
        this.entry = entry;
    }

    public static TomlNode parse(TextFile file) {
        file.requireUnicode();
        TomlSize.check(file.name(), file.text());
        List<Integer> lineStarts = new ArrayList<>(List.of(0));
        for (int at = file.text().indexOf('\n'); at >= 0; at = file.text().indexOf('\n', at + 1)) {
            lineStarts.add(at + 1);
        }
        Source source = new Source(file, lineStarts);
        TomlParseResult result = Toml.parse(file.text(), OPTIONS);
        if (result.hasErrors()) {
            if (String.valueOf(result.errors().get(0).getMessage()).startsWith("Nesting is too deep")) {
                throw Limits.NESTING.exceeded(file.name());
            }
            throw file.errorAt(
                    source.offset(result.errors().get(0).position()),
                    Untrusted.line(String.valueOf(result.errors().get(0).getMessage()), 200));
        }
        return new TomlNode(source, List.of(), result, null);
    }

    public TextFile file() {
        return source.file();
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
        return value instanceof TomlTable;
    }

    public boolean isArray() {
        return value instanceof TomlArray;
    }

    public boolean isTrue() {
        return Boolean.TRUE.equals(value);
    }

    /** The value as the parser gives it. */
    public Optional<Object> value() {
        return Optional.ofNullable(value);
    }

    /** The place below this one. It holds no value where something on the way is absent or is no table. */
    public TomlNode at(String... keys) {
        TomlNode node = this;
        for (String key : keys) {
            TomlEntry child = node.value instanceof TomlTable table ? table.entry(List.of(key)) : null;
            List<String> deeper =
                    Stream.concat(node.path.stream(), Stream.of(key)).toList();
            node = new TomlNode(
                    source, deeper, child == null ? null : child.value().get(), child);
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
        return as(TomlTable.class, "a table")
                .map(table -> table.keySet().stream().map(this::at).toList())
                .orElse(List.of());
    }

    public List<TomlNode> elements() {
        return as(TomlArray.class, "an array")
                .map(array -> IntStream.range(0, array.size())
                        .mapToObj(i -> new TomlNode(source, path, array.get(i), array.entry(i)))
                        .toList())
                .orElse(List.of());
    }

    public List<String> strings() {
        return elements().stream().flatMap(element -> element.string().stream()).toList();
    }

    /** Where the value starts in the file's text. For a string that is its opening quote. */
    public int offset() {
        return entry == null ? 0 : source.offset(entry.value().position());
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
            throw error(dottedPath() + " is written with escapes, so " + Untrusted.quote(part)
                    + " cannot be edited in place");
        }
        return start + index;
    }

    /** The line of this key, from 1. */
    public int line() {
        return Position.of(file().text(), entry == null ? 0 : source.offset(entry.position()))
                .line();
    }

    /** A {@code config_invalid} error at this key. */
    public VersionxException error(String message) {
        return file().errorAt(entry == null ? 0 : source.offset(entry.position()), message);
    }

    private <T> Optional<T> as(Class<T> type, String wanted) {
        if (value != null && !type.isInstance(value)) {
            throw error(dottedPath() + " must be " + wanted);
        }
        return value().map(type::cast);
    }
}
