package dev.versionx.workspace;

import dev.versionx.text.Untrusted;
import dev.versionx.toml.TomlNode;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.tomlj.Toml;

/**
 * What one pin resolved to, in versionx.lock.
 *
 * @param file the version file, relative to the lock
 * @param platforms empty where another program downloads for itself
 */
public record LockedRuntime(
        String file, String tool, String requested, String version, SortedMap<String, Address> platforms) {
    /** Always the vendor's, never a mirror's. */
    public record Address(String url, String sha256) {}

    static LockedRuntime parse(TomlNode entry) {
        SortedMap<String, Address> platforms = new TreeMap<>();
        entry.at("platforms")
                .entries()
                .forEach(platform -> platforms.put(
                        platform.key(),
                        new Address(
                                field(platform, "url", "https?://\\S+"), field(platform, "sha256", "[0-9a-f]{64}"))));
        return new LockedRuntime(
                field(entry, "file", ".+"),
                field(entry, "tool", ".+"),
                field(entry, "requested", ".+"),
                field(entry, "version", "\\w[\\w.+-]*"),
                platforms);
    }

    private static String field(TomlNode entry, String key, String form) {
        String text = entry.at(key).string().orElseThrow(() -> entry.error("a runtime has no " + key));
        if (!text.matches(form)) {
            throw entry.at(key).error(Untrusted.quote(text) + " is no valid " + key);
        }
        return text;
    }

    String text() {
        StringBuilder text = new StringBuilder("\n[[runtime]]\ntool = %s\nfile = %s\nrequested = %s\nversion = %s\n"
                .formatted(quoted(tool), quoted(file), quoted(requested), quoted(version)));
        platforms.forEach((platform, address) -> text.append("platforms.%s = { url = %s, sha256 = %s }\n"
                .formatted(Toml.joinKeyPath(List.of(platform)), quoted(address.url()), quoted(address.sha256()))));
        return text.toString();
    }

    private static String quoted(String text) {
        return "\"" + Toml.tomlEscape(text) + "\"";
    }
}
