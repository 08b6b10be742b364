package dev.versionx.config;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.host.DirectoryListingCache;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.toml.TomlNode;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The settings for one directory: variables, then the files from it upwards, then the user's own. */
public final class UserSettings {
    private final Context context;
    private final Function<Path, Optional<TextFile>> reader;
    private final Map<Path, Optional<TomlNode>> tables = new HashMap<>();

    public UserSettings(Context context, Function<Path, Optional<TextFile>> reader) {
        this.context = context;
        this.reader = reader;
    }

    public static UserSettings of(Context context) {
        DirectoryListingCache listings = new DirectoryListingCache();
        return new UserSettings(
                context, file -> listings.lacks(file) ? Optional.empty() : FileSnapshot.load(file, file.toString()));
    }

    public boolean isOn(SettingKey setting) {
        return text(setting).equals("true");
    }

    /** A list has colons between its elements, as in a variable. Empty where there is no value and no default. */
    public String text(SettingKey setting) {
        String variable = "VERSIONX_" + setting.name();
        return context.variable(variable)
                .map(text -> setting.read(text)
                        .orElseThrow(() -> new VersionxException(
                                ErrorCode.CONFIG_INVALID,
                                variable + " or RTX_" + setting.name() + " is " + UntrustedText.quote(text),
                                "Give " + setting.expected + ", or unset it.")))
                .or(() -> inFiles(setting))
                .orElse(setting.initial);
    }

    /** Its value with no regard to variables. */
    public Optional<String> inFiles(SettingKey setting) {
        List<String> names = setting.isShared() ? ConfigFileNames.toml(context) : List.of();
        Stream<Path> projects = Stream.iterate(context.cwd(), Objects::nonNull, Path::getParent)
                .flatMap(directory -> names.stream().map(directory::resolve));
        for (Path file :
                Stream.concat(projects, ConfigFileNames.user(context).stream()).toList()) {
            Optional<TomlNode> node = tables.computeIfAbsent(file, this::table)
                    .map(table -> table.at(setting.key()))
                    .filter(TomlNode::exists);
            if (node.isPresent()) {
                return node.map(found -> value(setting, found));
            }
        }
        return Optional.empty();
    }

    private Optional<TomlNode> table(Path file) {
        return reader.apply(file)
                .filter(text -> text.text().contains("settings"))
                .map(text -> TomlNode.parse(text).at("settings"));
    }

    private static String value(SettingKey setting, TomlNode node) {
        String text = node.isArray() ? String.join(":", node.strings()) : node.text();
        return setting.read(text)
                .orElseThrow(() -> node.error(
                        node.dottedPath() + " must be " + setting.expected + ", and is " + UntrustedText.quote(text)));
    }
}
