package dev.versionx.toml;

import dev.versionx.text.InputLimits;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlEntry;
import org.tomlj.TomlParseOptions;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** Parses with tomlj, which explains a mistake well, and needs some thirty times a file's size in memory. */
final class TomljParser {
    private static final TomlParseOptions OPTIONS =
            TomlParseOptions.sourceless().withMaxNestingDepth(InputLimits.NESTING.mostAsInt());

    private final String text;
    private final List<Integer> lineStarts = new ArrayList<>(List.of(0));

    private TomljParser(String text) {
        this.text = text;
        for (int at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) {
            lineStarts.add(at + 1);
        }
    }

    static TomlItem parse(TextFile file) {
        TomlSizeGuard.check(file.name(), file.text());
        TomljParser parser = new TomljParser(file.text());
        TomlParseResult result = Toml.parse(file.text(), OPTIONS);
        if (result.hasErrors()) {
            if (String.valueOf(result.errors().get(0).getMessage()).startsWith("Nesting is too deep")) {
                throw InputLimits.NESTING.exceeded(file.name());
            }
            throw file.errorAt(
                    parser.offset(result.errors().get(0).position()),
                    UntrustedText.line(String.valueOf(result.errors().get(0).getMessage()), 200));
        }
        return parser.new Item(result, null);
    }

    /** The value of one string, number or date as TOML spells it, or nothing if it is none. */
    static Optional<Object> scalar(String name, String spelled) {
        String line = "v = " + spelled;
        TomlSizeGuard.check(name, line);
        TomlParseResult result = Toml.parse(line, OPTIONS);
        return result.hasErrors() ? Optional.empty() : Optional.ofNullable(result.get("v"));
    }

    /** The parser counts columns in code points. */
    private int offset(@Nullable TomlPosition position) {
        if (position == null) {
            return 0;
        }
        int offset = lineStarts.get(Math.min(position.line(), lineStarts.size()) - 1);
        for (int column = 1; column < position.column() && offset < text.length(); column++) {
            offset += Character.charCount(text.codePointAt(offset));
        }
        return offset;
    }

    private final class Item implements TomlItem {
        private final @Nullable TomlEntry entry;
        private final Object value;

        Item(Object parsed, @Nullable TomlEntry entry) {
            this.entry = entry;
            if (parsed instanceof TomlTable table) {
                Map<String, TomlItem> items = new LinkedHashMap<>();
                for (String key : table.keySet()) {
                    Optional.ofNullable(table.entry(List.of(key)))
                            .ifPresent(child ->
                                    items.put(key, new Item(child.value().get(), child)));
                }
                value = items;
            } else if (parsed instanceof TomlArray array) {
                value = IntStream.range(0, array.size())
                        .mapToObj(i -> new Item(array.get(i), array.entry(i)))
                        .toList();
            } else {
                value = parsed;
            }
        }

        @Override
        public int keyOffset() {
            return entry == null ? 0 : offset(entry.position());
        }

        @Override
        public int valueOffset() {
            return entry == null ? 0 : offset(entry.value().position());
        }

        @Override
        public Object value() {
            return value;
        }
    }
}
