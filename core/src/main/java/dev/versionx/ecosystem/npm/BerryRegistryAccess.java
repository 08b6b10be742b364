package dev.versionx.ecosystem.npm;

import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.host.Memo;
import dev.versionx.http.Request;
import dev.versionx.http.Route;
import dev.versionx.json.JsonDocument;
import dev.versionx.json.YamlReader;
import dev.versionx.text.Wildcard;
import dev.versionx.version.SemVer;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Registries and credentials by Yarn Berry's rules: YARN_ variables, then each .yarnrc.yml from the project's up, then the user's. */
final class BerryRegistryAccess implements RegistryAccess {
    private static final String SERVER = "npmRegistryServer";
    private static final String PUBLISHING = "npmPublishRegistry";
    private static final List<String> CREDENTIALS = List.of("npmAuthToken", "npmAuthIdent");
    private static final Pattern AGE = Pattern.compile("(.*?)(ms|[smhdw])?");
    private static final Map<String, Duration> UNITS = Map.of(
            "ms",
            Duration.ofMillis(1),
            "s",
            Duration.ofSeconds(1),
            "m",
            Duration.ofMinutes(1),
            "h",
            Duration.ofHours(1),
            "d",
            Duration.ofDays(1),
            "w",
            Duration.ofDays(7));

    private final Context context;
    private final List<JsonDocument> layers;
    private final Supplier<Optional<SemVer>> version;
    private final Memo<String, String> asked = new Memo<>();
    private final Memo<String, Route> routes = new Memo<>();

    /** The context's directory is the one that the layers' names are relative to. */
    BerryRegistryAccess(Context context, List<JsonDocument> layers, Supplier<Optional<SemVer>> version) {
        this.context = context;
        this.layers = Stream.concat(
                        layers.stream(), Npmrc.inHome(context, YarnBerry.SETTINGS).map(YamlReader::parse).stream())
                .toList();
        this.version = version;
    }

    private Optional<JsonDocument> find(List<String> path) {
        return layers.stream()
                .map(layer -> layer.at(path.toArray(String[]::new)))
                .filter(JsonDocument::exists)
                .findFirst();
    }

    private Optional<String> get(List<String> section, String key) {
        return variable(section, key)
                .or(() ->
                        find(below(section, key)).flatMap(JsonDocument::text).map(text -> Npmrc.expand(context, text)))
                .filter(value -> !value.isEmpty());
    }

    private Optional<String> variable(List<String> section, String key) {
        return context.variable("YARN_" + key.replaceAll("[A-Z]", "_$0").toUpperCase(Locale.ROOT))
                .filter(value -> section.isEmpty());
    }

    private static List<String> below(List<String> section, String key) {
        return Stream.concat(section.stream(), Stream.of(key)).toList();
    }

    /** The sections under a setting, such as each scope's. */
    private Stream<List<String>> sections(String setting) {
        return layers.stream()
                .flatMap(layer -> layer.at(setting).children().keySet().stream())
                .map(key -> List.of(setting, key));
    }

    private Optional<List<String>> scope(String packageName) {
        return RegistryAccess.scope(packageName)
                .map(scope -> List.of("npmScopes", scope.substring(1)))
                .filter(section -> find(section).isPresent());
    }

    private boolean hasCredentials(List<String> section) {
        return CREDENTIALS.stream().anyMatch(key -> get(section, key).isPresent());
    }

    /** Whether there are credentials with no address, which Yarn sends to whichever registry a repository names. */
    boolean hasLooseToken() {
        return hasCredentials(List.of()) || sections("npmScopes").anyMatch(this::hasCredentials);
    }

    boolean hasToken() {
        return hasLooseToken() || sections("npmRegistries").anyMatch(this::hasCredentials);
    }

    /** A scope that has settings but no server uses Yarn's default, not the configured one. */
    @Override
    public String registry(String packageName) {
        return RegistryAccess.withSlash(get(scope(packageName).orElse(List.of()), SERVER)
                .orElseGet(() -> asked.get(SERVER, this::builtInRegistry)));
    }

    /** A scope's server is for fetching only. */
    @Override
    public String publishRegistry(String packageName) {
        return RegistryAccess.withSlash(publishing(packageName).orElseGet(() -> registry("unscoped")));
    }

