package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.ecosystem.SettingsFiles;
import dev.versionx.files.FileSnapshot;
import dev.versionx.git.Git;
import dev.versionx.host.Context;
import dev.versionx.host.Memo;
import dev.versionx.http.Request;
import dev.versionx.http.Route;
import dev.versionx.toml.TomlNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** uv's settings for one project: the environment, then the project's, the user's and the system's files. */
final class UvSettings implements IndexSettings {
    private static final List<String> ROUTE_KEYS =
            List.of("allow-insecure-host", "trusted-host", "http-proxy", "https-proxy");

    private final Context context;
    private final FileSnapshot files;
    private final Path project;
    private final List<Layer> layers = new ArrayList<>();
    private final List<Layer> manifests = new ArrayList<>();
    private final Memo<Boolean, ConfiguredIndex> builtIn = new Memo<>();

    /** {@code base} is what its relative paths start from. */
    private record Layer(TomlNode toml, Path base, boolean inRepository) {}

    private record Listed(ConfiguredIndex index, boolean isDefault, boolean explicit) {}

    UvSettings(Context context, FileSnapshot files, LocalPackages packages) {
        this.context = context;
        this.files = files;
        this.project = files.root().resolve(packages.top().directory()).normalize();
        packages.all()
                .forEach(local ->
                        manifests.add(new Layer(local.uv(), files.root().resolve(local.directory()), true)));
        Optional<Path> chosen = context.variable("UV_CONFIG_FILE").map(context.directories()::resolve);
        boolean none = context.variable("UV_NO_CONFIG")
                .filter(value -> value.matches("(?i)1|true|yes|on"))
                .isPresent();
        chosen.ifPresent(this::add);
        if (chosen.isEmpty() && !none) {
            Stream.iterate(project, Objects::nonNull, Path::getParent)
                    .limit(packages.top().uv().exists() ? 1 : Long.MAX_VALUE)
                    .map(directory -> directory.resolve("uv.toml"))
                    .filter(Files::isRegularFile)
                    .findFirst()
                    .ifPresentOrElse(this::add, () -> layers.add(manifests.get(0)));
            add(PythonSettings.userDirectory(context).resolve("uv/uv.toml"));
            Arrays.stream((context.variable("XDG_CONFIG_DIRS").orElse("/etc/xdg") + ":/etc").split(":", -1))
                    .filter(directory -> directory.startsWith("/"))
                    .map(directory -> Path.of(directory, "uv/uv.toml"))
                    .filter(Files::isRegularFile)
                    .findFirst()
                    .ifPresent(this::add);
        }
    }

    private void add(Path file) {
        boolean inRepository = file.startsWith(Git.cloned(context, files.root()));
        SettingsFiles.toml(file, (inRepository ? files.root().relativize(file) : file).toString())
                .ifPresent(toml ->
                        layers.add(new Layer(toml, file.resolveSibling(".").normalize(), inRepository)));
    }

    Optional<String> string(String key) {
        return context.variable("UV_" + key.toUpperCase(Locale.ROOT).replace('-', '_'))
                .or(() -> nodes(key).filter(TomlNode::isString).findFirst().flatMap(TomlNode::string));
    }

    Stream<TomlNode> nodes(String key) {
        return layers.stream().map(layer -> layer.toml().at(key)).filter(TomlNode::exists);
    }

    private List<String> words(String variable) {
        return PythonSettings.words(context.variable(variable).orElse(""));
    }

    /** Strongest first. The old spellings come after all the new ones. */
    private List<Listed> listed() {
        List<Listed> listed = new ArrayList<>();
        words("UV_DEFAULT_INDEX").forEach(word -> listed.add(new Listed(named(word), true, false)));
        words("UV_INDEX").forEach(word -> listed.add(new Listed(named(word), false, false)));
        words("UV_INDEX_URL").forEach(word -> listed.add(new Listed(named(word), true, false)));
        words("UV_EXTRA_INDEX_URL").forEach(word -> listed.add(new Listed(named(word), false, false)));
        layers.forEach(layer -> listed.addAll(tables(layer)));
        for (Layer layer : layers) {
            layer.toml()
                    .at("extra-index-url")
                    .strings()
                    .forEach(
                            url -> listed.add(new Listed(ConfiguredIndex.at(url).from(layer.base()), false, false)));
            layer.toml()
                    .at("index-url")
                    .string()
                    .ifPresent(
                            url -> listed.add(new Listed(ConfiguredIndex.at(url).from(layer.base()), true, false)));
        }
        Set<String> names = new HashSet<>();
        return listed.stream()
                .filter(entry ->
                        entry.index().name() == null || names.add(entry.index().name()))
                .toList();
    }

