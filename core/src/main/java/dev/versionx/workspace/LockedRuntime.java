package dev.versionx.workspace;

import dev.versionx.text.UntrustedText;
import dev.versionx.toml.TomlNode;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;

/**
 * What one pin resolved to, in versionx.lock.
 *
 * @param file the version file, relative to the lock
 * @param platforms empty where another program downloads for itself
 */
public record LockedRuntime(
        String file,
        String tool,
        String requested,
        String version,
        SortedMap<String, Address> platforms,
        @Nullable Plugin plugin) {
    /** Always the vendor's, never a mirror's. */
    public record Address(String url, String sha256) {}

    /** The commit of the plugin that installs it. There is no address for a repository on this machine. */
    public record Plugin(@Nullable String url, @Nullable String ref, String commit) {}

    public LockedRuntime withPlugin(@Nullable Plugin plugin) {
        return new LockedRuntime(file, tool, requested, version, platforms, plugin);
    }

    static LockedRuntime parse(TomlNode entry) {
        SortedMap<String, Address> platforms = new TreeMap<>();
        entry.at("platforms")
                .entries()
                .forEach(platform -> platforms.put(
                        platform.key(),
                        new Address(
                                field(platform, "url", "https?://\\S+"), field(platform, "sha256", "[0-9a-f]{64}"))));
        TomlNode plugin = entry.at("plugin");
        return new LockedRuntime(
                field(entry, "file", ".+"),
                field(entry, "tool", ".+"),
                field(entry, "requested", ".+"),
                field(entry, "version", "\\w[\\w.+-]*"),
                platforms,
                !plugin.exists()
                        ? null
                        : new Plugin(
                                plugin.at("url").exists() ? field(plugin, "url", "\\w\\S*:\\S+") : null,
                                plugin.at("ref").exists() ? field(plugin, "ref", "\\w[\\w./+-]*") : null,
                                field(plugin, "commit", "[0-9a-f]{40}|[0-9a-f]{64}")));
    }

    private static String field(TomlNode entry, String key, String form) {
        String text = entry.at(key).string().orElseThrow(() -> entry.error("a runtime has no " + key));
        if (!text.matches(form)) {
            throw entry.at(key).error(UntrustedText.quote(text) + " is no valid " + key);
        }
        return text;
    }

    String text() {
        StringBuilder text = new StringBuilder("\n[[runtime]]\ntool = %s\nfile = %s\nrequested = %s\nversion = %s\n"
                .formatted(quoted(tool), quoted(file), quoted(requested), quoted(version)));
        platforms.forEach((platform, address) -> text.append("platforms.%s = { url = %s, sha256 = %s }\n"
                .formatted(Toml.joinKeyPath(List.of(platform)), quoted(address.url()), quoted(address.sha256()))));
        if (plugin != null) {
            text.append(plugin.url() == null ? "" : "plugin.url = " + quoted(plugin.url()) + "\n")
                    .append(plugin.ref() == null ? "" : "plugin.ref = " + quoted(plugin.ref()) + "\n")
                    .append("plugin.commit = " + quoted(plugin.commit()) + "\n");
        }
        return text.toString();
    }

    private static String quoted(String text) {
        return "\"" + Toml.tomlEscape(text) + "\"";
    }
}
