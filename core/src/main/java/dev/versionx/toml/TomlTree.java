package dev.versionx.toml;

import dev.versionx.error.VersionxException;
import dev.versionx.json.Json;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** A TOML table as JSON, to be bound to records. A mismatch is a {@code config_invalid} error at its line and column. */
public final class TomlTree {
    private final TomlNode top;
    private final ObjectNode tree;
    private final BiFunction<String, TomlNode, Object> scalars;
    private final Map<String, TomlNode> places = new HashMap<>();

    public TomlTree(TomlNode table) {
        this(table, (path, node) -> node.value().orElseThrow());
    }

    /** {@code scalars} gives the value of each node that is no table or array, from its path. */
    public TomlTree(TomlNode table, BiFunction<String, TomlNode, Object> scalars) {
        this.scalars = scalars;
        if (!table.isTable()) {
            throw table.error(table.dottedPath() + " must be a table");
        }
        top = table;
        tree = (ObjectNode) convert(table, "");
    }

    public ObjectNode json() {
        return tree.deepCopy();
    }

    public <T> T bind(Class<T> type) {
        return bind(type, key -> true);
    }

    /** Binds only some of the table's keys. */
    public <T> T bind(Class<T> type, Predicate<String> keys) {
        ObjectNode part = json();
        part.retain(tree.propertyNames().stream().filter(keys).toList());
        try {
            return Json.bind(part, type);
        } catch (Json.Mismatch e) {
            VersionxException placed = places.getOrDefault(e.path(), top).error(String.valueOf(e.getMessage()));
            throw new VersionxException(
                    placed.code(), placed.getMessage(), e.hint() != null ? e.hint() : placed.hint(), e);
        }
    }

    private JsonNode convert(TomlNode node, String path) {
        places.put(path, node);
        if (node.isTable()) {
            ObjectNode table = Json.object();
            node.entries()
                    .forEach(entry -> table.set(
                            entry.key(), convert(entry, path.isEmpty() ? entry.key() : path + "." + entry.key())));
            return table;
        } else if (node.isArray()) {
            ArrayNode array = Json.MAPPER.createArrayNode();
            node.elements().forEach(element -> array.add(convert(element, path + "[" + array.size() + "]")));
            return array;
        }
        return Json.MAPPER.valueToTree(scalars.apply(path, node));
    }
}
