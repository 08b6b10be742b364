package dev.versionx.runtime.declared;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.runtime.Platform;
import dev.versionx.runtime.RuntimeVersions;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.toml.TomlNode;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A declarative plugin's TOML file, checked. docs/reference/plugins.md describes its keys. */
final class InstallerDeclaration {
    private static final List<String> TOP = List.of(
            "description",
            "github",
            "tag",
            "base",
            "stable",
            "requires",
            "version_files",
            "versions",
            "platforms",
            "download",
            "override",
            "signature",
            "env",
            "aliases");
    private static final List<String> DOWNLOAD = List.of(
            "url", "ext", "checksums", "strip", "into", "binary", "links", "bin", "verify", "expect", "tag", "signed");
    private static final List<String> OVERRIDE = Stream.concat(
                    DOWNLOAD.stream(), Stream.of("versions", "on", "platforms", "unsupported"))
            .toList();
    private static final List<String> PLACEHOLDERS =
            List.of("version", "major", "minor", "tag", "base", "platform", "ext", "url", "dir");
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{([^{}]*)}");

    final String name;
    final TomlNode top;

    InstallerDeclaration(String name, TextFile file) {
        this.name = name;
        this.top = TomlNode.parse(file);
        onlyKeys(top, TOP);
        Stream.of("description", "tag").forEach(key -> top.at(key).string());
        Stream.of("requires", "version_files").forEach(key -> top.at(key).strings());
        top.at("version_files").elements().forEach(entry -> matching(entry, "[\\w.-]*\\w", "a file's name"));
        top.at("aliases").entries().forEach(TomlNode::text);
        top.at("env").entries().forEach(entry -> {
            template(entry, List.of("install", "version"));
            if (!entry.key().matches("[A-Za-z_]\\w*")) {
                throw entry.error(UntrustedText.quote(entry.key()) + " is no name for a variable");
            }
        });
        matching(top.at("github"), "[\\w.-]+/[\\w.-]+", "OWNER/REPOSITORY");
        (top.at("base").isArray() ? top.at("base").elements() : List.of(top.at("base")))
                .forEach(base -> matching(base, "https?://\\S*[^/\\s]", "an HTTP address without a slash at its end"));
        pattern(top.at("stable"));
        if (bases().isEmpty()
                || (github().isEmpty() && top.at("versions").elements().isEmpty())) {
            throw top.error("a plugin needs github, or else base and [[versions]]");
        } else if (!top.at("download", "url").exists()
                || top.at("platforms").entries().isEmpty()) {
            throw top.error("a plugin needs [platforms], and url under [download]");
        }
        checkPlatforms(top.at("platforms"));
        checkDownload(top.at("download"), DOWNLOAD);
        top.at("override").elements().forEach(this::checkOverride);
        top.at("versions").elements().forEach(InstallerDeclaration::checkIndex);
        checkSignature(top.at("signature"));
    }

    Optional<String> github() {
        return top.at("github").string();
    }

    /** The first is {@code {base}}. */
    List<String> bases() {
        return Stream.concat(
                        github().map(repository -> "https://github.com/" + repository + "/releases/download").stream(),
                        oneOrMany(top.at("base")).stream())
                .toList();
    }

    /** A key of [download], as the last override that holds for this version and platform leaves it. */
    TomlNode download(String version, Platform platform, String... key) {
        TomlNode found = key[0].equals("platforms")
                        || (key[0].equals("tag") && top.at("tag").exists())
                ? top.at(key)
                : top.at("download").at(key);
        for (TomlNode override : top.at("override").elements()) {
            if (override.at(key).exists()
                    && override.at("versions")
                            .string()
                            .map(range -> RuntimeVersions.inRange(version, range))
                            .orElse(true)
                    && (!override.at("on").exists()
                            || oneOrMany(override.at("on")).stream().anyMatch(platform.id()::contains))) {
                found = override.at(key);
            }
        }
        return found;
    }

    static List<String> oneOrMany(TomlNode node) {
        return node.isArray() ? node.strings() : node.string().stream().toList();
    }

    static String fill(String template, Map<String, String> values) {
        return PLACEHOLDER
                .matcher(template)
                .replaceAll(match -> Matcher.quoteReplacement(values.getOrDefault(match.group(1), match.group())));
    }

    static Optional<Pattern> pattern(TomlNode node) {
        try {
            return node.string().map(Pattern::compile);
        } catch (IllegalArgumentException e) {
            throw node.error(UntrustedText.quote(node.text()) + " is no regular expression");
        }
    }

