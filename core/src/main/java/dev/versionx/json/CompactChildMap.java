package dev.versionx.json;

import java.util.AbstractMap;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The few children of an object or array by their keys, in a fifth of the memory of a hash map. A lockfile is mostly these. */
final class CompactChildMap extends AbstractMap<String, JsonDocument> {
    /** More are not searched one by one. */
    private static final int MOST = 16;

    private final JsonDocument[] children;

    private CompactChildMap(JsonDocument[] children) {
        this.children = children;
    }

    /** An equal map. Each child must be under its own key. */
    static Map<String, JsonDocument> compact(Map<String, JsonDocument> children) {
        return children.size() > MOST
                ? children
                : new CompactChildMap(children.values().toArray(JsonDocument[]::new));
    }

    @Override
    public @Nullable JsonDocument get(@Nullable Object key) {
        for (JsonDocument child : children) {
            if (child.key().equals(key)) {
                return child;
            }
        }
        return null;
    }

    @Override
    public boolean containsKey(@Nullable Object key) {
        return get(key) != null;
    }

    @Override
    public int size() {
        return children.length;
    }

    @Override
    public Collection<JsonDocument> values() {
        return Collections.unmodifiableList(Arrays.asList(children));
    }

    @Override
    public Set<Entry<String, JsonDocument>> entrySet() {
        Map<String, JsonDocument> byKey = new LinkedHashMap<>();
        values().forEach(child -> byKey.put(child.key(), child));
        return Collections.unmodifiableMap(byKey).entrySet();
    }
}