    private Optional<String> publishing(String packageName) {
        return scope(packageName)
                .flatMap(section -> get(section, PUBLISHING))
                .or(() -> get(List.of(), PUBLISHING))
                .or(() -> get(List.of(), SERVER));
    }

    /** The Yarn on PATH may be Yarn 1, or none. Then npm's default stands in, without the settings that Berry ignores. */
    private String builtInRegistry() {
        Map<String, String> bare = new HashMap<>(context.env());
        bare.keySet().removeIf(name -> name.matches("(?i)(npm_config|yarn)_.*"));
        bare.putAll(Map.of("npm_config_userconfig", "/dev/null", "YARN_RC_FILENAME", ".none"));
        return PackageManagerCommand.ask(context.withEnv(bare), "yarn", SERVER)
                .orElseGet(() -> PackageManagerCommand.defaultRegistry(context.withEnv(bare), "npm"));
    }

    @Override
    public Request authorize(Request request, String packageName) {
        boolean configured = RegistryAccess.goesTo(request, registry(packageName))
                || publishing(packageName)
                        .filter(address -> RegistryAccess.goesTo(request, address))
                        .isPresent();
        String registry =
                RegistryAccess.withoutScheme(request.uri().resolve(".").toString());
        List<String> section = scope(packageName)
                .filter(scope -> configured && hasCredentials(scope))
                .or(() -> sections("npmRegistries")
                        .filter(named -> RegistryAccess.withoutScheme(Npmrc.expand(context, named.get(1)))
                                .equals(registry))
                        .findFirst())
                .orElse(List.of());
        Request routed = request.via(routes.get(registry, () -> route(request.uri())));
        boolean sent = packageName.startsWith("@")
                || get(section, "npmAlwaysAuth")
                        .filter(value -> value.matches("true|1"))
                        .isPresent();
        return get(section, "npmAuthToken")
                .map(token -> "Bearer " + token)
                .or(() -> get(section, "npmAuthIdent")
                        .map(ident -> ident.contains(":") ? Request.basic(ident) : "Basic " + ident))
                .filter(value -> sent && (configured || !section.isEmpty()))
                .map(value -> routed.header("Authorization", value))
                .orElse(routed);
    }

    private Route route(URI uri) {
        List<List<String>> sections = Stream.concat(
                        sections("networkSettings")
                                .filter(hosts -> Wildcard.matches(hosts.get(1), uri.getHost()))
                                .sorted(Comparator.comparing(
                                        hosts -> -hosts.get(1).length())),
                        Stream.of(List.<String>of()))
                .toList();
        Function<String, Optional<String>> pem = key -> sections.stream()
                .flatMap(section -> file(section, key).stream())
                .findFirst();
        return new Route(
                sections.stream()
                        .flatMap(section -> get(section, uri.getScheme() + "Proxy").stream())
                        .findFirst()
                        .orElse(null),
                null,
                Stream.of(
                                pem.apply("httpsCaFilePath").or(() -> pem.apply("caFilePath")),
                                RegistryAccess.extraAuthorities(context))
                        .flatMap(Optional::stream)
                        .toList(),
                pem.apply("httpsCertFilePath")
                        .flatMap(chain -> pem.apply("httpsKeyFilePath").map(key -> chain + "\n" + key))
                        .orElse(null),
                !get(List.of(), "enableStrictSsl").orElse("").matches("false|0"));
    }

    /** A path is relative to the file that gives it. */
    private Optional<String> file(List<String> section, String key) {
        String base = find(below(section, key))
                .map(setting -> FileSnapshot.parent(setting.file().name()))
                .orElse(".");
        return get(section, key).flatMap(path -> RegistryAccess.pem(context, FileSnapshot.join(base, path)));
    }

    /** From 4.15 on it is a day unless it is set. */
    @Override
    public Optional<Instant> cutOff() {
        return get(List.of(), "npmMinimalAgeGate")
                .or(() -> version.get().filter(yarn -> yarn.isAtLeast(4, 15)).map(yarn -> "1d"))
                .map(AGE::matcher)
                .filter(Matcher::matches)
                .flatMap(age -> RegistryAccess.ago(
                        context,
                        "npmMinimalAgeGate",
                        age.group(1),
                        Objects.requireNonNull(UNITS.get(Objects.requireNonNullElse(age.group(2), "m")))));
    }
}
