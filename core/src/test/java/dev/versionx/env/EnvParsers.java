package dev.versionx.env;

import dev.versionx.text.TextFile;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** This package's parsers, for the tests in {@code dev.versionx.inputs}. */
public final class EnvParsers {
    private EnvParsers() {}

    public static Object dotenv(TextFile file) {
        Map<String, String> values = new TreeMap<>();
        Dotenv.read(file, name -> Optional.ofNullable(values.get(name)), values::put);
        return values;
    }
}
