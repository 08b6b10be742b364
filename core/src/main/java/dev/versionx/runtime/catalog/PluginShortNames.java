package dev.versionx.runtime.catalog;

import dev.versionx.config.SettingKey;
import dev.versionx.config.UserSettings;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.toml.TomlNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.SortedMap;
import java.util.TreeMap;

/** Maps the short names of common asdf plugins to their repositories. Built-in tools are not listed. */
public final class PluginShortNames {
    private PluginShortNames() {}

    /** With those of the user's shorthands_file, which win. */
    public static SortedMap<String, String> all(Context context) {
        UserSettings settings = UserSettings.of(context);
        SortedMap<String, String> all =
                settings.isOn(SettingKey.DISABLE_DEFAULT_SHORTHANDS) ? new TreeMap<>() : shipped();
        String own = settings.text(SettingKey.SHORTHANDS_FILE);
        if (!own.isEmpty()) {
            Path file = context.withCwd(context.directories().config())
                    .directories()
                    .resolve(own);
            TomlNode.parse(FileSnapshot.load(file, file.toString())
                            .orElseThrow(() -> new VersionxException(
                                    ErrorCode.CONFIG_INVALID,
                                    "shorthands_file names no file: " + file,
                                    "Correct the setting, or unset it.")))
                    .entries()
                    .forEach(entry -> all.put(entry.key(), entry.text()));
        }
        return all;
    }

    private static SortedMap<String, String> shipped() {
        try (InputStream file =
                Objects.requireNonNull(PluginShortNames.class.getResourceAsStream("short-names.properties"))) {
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

    public static Optional<String> url(Context context, String name) {
        return Optional.ofNullable(all(context).get(name));
    }
}
