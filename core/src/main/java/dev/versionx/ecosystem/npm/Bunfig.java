package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.text.TextFile;
import dev.versionx.toml.TomlNode;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The {@code [install]} table of a bunfig.toml. */
record Bunfig(TomlNode install) {
    static final String NAME = "bunfig.toml";

    private static final Set<String> RUN_CODE = Set.of("security", "globaldir", "globalbindir");
    /** They keep the lockfile from being written, or need installed packages. */
    private static final Set<String> NOT_FOR_PLANNING =
            Set.of("frozenLockfile", "production", "dryRun", "lockfile", "security");

    static Bunfig parse(TextFile file) {
        return new Bunfig(TomlNode.parse(file).at("install"));
    }

    static Optional<Bunfig> ofUser(Context context) {
        return context.variable("XDG_CONFIG_HOME")
                .map(directory -> context.directories().resolve(directory).resolve("." + NAME))
                .flatMap(file -> FileSnapshot.load(file, file.toString()))
                .or(() -> Npmrc.inHome(context, "." + NAME))
                .map(Bunfig::parse);
    }

    List<SensitiveSetting> sensitive(NpmProjectRoot root, boolean looseToken) {
        Npmrc settings = flattened();
        return Stream.concat(
                        settings.sensitive(root, RUN_CODE).stream(),
                        looseToken ? settings.registries(root).stream() : Stream.empty())
                .toList();
    }

    /** Bun's variables have no braces, and get them here so that they count as variables. */
    private Npmrc flattened() {
        Map<String, List<String>> values = new LinkedHashMap<>();
        install.entries()
                .forEach(setting -> values.put(
                        setting.key(),
                        words(setting).map(word -> word.replace("$", "${")).toList()));
        return new Npmrc(install.file().name(), values);
    }

    private static Stream<String> words(TomlNode value) {
        if (value.isTable()) {
            return value.entries().stream().flatMap(entry -> Stream.concat(Stream.of(entry.key()), words(entry)));
        }
        return value.isArray()
                ? value.elements().stream().flatMap(Bunfig::words)
                : value.value().map(String::valueOf).stream();
    }

    /** The addresses, certificates and minimum age, in npm's terms. */
    Npmrc routes() {
        Map<String, List<String>> values = new LinkedHashMap<>();
        registries()
                .forEach((scope, registry) -> text(registry.isTable() ? registry.at("url") : registry)
                        .ifPresent(url -> values.put(scope + "registry", List.of(url))));
        Stream.of("ca", "cafile", "minimumReleaseAge")
                .map(install::at)
                .filter(TomlNode::exists)
                .forEach(setting -> values.put(setting.key(), words(setting).toList()));
        return new Npmrc(install.file().name(), values);
    }

    /** The credentials, each bound to the registry that its scope has in {@code routes}. */
    Npmrc credentials(Context context, RegistryAccess routes) {
        Map<String, List<String>> values = new LinkedHashMap<>();
        registries().forEach((scope, registry) -> {
            if (registry.isTable()) {
                String prefix = RegistryAccess.withoutScheme(text(registry.at("url"))
                                .map(url -> Npmrc.expand(context, url))
                                .orElseGet(() -> routes.registry(scope.replace(':', '/'))))
                        + ":" + scope;
                text(registry.at("token")).ifPresent(token -> values.put(prefix + "_authToken", List.of(token)));
                text(registry.at("username"))
                        .ifPresent(user -> values.put(
                                prefix + "_auth",
                                List.of(Base64.getEncoder()
                                        .encodeToString(Npmrc.expand(
                                                        context,
                                                        user + ":"
                                                                + text(registry.at("password"))
                                                                        .orElse(""))
                                                .getBytes(StandardCharsets.UTF_8)))));
            }
        });
        return new Npmrc(install.file().name(), values);
    }

    /** Whether it has credentials for a registry whose address it leaves to other settings. */
    boolean hasLooseCredentials() {
        return registries().values().stream()
                .anyMatch(registry -> registry.isTable() && !registry.at("url").exists());
    }

    /** By what stands before their settings in .npmrc: {@code @scope:}, or nothing. */
    private Map<String, TomlNode> registries() {
        Map<String, TomlNode> registries = new LinkedHashMap<>(Map.of("", install.at("registry")));
        install.at("scopes")
                .entries()
                .forEach(scope -> registries.put("@" + scope.key().replaceFirst("^@", "") + ":", scope));
        return registries;
    }

    private static Optional<String> text(TomlNode value) {
        return value.string().map(text -> text.replaceFirst("^\\$(\\w+)$", "\\${$1}"));
    }

    /** Writes what we read, and none of what Bun takes for running programs. */
    void writeTo(ResolutionJob job) {
        job.write(
                NAME,
                install.entries().stream()
                        .filter(setting -> !NOT_FOR_PLANNING.contains(setting.key()))
                        .map(Bunfig::pair)
                        .collect(Collectors.joining("\n", "[install]\n", "\n")));
        flattened().copyNamedFiles(job, Set.of());
    }

    private static String pair(TomlNode entry) {
        return Json.MAPPER.writeValueAsString(entry.key()) + " = " + toml(entry);
    }

    private static String toml(TomlNode value) {
        if (value.isTable()) {
            return value.entries().stream().map(Bunfig::pair).collect(Collectors.joining(", ", "{", "}"));
        } else if (value.isArray()) {
            return value.elements().stream().map(Bunfig::toml).collect(Collectors.joining(", ", "[", "]"));
        }
        return Json.MAPPER.writeValueAsString(value.value().orElseThrow());
    }
}