    private ConfiguredIndex named(String word) {
        String[] parts = word.split("=", 2);
        return (word.matches("[\\w.-]+=.*") ? ConfiguredIndex.at(parts[1]).named(parts[0]) : ConfiguredIndex.at(word))
                .from(project);
    }

    private static List<Listed> tables(Layer layer) {
        return layer.toml().at("index").elements().stream()
                .map(table -> {
                    String url = table.at("url").string().orElseThrow(() -> table.error("an index has no url"));
                    ConfiguredIndex index = table.at("format").string().equals(Optional.of("flat"))
                            ? ConfiguredIndex.links(url)
                            : ConfiguredIndex.at(url);
                    return new Listed(
                            index.named(table.at("name").string().orElse(null))
                                    .ignoring(table.at("ignore-error-codes").elements().stream()
                                            .map(TomlNode::text)
                                            .filter(code -> code.matches("\\d{3}"))
                                            .map(Integer::valueOf)
                                            .collect(Collectors.toSet()))
                                    .from(layer.base()),
                            table.at("default").isTrue(),
                            table.at("explicit").isTrue());
                })
                .toList();
    }

    private List<ConfiguredIndex> links() {
        return Stream.concat(
                        context.variable("UV_FIND_LINKS").stream()
                                .flatMap(places -> Arrays.stream(places.split(",", -1)))
                                .map(place -> ConfiguredIndex.links(place).from(project)),
                        layers.stream()
                                .flatMap(layer -> layer.toml().at("find-links").strings().stream()
                                        .map(place ->
                                                ConfiguredIndex.links(place).from(layer.base()))))
                .toList();
    }

    private Stream<ConfiguredIndex> everyIndex() {
        return Stream.concat(listed().stream(), manifests.stream().flatMap(layer -> tables(layer).stream()))
                .map(Listed::index);
    }

    @Override
    public List<List<ConfiguredIndex>> searchOrder(@Nullable String tiedTo) {
        if (tiedTo != null) {
            return everyIndex()
                    .filter(index -> tiedTo.equals(index.name()))
                    .limit(1)
                    .map(index -> List.of(ready(index)))
                    .toList();
        }
        List<ConfiguredIndex> order = new ArrayList<>();
        if (nodes("no-index").noneMatch(TomlNode::isTrue)) {
            List<Listed> listed = listed();
            listed.stream()
                    .filter(entry -> !entry.isDefault() && !entry.explicit())
                    .forEach(entry -> order.add(entry.index()));
            Listed last = listed.stream()
                    .filter(Listed::isDefault)
                    .findFirst()
                    .orElseGet(() -> new Listed(builtIn(), true, false));
            if (!last.explicit()) {
                order.add(last.index());
            }
        }
        boolean together = order.isEmpty() || string("index-strategy").equals(Optional.of("unsafe-best-match"));
        return (together ? Stream.of(order) : order.stream().map(List::of))
                .map(group -> Stream.concat(group.stream(), links().stream())
                        .map(this::ready)
                        .toList())
                .toList();
    }

    ConfiguredIndex builtIn() {
        return builtIn.get(
                true,
                () -> ConfiguredIndex.at(IndexSettings.defaultInHelp(
                        UvProject.uv(context).in(Path.of("/")).with("lock", "--help"), "--default-index")));
    }

    ConfiguredIndex ready(ConfiguredIndex index) {
        List<String> insecure = new ArrayList<>(words("UV_INSECURE_HOST"));
        Stream.concat(nodes("allow-insecure-host"), nodes("trusted-host"))
                .forEach(hosts -> insecure.addAll(hosts.strings()));
        Route route = new Route(
                string(index.address().startsWith("https") ? "https-proxy" : "http-proxy")
                        .orElse(null),
                nodes("no-proxy")
                        .findFirst()
                        .map(hosts -> String.join(",", hosts.strings()))
                        .orElse(null),
                List.of(),
                context.variable("SSL_CLIENT_CERT")
                        .map(context.directories()::resolve)
                        .map(ConfiguredIndex::certificate)
                        .orElse(null),
                !PythonSettings.isOn(index, insecure));
        return index.via(route)
                .signedWith(byName(index.name()).or(() -> stored(index)).orElse(null));
    }

