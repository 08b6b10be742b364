package dev.versionx.runtime.catalog;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.SortedMap;
import java.util.TreeMap;

/** The repositories of the commonest asdf plugins, by the names that asdf's index gives them. No built-in has one. */
public final class ShortNames {
    private ShortNames() {}

    public static SortedMap<String, String> all() {
        try (InputStream file =
                Objects.requireNonNull(ShortNames.class.getResourceAsStream("short-names.properties"))) {
            Properties names = new Properties();
            names.load(file);
            SortedMap<String, String> all = new TreeMap<>();
            names.stringPropertyNames()
                    .forEach(name -> all.put(name, "https://github.com/" + names.getProperty(name) + ".git"));
            return all;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Optional<String> url(String name) {
        return Optional.ofNullable(all().get(name));
    }
}
