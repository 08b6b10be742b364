package dev.versionx.ecosystem.npm;

import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.json.JsonDocument;
import dev.versionx.json.YamlReader;
import dev.versionx.text.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Where pnpm finds its registries. Version 11 moved most settings from .npmrc to YAML, and renamed its variables. */
final class PnpmSettings {
    private PnpmSettings() {}

    static NpmrcRegistryAccess access(Context context, NpmProjectRoot root, JsonDocument workspace) {
        boolean modern = PackageManagerCommand.expectedVersion(context, root, "pnpm")
                .filter(version -> version.isAtLeast(11, 0))
                .isPresent();
        Optional<Path> own = directory(context);
        Function<String, Npmrc> ini = name ->
                own.map(directory -> Npmrc.load(directory.resolve(name))).orElse(new Npmrc(name, Map.of()));
        List<Npmrc> layers = new ArrayList<>();
        if (modern) {
            JsonDocument global = own.map(directory -> directory.resolve("config.yaml"))
                    .flatMap(file -> FileSnapshot.load(file, file.toString()))
                    .map(YamlReader::parse)
                    .orElse(JsonDocument.absent(workspace.file(), ""));
            context.variable("pnpm_config__auth")
                    .or(() -> context.variable("PNPM_CONFIG__AUTH"))
                    .ifPresent(json ->
                            layers.add(credentials(JsonDocument.parse(TextFile.of("pnpm_config__auth", json)))));
            Npmrc variables = Npmrc.ofEnvironment(context, "npm_config_");
            layers.addAll(List.of(
                    credentials(global.at("_auth")),
                    Npmrc.ofEnvironment(context, "pnpm_config_").only(key -> !key.equals("_auth")),
                    variables.only(key -> key.startsWith("//") || key.equals("userconfig")),
                    routes(workspace),
                    scalars(workspace),
                    routes(global),
                    scalars(global),

                    // No .npmrc can set the age any more.
                    Npmrc.of("pnpm's defaults", "minimum-release-age", "1440"),
                    Npmrc.ofProject(root),
                    ini.apply("auth.ini")));
        } else {
            layers.addAll(List.of(
                    routes(workspace),
                    Npmrc.ofEnvironment(context, "npm_config_"),
                    scalars(workspace).only(key -> !key.equals("registry")),
                    Npmrc.ofProject(root),
                    ini.apply("rc")));
        }
        return new NpmrcRegistryAccess(
                context.withCwd(root.location()),
                layers,
                () -> PackageManagerCommand.defaultRegistry(context, "pnpm", "npm"),
                settings -> settings.get("minimum-release-age")
                        .flatMap(minutes ->
                                RegistryAccess.ago(context, "minimumReleaseAge", minutes, Duration.ofMinutes(1))));
    }

    private static Optional<Path> directory(Context context) {
        return context.variable("XDG_CONFIG_HOME")
                .map(context.directories()::resolve)
                .map(base -> base.resolve("pnpm"))
                .or(() -> context.directories()
                        .home()
                        .map(home -> Files.isDirectory(home.resolve("Library/Preferences/pnpm"))
                                ? home.resolve("Library/Preferences/pnpm")
                                : home.resolve(".config/pnpm")));
    }

    /** The plain settings, under the names that .npmrc gives them. */
    private static Npmrc scalars(JsonDocument settings) {
        Map<String, List<String>> values = new LinkedHashMap<>();
        settings.entries()
                .forEach(setting -> setting.text()
                        .ifPresent(value -> values.put(
                                setting.key().matches("[a-zA-Z]+")
                                        ? setting.key()
                                                .replaceAll("[A-Z]", "-$0")
                                                .toLowerCase(Locale.ROOT)
                                        : setting.key(),
                                List.of(value))));
        return new Npmrc(settings.file().name(), values);
    }

    /** {@code registries} maps either scopes to addresses, or addresses to their scopes. */
    private static Npmrc routes(JsonDocument settings) {
        Map<String, List<String>> values = new LinkedHashMap<>();
        for (JsonDocument entry : settings.at("registries").entries()) {
            entry.text().ifPresent(address -> values.put(registryKey(entry.key()), List.of(address)));
            entry.at("scopes").strings().forEach(scope -> values.put(registryKey(scope), List.of(entry.key())));
        }
        return new Npmrc(settings.file().name(), values);
    }

    /** {@code _auth} gives tokens by address and scope, and sends each scope to its address. */
    private static Npmrc credentials(JsonDocument auth) {
        Map<String, List<String>> values = new LinkedHashMap<>();
        auth.children()
                .forEach((address, scopes) -> scopes.children().forEach((scope, entry) -> {
                    values.put(registryKey(scope), List.of(address));
                    entry.at("authToken")
                            .text()
                            .ifPresent(token -> values.put(
                                    RegistryAccess.withoutScheme(address) + (scope.equals("@") ? "" : ":" + scope)
                                            + ":_authToken",
                                    List.of(token)));
                }));
        return new Npmrc(auth.file().name(), values);
    }

    private static String registryKey(String scope) {
        return scope.equals("@") || scope.equals("default") ? "registry" : scope + ":registry";
    }
}