    private Optional<String> byName(@Nullable String name) {
        String prefix =
                "UV_INDEX_" + String.valueOf(name).toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]", "_");
        Optional<String> user = context.variable(prefix + "_USERNAME");
        Optional<String> password = context.variable(prefix + "_PASSWORD");
        return name == null || (user.isEmpty() && password.isEmpty())
                ? Optional.empty()
                : Optional.of(Request.basic(user.orElse("") + ":" + password.orElse("")));
    }

    /** What uv auth login has kept. */
    private Optional<String> stored(ConfiguredIndex index) {
        Path file = context.directories()
                .resolve(context.variable("UV_CREDENTIALS_DIR")
                        .orElse(context.variable("XDG_DATA_HOME").orElse("~/.local/share") + "/uv/credentials"))
                .resolve("credentials.toml");
        return SettingsFiles.toml(file, file.toString()).stream()
                .flatMap(toml -> toml.at("credential").elements().stream())
                .filter(entry -> entry.at("service")
                        .string()
                        .filter(service ->
                                (index.plainAddress() + "/").startsWith(ConfiguredIndex.plain(service) + "/"))
                        .isPresent())
                .max(Comparator.comparing(
                        entry -> entry.at("service").string().orElse("").length()))
                .map(entry -> entry.at("token")
                        .string()
                        .map("Bearer "::concat)
                        .orElseGet(() ->
                                Request.basic(entry.at("username").string().orElse("") + ":"
                                        + entry.at("password").string().orElse(""))));
    }

    @Override
    public Optional<Instant> cutOff() {
        return string("exclude-newer").flatMap(text -> IndexSettings.parseCutOff(context, text));
    }

    /** Whether uv would go by an entry for this package that is added to the manifest's dependency metadata. */
    boolean takesMetadataFor(String name) {
        return layers.contains(manifests.get(0))
                && nodes("dependency-metadata")
                        .flatMap(list -> list.elements().stream())
                        .noneMatch(entry -> Pep508Requirement.normalize(
                                        entry.at("name").string().orElse(""))
                                .equals(name));
    }

    /** The packages that have a cut-off of their own. */
    Set<String> ownCutOffs() {
        return nodes("exclude-newer-package")
                .flatMap(table -> table.entries().stream())
                .map(entry -> Pep508Requirement.normalize(entry.key()))
                .collect(Collectors.toSet());
    }

    /** Puts the project's uv.toml and its local indexes into the scratch copy. */
    void lay(ResolverInputFiles skeleton) {
        layers.stream()
                .filter(layer -> project.startsWith(layer.base()) && !layer.equals(manifests.get(0)))
                .forEach(layer -> skeleton.scratch()
                        .write(
                                files.root()
                                        .relativize(layer.base().resolve("uv.toml"))
                                        .toString(),
                                layer.toml().file().text()));
        Stream.concat(everyIndex(), links().stream())
                .filter(index -> !index.isRemote())
                .forEach(index -> skeleton.link(Path.of(index.localPath())));
    }

    List<SensitiveSetting> sensitive() {
        Set<String> usersOwn = Stream.concat(
                        layers.stream()
                                .filter(layer -> !layer.inRepository())
                                .flatMap(layer -> tables(layer).stream())
                                .map(Listed::index),
                        Stream.concat(words("UV_INDEX").stream(), words("UV_DEFAULT_INDEX").stream())
                                .map(this::named))
                .map(index -> index.name() + " " + ConfiguredIndex.origin(index.address()))
                .collect(Collectors.toSet());
        List<SensitiveSetting> settings = new ArrayList<>();
        for (Layer layer : Stream.concat(layers.stream(), manifests.stream())
                .filter(Layer::inRepository)
                .distinct()
                .toList()) {
            ROUTE_KEYS.stream()
                    .map(layer.toml()::at)
                    .filter(TomlNode::exists)
                    .forEach(node -> settings.add(PythonSettings.sensitive(node, SensitiveSetting.Use.LOOKUP)));
            // uv takes what is in its cache on faith, interpreters included, and builds a package whose wheels are
            // forbidden even under --no-build.
            Stream.of(layer.toml().at("cache-dir"), layer.toml().at("no-binary-package"))
                    .filter(TomlNode::exists)
                    .forEach(node -> settings.add(PythonSettings.sensitive(node, SensitiveSetting.Use.RESOLVE)));
            tables(layer).stream()
                    .map(Listed::index)
                    .filter(index -> byName(index.name()).isPresent()
                            && !usersOwn.contains(index.name() + " " + ConfiguredIndex.origin(index.address())))
                    .forEach(index -> settings.add(PythonSettings.credentialsFor(
                            layer.toml(), String.valueOf(index.name()), index.address())));
        }
        return settings;
    }
}