    private void checkOverride(TomlNode override) {
        checkDownload(override, OVERRIDE);
        checkPlatforms(override.at("platforms"));
        if (override.at("versions")
                .string()
                .filter(range -> !RuntimeVersions.isRequest(range))
                .isPresent()) {
            throw override.at("versions")
                    .error(UntrustedText.quote(override.at("versions").text()) + " is no range, such as <1.2");
        }
        oneOrMany(override.at("on")).stream()
                .filter(part -> Arrays.stream(Platform.values())
                        .noneMatch(platform -> platform.id().contains(part)))
                .findFirst()
                .ifPresent(part -> {
                    throw override.at("on")
                            .error(UntrustedText.quote(part) + " is no part of any platform: "
                                    + Platform.ids(List.of(Platform.values())));
                });
    }

    private static void checkDownload(TomlNode table, List<String> keys) {
        onlyKeys(table, keys);
        Stream.of("url", "expect", "tag", "ext").forEach(key -> template(table.at(key), PLACEHOLDERS));
        for (String key : List.of("checksums", "bin", "verify")) {
            if (table.at(key).isArray() && table.at(key).elements().isEmpty()) {
                throw table.at(key).error(key + " is empty");
            }
            (table.at(key).isArray() ? table.at(key).elements() : List.of(table.at(key)))
                    .forEach(entry -> template(entry, PLACEHOLDERS));
        }
        table.at("links").entries().forEach(TomlNode::string);
        Stream.concat(
                        Stream.of(table.at("into"), table.at("binary")),
                        table.at("bin").isArray() ? table.at("bin").elements().stream() : Stream.of(table.at("bin")))
                .forEach(path -> matching(path, "(?!/)(?!(.*/)?\\.\\.(/|$)).+", "a path inside the install"));
        if (table.at("strip").exists() && !table.at("strip").text().matches("\\d")) {
            throw table.at("strip").error("strip must be a number from 0 to 9");
        }
    }

    private static void checkPlatforms(TomlNode table) {
        onlyKeys(table, Arrays.stream(Platform.values()).map(Platform::id).toList());
        table.entries().forEach(TomlNode::string);
    }

    private static void checkIndex(TomlNode index) {
        onlyKeys(index, List.of("url", "mirrored", "list", "field", "pattern", "lts"));
        index.entries().forEach(TomlNode::string);
        template(index.at("url"), List.of("base"));
        if (!index.at("url").exists()
                || pattern(index.at("pattern"))
                        .filter(pattern -> pattern.matcher("").groupCount() != 1)
                        .isPresent()) {
            throw index.error("[[versions]] needs url, and a pattern needs one group");
        }
    }

    private static void checkSignature(TomlNode table) {
        onlyKeys(table, List.of("of", "suffix", "keys", "key_url"));
        matching(table.at("of"), "checksums|archive", "checksums or archive");
        template(table.at("key_url"), List.of("fingerprint"));
        table.at("keys")
                .elements()
                .forEach(key -> matching(
                        key, "[0-9A-F]{40}( [0-9A-F]{16})*", "a fingerprint in capitals, then any subkeys' ids"));
        if (table.exists()
                && (!table.at("of").exists()
                        || table.at("suffix").string().isEmpty()
                        || table.at("keys").elements().isEmpty())) {
            throw table.error("[signature] needs of, suffix and keys");
        }
    }

    private static void template(TomlNode node, List<String> known) {
        node.string().stream()
                .flatMap(text -> PLACEHOLDER.matcher(text).results())
                .map(match -> match.group(1))
                .filter(used -> !known.contains(used))
                .findFirst()
                .ifPresent(used -> {
                    throw node.error("there is no placeholder " + UntrustedText.quote(used) + " here; there are "
                            + String.join(", ", known));
                });
    }

    private static void matching(TomlNode node, String form, String words) {
        if (node.string().filter(text -> !text.matches(form)).isPresent()) {
            throw node.error(node.dottedPath() + " must be " + words + ", and is " + UntrustedText.quote(node.text()));
        }
    }

    private static void onlyKeys(TomlNode table, List<String> known) {
        for (TomlNode entry : table.entries()) {
            if (!known.contains(entry.key())) {
                throw new VersionxException(
                        ErrorCode.CONFIG_INVALID,
                        entry.error("unknown key " + UntrustedText.quote(entry.dottedPath()))
                                .getMessage(),
                        Wording.didYouMean(entry.key(), known)
                                .orElse("The known keys are: " + String.join(", ", known) + "."));
            }
        }
    }
}
