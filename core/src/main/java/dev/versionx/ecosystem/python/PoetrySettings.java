package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.ecosystem.SettingsFiles;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.host.Memo;
import dev.versionx.http.Request;
import dev.versionx.http.Route;
import dev.versionx.text.UntrustedText;
import dev.versionx.toml.TomlNode;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Poetry's sources, and its settings: the environment, then poetry.toml, then the user's files. */
final class PoetrySettings implements IndexSettings {
    static final String LOCAL = "poetry.toml";

    private final Context context;
    private final Path workspace;
    private final Pyproject top;
    private final Optional<TomlNode> local;
    private final List<TomlNode> users;
    private final Memo<Boolean, String> builtIn = new Memo<>();

    PoetrySettings(Context context, FileSnapshot files, Pyproject top) {
        this.context = context;
        this.workspace = files.root();
        this.top = top;
        String name = FileSnapshot.join(top.directory(), LOCAL);
        this.local = SettingsFiles.toml(workspace.resolve(name), name);
        List<Path> homes = context.variable("POETRY_CONFIG_DIR")
                .map(directory -> List.of(context.directories().resolve(directory)))
                .orElseGet(() -> List.of(
                        PythonSettings.userDirectory(context).resolve("pypoetry"),
                        context.directories().resolve("~/Library/Application Support/pypoetry")));
        this.users = homes.stream()
                .flatMap(home -> Stream.of(home.resolve("auth.toml"), home.resolve("config.toml")))
                .flatMap(file -> SettingsFiles.toml(file, file.toString()).stream())
                .toList();
    }

    Optional<String> setting(String... keys) {
        return find(Stream.concat(local.stream(), users.stream()), keys);
    }

    private Optional<String> find(Stream<TomlNode> layers, String... keys) {
        return context.variable("POETRY_"
                        + String.join("_", keys).toUpperCase(Locale.ROOT).replaceAll("[-.]", "_"))
                .or(() -> layers.map(layer -> layer.at(keys))
                        .filter(TomlNode::exists)
                        .findFirst()
                        .map(node -> node.isArray() ? String.join(",", node.strings()) : PythonSettings.text(node)));
    }

    private List<TomlNode> sources() {
        return top.poetry().at("source").elements();
    }

    private static String name(TomlNode source) {
        return source.at("name").string().orElseThrow(() -> source.error("a source has no name"));
    }

    private List<ConfiguredIndex> ranked(String... priorities) {
        return sources().stream()
                .filter(source -> List.of(priorities)
                        .contains(source.at("priority").string().orElse("primary")))
                .map(this::index)
                .toList();
    }

    @Override
    public List<List<ConfiguredIndex>> searchOrder(@Nullable String tiedTo) {
        if (tiedTo != null) {
            return tiedTo.equalsIgnoreCase("pypi")
                    ? List.of(List.of(builtIn()))
                    : sources().stream()
                            .filter(source -> name(source).equalsIgnoreCase(tiedTo))
                            .map(source -> List.of(index(source)))
                            .toList();
        }
        List<ConfiguredIndex> primary = new ArrayList<>(ranked("default", "primary"));
        if (primary.isEmpty()
                && sources().stream().noneMatch(source -> name(source).equalsIgnoreCase("pypi"))) {
            primary.add(builtIn());
        }
        primary.addAll(ranked("secondary"));
        return Stream.concat(Stream.of(primary), ranked("supplemental").stream().map(List::of))
                .toList();
    }

    ConfiguredIndex builtIn() {
        return ConfiguredIndex.at(builtIn.get(true, () -> PoetryCommand.defaultIndex(context, workspace)))
                .via(route());
    }

    private Route route() {
        return PythonSettings.route(context, "REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE");
    }

    private ConfiguredIndex index(TomlNode source) {
        String name = name(source);
        if (name.equalsIgnoreCase("pypi")) {
            return builtIn();
        }
        String url = source.at("url")
                .string()
                .orElseThrow(() -> source.error("the source " + UntrustedText.quote(name) + " has no url"));
        Optional<String> authority = setting("certificates", name, "cert");
        Function<String, String> read =
                file -> ConfiguredIndex.certificate(context.withCwd(workspace.resolve(top.directory()))
                        .directories()
                        .resolve(file));
        Route route = new Route(
                null,
                null,
                authority
                        .filter(file -> !file.matches("(?i)true|false"))
                        .map(read)
                        .map(List::of)
                        .orElseGet(() -> route().authorities()),
                setting("certificates", name, "client-cert").map(read).orElse(null),
                authority.filter("false"::equalsIgnoreCase).isEmpty());
        Optional<String> user = setting("http-basic", name, "username");
        Optional<String> password = setting("http-basic", name, "password");
        return (url.matches(".*\\.html?") ? ConfiguredIndex.links(url) : ConfiguredIndex.at(url))
                .named(name)
                .via(route)
                .signedWith(
                        user.isEmpty() && password.isEmpty()
                                ? null
                                : Request.basic(user.orElse("") + ":" + password.orElse("")));
    }

    long minimumDays() {
        return setting("solver", "min-release-age")
                .filter(days -> days.matches("\\d{1,5}"))
                .map(Long::parseLong)
                .orElse(0L);
    }

    List<String> exemptFromAge() {
        return PythonSettings.words(
                setting("solver", "min-release-age-exclude").orElse("").replace(',', ' '));
    }

    @Override
    public Optional<Instant> cutOff() {
        return Optional.of(minimumDays())
                .filter(days -> days > 0)
                .map(days -> context.clock().instant().minus(Duration.ofDays(days)));
    }

    List<SensitiveSetting> sensitive() {
        List<SensitiveSetting> settings = new ArrayList<>();
        for (TomlNode source : sources()) {
            source.at("url").string().ifPresent(url -> guard(source, name(source), url, settings));
        }
        local.ifPresent(file -> {
            file.at("repositories")
                    .entries()
                    .forEach(repository -> repository
                            .at("url")
                            .string()
                            .ifPresent(url -> guard(repository, repository.key(), url, settings)));
            file.at("certificates")
                    .entries()
                    .forEach(node -> settings.add(PythonSettings.sensitive(node, SensitiveSetting.Use.LOOKUP)));
            // Poetry starts the interpreters that it finds in these.
            Stream.of(
                            file.at("cache-dir"),
                            file.at("data-dir"),
                            file.at("virtualenvs", "path"),
                            file.at("python", "installation-dir"))
                    .filter(TomlNode::exists)
                    .forEach(node -> settings.add(PythonSettings.sensitive(node, SensitiveSetting.Use.RESOLVE)));
        });
        return settings;
    }

    private void guard(TomlNode place, String name, String url, List<SensitiveSetting> settings) {
        boolean hasSecret = Stream.of("username", "password")
                .anyMatch(key -> find(users.stream(), "http-basic", name, key).isPresent());
        boolean usersOwn = find(users.stream(), "repositories", name, "url")
                .map(ConfiguredIndex::origin)
                .equals(Optional.of(ConfiguredIndex.origin(url)));
        if (hasSecret && !usersOwn) {
            settings.add(PythonSettings.credentialsFor(place, name, url));
        }
    }
}
