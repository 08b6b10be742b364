package dev.versionx.config;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.toml.TomlNode;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlInvalidTypeException;
import org.tomlj.TomlKeyValue;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlValue;

/** Sets or removes one key of a versionx.toml, and keeps its comments and layout. */
public final class ConfigEdit {
    private ConfigEdit() {}

    /**
     * The new text. {@code value} is TOML, or else is taken as a string, so that {@code 3d} needs no quotes. With no
     * value the key is removed. A result that is no valid configuration is an {@code invalid_argument} error.
     */
    public static String apply(TextFile file, String key, @Nullable String value) {
        try {
            return edited(file, key, value);
        } catch (VersionxException e) {
            // 22 reads as a number, and a list of one is often written bare.
            if (value != null && value.matches("[\\w@/.*-]+")) {
                for (String meant : List.of('"' + value + '"', "[\"" + value + "\"]")) {
                    try {
                        return edited(file, key, meant);
                    } catch (VersionxException other) {
                        e.addSuppressed(other);
                    }
                }
            }
            throw e;
        }
    }

    private static String edited(TextFile file, String key, @Nullable String value) {
        // The parser would drop the lines that it cannot read.
        TomlNode.parse(file);
        TomlParseResult document = Toml.parse(file.text());
        try {
            List<String> path = Toml.parseDottedKey(key);
            if (path.get(0).equals("env")) {
                throw new VersionxException(
                        ErrorCode.INVALID_ARGUMENT,
                        "A plan cannot hold a value of [env]",
                        "A person can run: versionx env-vars NAME=VALUE");
            } else if (value != null) {
                document.set(path, parse(value, document.entry(path)));
            } else if (document.entry(path) == null) {
                throw new VersionxException(
                        ErrorCode.NOT_FOUND,
                        file.name() + " does not set " + UntrustedText.quote(key),
                        "See what it sets with: versionx config");
            } else {
                document.remove(path);
            }
        } catch (IllegalArgumentException | TomlInvalidTypeException e) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    "Cannot set " + UntrustedText.quote(key) + ": " + e.getMessage(),
                    "A key looks like update.min_age, or update.limits.\"@types/node\".",
                    e);
        }
        String text = document.toToml();
        try {
            new ConfigFile(file.withText(text)).config();
        } catch (VersionxException e) {
            boolean blamesFile = Objects.equals(e.hint(), file.errorAt(0, "").hint());
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    "With that change, " + e.getMessage(),
                    blamesFile
                            ? "Nothing was changed. A value is TOML, such as '[\"a\", \"b\"]', or a bare string, such as 3d."
                            : e.hint(),
                    e);
        }
        return text;
    }

    /** No setting is a fraction, so 3.10 is a version, and as a number would be 3.1. */
    private static Object parse(String value, @Nullable TomlKeyValue old) {
        TomlParseResult parsed = Toml.parse("value = " + value);
        if (!parsed.hasErrors() && parsed.size() == 1 && !parsed.isString("value") && !parsed.isDouble("value")) {
            return TomlValue.parse(value);
        }
        String text = parsed.hasErrors() || parsed.size() != 1 || parsed.isDouble("value")
                ? value
                : Objects.requireNonNull(parsed.getString("value"));
        return old != null && old.value().isString() ? TomlValue.inNotationOf(old.value(), text) : text;
    }
}
