package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.host.Context;
import dev.versionx.http.Route;
import dev.versionx.toml.TomlNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** What the three managers' settings have in common. */
final class PythonSettings {
    private PythonSettings() {}

    static Path userDirectory(Context context) {
        return context.directories().resolve(context.variable("XDG_CONFIG_HOME").orElse("~/.config"));
    }

    /** A value with all that is below it, for telling whether it has changed. */
    static String text(TomlNode node) {
        if (node.isTable()) {
            return node.entries().stream()
                    .map(entry -> entry.key() + "=" + text(entry))
                    .toList()
                    .toString();
        }
        return node.isArray()
                ? node.elements().stream().map(PythonSettings::text).toList().toString()
                : node.value().map(Object::toString).orElse("");
    }

    static SensitiveSetting sensitive(TomlNode node, SensitiveSetting.Use use) {
        return new SensitiveSetting(node.file().name(), node.dottedPath(), text(node), use);
    }

    /** A repository can give any address the name that the user keeps a password under. */
    static SensitiveSetting credentialsFor(TomlNode index, String name, String address) {
        return new SensitiveSetting(
                index.file().name(),
                "the index " + name + ", which gets your credentials,",
                ConfiguredIndex.origin(address),
                SensitiveSetting.Use.LOOKUP);
    }

    static List<String> words(String text) {
        return Arrays.stream(text.split("\\s+", -1))
                .filter(word -> !word.isEmpty())
                .toList();
    }

    /** With the certificates in the files that these variables name. */
    static Route route(Context context, String... variables) {
        List<String> authorities = Arrays.stream(variables)
                .flatMap(variable -> context.variable(variable).stream())
                .map(context.directories()::resolve)
                .filter(Files::isRegularFile)
                .map(ConfiguredIndex::certificate)
                .toList();
        return new Route(null, null, authorities, null, true);
    }

    /** Whether the index is on one of these hosts, each of which may have a scheme and a port. */
    static boolean isOn(ConfiguredIndex index, List<String> hosts) {
        String place = ConfiguredIndex.origin(index.address()).replaceFirst("^\\w+://", "");
        return hosts.stream()
                .map(host -> ConfiguredIndex.origin(host).replaceFirst("^\\w+://", ""))
                .anyMatch(host ->
                        host.equals("*") || host.equals(place) || host.equals(place.replaceFirst(":\\d+$", "")));
    }
}
