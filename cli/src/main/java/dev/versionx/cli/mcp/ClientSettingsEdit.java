package dev.versionx.cli.mcp;

import dev.versionx.json.JsonDocument;
import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.toml.TomlNode;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.tomlj.Toml;
import org.tomlj.TomlInvalidTypeException;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlValue;
import tools.jackson.databind.JsonNode;

/** Sets one value, a string or a list of strings, in another program's settings. Every other byte stays. */
final class ClientSettingsEdit {
    private static final Pattern COMMENT = Pattern.compile("(?s)//[^\\n]*|/\\*.*?\\*/");
    private static final Pattern INDENT = Pattern.compile("(?m)^([ \\t]+)\"");

    private ClientSettingsEdit() {}

    static boolean has(TextFile file, boolean toml, List<String> path) {
        String[] keys = path.toArray(String[]::new);
        return toml
                ? TomlNode.parse(file).at(keys).exists()
                : !isEmpty(file) && JsonDocument.parseLeniently(file).at(keys).exists();
    }

    private static boolean isEmpty(TextFile json) {
        return COMMENT.matcher(json.text()).replaceAll("").isBlank();
    }

    /** JSON with comments and trailing commas, as editors allow it. */
    static TextFile json(TextFile file, List<String> path, JsonNode value) {
        TextFile whole = isEmpty(file) ? file.withText((file.text().stripTrailing() + "\n{}\n").stripLeading()) : file;
        JsonDocument parent = JsonDocument.parseLeniently(whole);
        for (int depth = 0; ; depth++) {
            JsonDocument child = parent.children().get(path.get(depth));
            List<String> below = path.subList(depth + 1, path.size());
            if (child == null) {
                return whole.withText(insert(whole.text(), parent, path.subList(depth, path.size()), value, depth + 1));
            } else if (below.isEmpty() || !child.exists()) {
                return holds(child, value)
                        ? whole
                        : whole.withText(new Splice(
                                        child.start(), child.end(), nested(below, value, unit(whole.text()), depth + 1))
                                .applyTo(whole.text()));
            } else if (child.type() != JsonDocument.Type.OBJECT) {
                throw child.error(UntrustedText.quote(child.key()) + " must be an object, but is "
                        + UntrustedText.line(child.source(), 60));
            }
            parent = child;
        }
    }

    private static boolean holds(JsonDocument present, JsonNode value) {
        return value.isArray()
                ? present.type() == JsonDocument.Type.ARRAY
                        && present.children().values().stream()
                                .map(JsonDocument::scalar)
                                .toList()
                                .equals(strings(value))
                : present.scalar().equals(value.asString());
    }

    /** The new entry comes last, after any comment on the entry before it. */
    private static String insert(String text, JsonDocument object, List<String> path, JsonNode value, int depth) {
        String unit = unit(text);
        int close = object.end() - 1;
        int last = object.children().values().stream()
                .mapToInt(JsonDocument::end)
                .max()
                .orElse(object.start() + 1);
        String tail = text.substring(last, close);
        boolean trailingComma = COMMENT.matcher(tail).replaceAll("").contains(",");
        String kept = tail.stripTrailing();
        String space = tail.substring(kept.length());
        return new Splice(
                        last,
                        close,
                        (object.children().isEmpty() || trailingComma ? "" : ",") + kept + "\n"
                                + entry(path, value, unit, depth) + (trailingComma ? "," : "")
                                + (space.contains("\n") ? space : "\n" + unit.repeat(depth - 1)))
                .applyTo(text);
    }

    private static String entry(List<String> path, JsonNode value, String unit, int depth) {
        return unit.repeat(depth) + '"' + path.get(0) + "\": "
                + nested(path.subList(1, path.size()), value, unit, depth);
    }

    private static String nested(List<String> path, JsonNode value, String unit, int depth) {
        return path.isEmpty()
                ? literal(value)
                : "{\n" + entry(path, value, unit, depth + 1) + "\n" + unit.repeat(depth) + "}";
    }

    private static String unit(String text) {
        Matcher first = INDENT.matcher(text);
        return first.find() ? first.group(1) : "  ";
    }

    static TextFile toml(TextFile file, List<String> path, JsonNode value) {
        TomlNode root = TomlNode.parse(file);
        TomlNode present = root.at(path.toArray(String[]::new));
        if (value.isArray()
                ? present.isArray() && present.strings().equals(strings(value))
                : present.value().equals(Optional.of(value.asString()))) {
            return file;
        }
        if (!root.at(path.get(0), path.get(1)).exists()) {
            String before =
                    file.text().isBlank() ? "" : file.text() + (file.text().endsWith("\n") ? "\n" : "\n\n");
            String appended = before + "[" + path.get(0) + "." + path.get(1) + "]\n" + path.get(2) + " = "
                    + literal(value) + "\n";
            // It fails where the servers are an inline table, which no header can extend.
            if (!Toml.parse(appended).hasErrors()) {
                return file.withText(appended);
            }
        }
        TomlParseResult document = Toml.parse(file.text());
        try {
            document.set(path, TomlValue.parse(literal(value)));
        } catch (IllegalArgumentException | TomlInvalidTypeException e) {
            throw root.at(path.get(0)).error(path.get(0) + " must be a table of tables");
        }
        return file.withText(document.toToml());
    }

    /** It reads the same in JSON and in TOML. */
    private static String literal(JsonNode value) {
        return value.isArray()
                ? value.valueStream().map(JsonNode::toString).collect(Collectors.joining(", ", "[", "]"))
                : value.toString();
    }

    private static List<String> strings(JsonNode array) {
        return array.valueStream().map(JsonNode::asString).toList();
    }
}
