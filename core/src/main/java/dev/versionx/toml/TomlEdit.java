package dev.versionx.toml;

import dev.versionx.text.AlphabeticalInsertion;
import dev.versionx.text.TextFile;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.tomlj.MutableTomlArray;
import org.tomlj.MutableTomlTable;
import org.tomlj.Toml;
import org.tomlj.TomlInvalidTypeException;
import org.tomlj.TomlKeyAlreadySetException;
import org.tomlj.TomlParseResult;

/** Adds to a TOML file and removes from it, and keeps its comments and layout. A result is empty where the place is of another type. */
public final class TomlEdit {
    private TomlEdit() {}

    /** A new key goes in its place by the alphabet where the table is in that order, and otherwise last. */
    public static Optional<String> put(TextFile file, String table, String key, String value) {
        return edited(file, document -> {
            MutableTomlTable found = document.getOrCreateTable(table);
            List<String> keys = List.copyOf(found.keySet());
            int place = AlphabeticalInsertion.place(keys, key);
            if (place < keys.size()) {
                found.insertBefore(List.of(keys.get(place)), key, value);
            } else {
                found.set(List.of(key), value);
            }
        });
    }

    public static Optional<String> removeKey(TextFile file, String table, String key) {
        return edited(file, document -> document.getOrCreateTable(table).remove(List.of(key)));
    }

    /** As {@link #put}, for a string in an array. */
    public static Optional<String> insert(TextFile file, String array, String value) {
        return edited(file, document -> {
            MutableTomlArray found = document.getOrCreateArray(array);
            int place = AlphabeticalInsertion.place(
                    found.toList().stream().map(String::valueOf).toList(), value);
            if (place < found.size()) {
                found.insertBefore(place, value);
            } else {
                found.add(value);
            }
        });
    }

    public static Optional<String> removeElement(TextFile file, String array, int index) {
        return edited(file, document -> document.getOrCreateArray(array).remove(index));
    }

    private static Optional<String> edited(TextFile file, Consumer<TomlParseResult> edit) {
        // The parser would drop the lines that it cannot read.
        TomlNode.parse(file);
        TomlParseResult document = Toml.parse(file.text());
        try {
            edit.accept(document);
        } catch (IllegalArgumentException | TomlInvalidTypeException | TomlKeyAlreadySetException e) {
            return Optional.empty();
        }
        return Optional.of(document.toToml());
    }
}
