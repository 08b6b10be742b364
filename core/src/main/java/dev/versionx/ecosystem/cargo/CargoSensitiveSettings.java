package dev.versionx.ecosystem.cargo;

import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.error.VersionxException;
import dev.versionx.text.Digest;
import dev.versionx.toml.TomlNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The settings in a repository's Cargo configuration that run its programs, or send the user's tokens its way. */
final class CargoSensitiveSettings {
    /** Cargo asks rustc for its version before it resolves, through the wrappers and with {@code [env]} set. */
    private static final List<String> COMPILER = List.of("rustc", "rustc-wrapper", "rustc-workspace-wrapper");

    private static final List<String> PROVIDERS =
            List.of("credential-provider", "credential-process", "global-credential-providers");
    private static final Set<String> BUILT_IN =
            Set.of("cargo:token", "cargo:libsecret", "cargo:macos-keychain", "cargo:wincred");

    private CargoSensitiveSettings() {}

    static List<SensitiveSetting> in(CargoConfig config) {
        List<SensitiveSetting> found = new ArrayList<>();
        for (CargoConfig.Layer layer : config.layers()) {
            if (layer.inRepository()) {
                TomlNode toml = layer.toml();
                lookUp(config, toml).forEach(node -> found.add(of(config, layer, node, SensitiveSetting.Use.LOOKUP)));
                Stream.concat(COMPILER.stream().map(key -> toml.at("build", key)), toml.at("env").entries().stream())
                        .filter(TomlNode::exists)
                        .forEach(node -> found.add(of(config, layer, node, SensitiveSetting.Use.RESOLVE)));
            }
        }
        return found;
    }

    private static Stream<TomlNode> lookUp(CargoConfig config, TomlNode toml) {
        List<TomlNode> registries = toml.at("registries").entries();
        Stream<TomlNode> providers = Stream.concat(Stream.of(toml.at("registry")), registries.stream())
                .flatMap(table -> PROVIDERS.stream().map(table::at))
                .filter(node -> !BUILT_IN.containsAll(CargoConfig.words(node)));
        Stream<TomlNode> redirected = Stream.concat(
                registries.stream()
                        .filter(registry -> getsToken(config, registry))
                        .map(registry -> registry.at("index")),
                toml.at("source").entries().stream()
                        .map(source -> source.at("registry"))
                        .filter(address -> address.string()
                                .filter(index -> getsLooseToken(config, index))
                                .isPresent()));
        Stream<TomlNode> route = Stream.of("proxy", "cainfo", "proxy-cainfo").map(key -> toml.at("http", key));
        return Stream.of(providers, toml.at("credential-alias").entries().stream(), redirected, route)
                .flatMap(nodes -> nodes)
                .filter(TomlNode::exists);
    }

    /** Tokens go by a registry's name, so whoever gives the name an address is sent its token, unless the user has. */
    private static boolean getsToken(CargoConfig config, TomlNode registry) {
        String[] key = {"registries", registry.key(), "index"};
        Optional<String> index = registry.at("index").string();
        List<Optional<String>> usersOwn = config.setting(key).stream()
                .filter(layer -> !layer.inRepository())
                .map(layer -> layer.toml().at(key).string())
                .toList();
        return index.isPresent()
                && config.variable(key).isEmpty()
                && (usersOwn.isEmpty()
                        ? new CargoCredentials(config, new CargoRegistrySource(index.get(), registry.key(), null))
                                .followsTheName()
                        : !usersOwn.contains(index));
    }

    /** A provider that only prints a token gives it to a registry that has no name, too. */
    static boolean getsLooseToken(CargoConfig config, String index) {
        return new CargoCredentials(config, new CargoRegistrySource(index, null, null)).followsTheName();
    }

    private static SensitiveSetting of(
            CargoConfig config, CargoConfig.Layer layer, TomlNode node, SensitiveSetting.Use use) {
        return new SensitiveSetting(
                node.file().name(),
                node.dottedPath(),
                fingerprint(values(node).toList(), List.of(layer.base(), config.directory())),
                use);
    }

    private static Stream<String> values(TomlNode node) {
        if (node.isTable()) {
            return node.entries().stream().flatMap(entry -> Stream.concat(Stream.of(entry.key()), values(entry)));
        }
        return node.isArray()
                ? node.elements().stream().flatMap(CargoSensitiveSettings::values)
                : node.value().map(String::valueOf).stream();
    }

    /** The values, with a hash of each file that one of them, or a word in one, names. */
    static String fingerprint(List<String> values, List<Path> bases) {
        StringBuilder content = new StringBuilder(String.join("\0", values));
        List<String> names = values.stream()
                .flatMap(value -> Stream.concat(Stream.of(value), CargoConfig.words(value).stream()))
                .filter(name -> !name.contains("\0"))
                .distinct()
                .toList();
        for (String name : names) {
            for (Path file : bases.stream()
                    .map(base -> base.resolve(name))
                    .filter(Files::isRegularFile)
                    .toList()) {
                try {
                    content.append('\0').append(Digest.ofFile(file));
                } catch (IOException e) {
                    throw VersionxException.io("read " + file, e);
                }
            }
        }
        return content.toString();
    }
}
