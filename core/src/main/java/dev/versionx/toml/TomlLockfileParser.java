package dev.versionx.toml;

import dev.versionx.error.VersionxException;
import dev.versionx.text.InputLimits;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Parses TOML that is too large for tomlj. It checks the whole file, but keeps only the tables and the places of their
 * values. A value is parsed again when it is asked for, so the lists of wheels and hashes that make up most of a lockfile
 * take no memory.
 */
final class TomlLockfileParser {
    private static final int LARGE = 64 << 10;

    private final TextFile file;
    private final TomlScanner in;
    /** One copy of each key, which a lockfile repeats for every package. */
    private final Map<String, String> keys = new HashMap<>();

    /** How many values are held now. */
    private long kept;

    /** What made a table, which decides what may add to it. */
    private enum Origin {
        HEADER,
        PARENT_OF_HEADER,
        DOTTED_KEY
    }

    private record Table(int keyOffset, Origin origin, Map<String, TomlItem> value) implements TomlItem {
        Table(int offset, Origin origin) {
            this(offset, origin, new LinkedHashMap<>());
        }

        @Override
        public int valueOffset() {
            return keyOffset;
        }
    }

    private record ArrayOfTables(int keyOffset, List<Table> value) implements TomlItem {
        @Override
        public int valueOffset() {
            return keyOffset;
        }
    }

    /** What stands after an equals sign, or in an array. */
    private record Inline(TextFile file, int keyOffset, int valueOffset) implements TomlItem {
        @Override
        public Object value() {
            return new TomlLockfileParser(file, valueOffset).value(0);
        }
    }

    private TomlLockfileParser(TextFile file, int offset) {
        this.file = file;
        this.in = new TomlScanner(file, offset);
    }

    /** Whether the file is large, and a list of packages as Cargo, uv and Poetry write it. */
    static boolean suits(TextFile file) {
        return file.text().length() > LARGE && file.text().contains("[[package]]\n");
    }

    static TomlItem parse(TextFile file) {
        return new TomlLockfileParser(file, 0).document();
    }

    private TomlItem document() {
        Table root = new Table(0, Origin.HEADER);
        Table current = root;
        for (in.skipBlankLines(); !in.atEnd(); in.skipBlankLines()) {
            if (in.isAt('[')) {
                current = header(root);
            } else {
                keyValue(current, 0);
            }
            in.endLine();
        }
        return root;
    }

    private Table header(Table root) {
        int start = in.offset();
        boolean ofArray = in.take("[[");
        if (!ofArray) {
            in.expect("[");
        }
        List<String> path = dottedKey();
        in.expect(ofArray ? "]]" : "]");
        Table parent = root;
        for (String key : path.subList(0, path.size() - 1)) {
            TomlItem next = parent.value().computeIfAbsent(key, unused -> table(start, Origin.PARENT_OF_HEADER));
            if (next instanceof ArrayOfTables array) {
                parent = array.value().get(array.value().size() - 1);
            } else if (next instanceof Table table) {
                parent = table;
            } else {
                throw definedTwice(start, key);
            }
        }
        String key = path.get(path.size() - 1);
        TomlItem existing = parent.value().get(key);
        Table table = table(start, Origin.HEADER);
        if (existing == null) {
            parent.value().put(key, ofArray ? new ArrayOfTables(start, new ArrayList<>(List.of(table))) : table);
        } else if (ofArray && existing instanceof ArrayOfTables array) {
            array.value().add(table);
        } else if (!ofArray && existing instanceof Table implied && implied.origin() == Origin.PARENT_OF_HEADER) {
            table.value().putAll(implied.value());
            parent.value().put(key, table);
        } else {
            throw definedTwice(start, key);
        }
        return table;
    }

    private void keyValue(Table table, int depth) {
        int start = in.offset();
        List<String> path = dottedKey();
        in.expect("=");
        in.skipSpaces();
        Table parent = table;
        for (String key : path.subList(0, path.size() - 1)) {
            if (parent.value().computeIfAbsent(key, unused -> table(start, Origin.DOTTED_KEY)) instanceof Table next
                    && next.origin() != Origin.HEADER) {
                parent = next;
            } else {
                throw definedTwice(start, key);
            }
        }
        String key = path.get(path.size() - 1);
        if (parent.value().putIfAbsent(key, checked(start, depth + path.size() - 1)) != null) {
            throw definedTwice(start, key);
        }
    }

    /** Parses the next value, and keeps only its place. */
    private Inline checked(int keyOffset, int depth) {
        Inline place = new Inline(file, keyOffset, in.offset());
        long before = kept;
        value(depth);
        kept = before;
        keep();
        return place;
    }

    private Object value(int depth) {
        InputLimits.NESTING.check(depth, file.name());
        if (in.take("[")) {
            List<TomlItem> elements = new ArrayList<>();
            separatedByCommas("]", () -> elements.add(checked(in.offset(), depth + 1)));
            return elements;
        } else if (in.take("{")) {
            Table table = new Table(in.offset(), Origin.HEADER);
            separatedByCommas("}", () -> keyValue(table, depth + 1));
            return table.value();
        }
        return in.scalar();
    }

    private void separatedByCommas(String closing, Runnable element) {
        for (in.skipBlankLines(); !in.take(closing); in.skipBlankLines()) {
            element.run();
            in.skipBlankLines();
            if (!in.take(",")) {
                in.expect(closing);
                return;
            }
        }
    }

    private List<String> dottedKey() {
        List<String> path = new ArrayList<>(1);
        do {
            in.skipSpaces();
            String key = in.key();
            path.add(keys.size() < 1000 ? keys.computeIfAbsent(key, first -> first) : keys.getOrDefault(key, key));
            InputLimits.NESTING.check(path.size(), file.name());
            in.skipSpaces();
        } while (in.take("."));
        return path;
    }

    private Table table(int offset, Origin origin) {
        keep();
        return new Table(offset, origin);
    }

    private void keep() {
        InputLimits.VALUES.check(++kept, file.name());
    }

    private VersionxException definedTwice(int offset, String key) {
        return file.errorAt(offset, UntrustedText.quote(key) + " is already defined");
    }
}
