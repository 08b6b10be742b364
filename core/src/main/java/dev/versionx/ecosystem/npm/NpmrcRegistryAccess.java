package dev.versionx.ecosystem.npm;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.host.Memo;
import dev.versionx.http.Request;
import dev.versionx.http.Route;
import dev.versionx.text.UntrustedText;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** Registries and credentials by npm's rules, which pnpm, Yarn 1 and Bun follow too. */
final class NpmrcRegistryAccess implements RegistryAccess {
    private final Context context;
    private final List<Npmrc> layers;
    private final Supplier<String> defaultRegistry;
    private final Function<NpmrcRegistryAccess, Optional<Instant>> cutOff;
    private final Memo<String, String> asked = new Memo<>();
    private final Memo<String, Route> routes = new Memo<>();

    /** The first of the {@code layers} that has a setting wins. The user's and the system's .npmrc come after them. */
    NpmrcRegistryAccess(
            Context context,
            List<Npmrc> layers,
            Supplier<String> defaultRegistry,
            Function<NpmrcRegistryAccess, Optional<Instant>> cutOff) {
        this.context = context;
        this.layers = new ArrayList<>(
                layers.stream().map(layer -> layer.expanded(context)).toList());
        this.defaultRegistry = defaultRegistry;
        this.cutOff = cutOff;
        Optional<Npmrc> builtin = builtin();
        get("npmrc-auth-file")
                .or(() -> get("userconfig"))
                .map(context.directories()::resolve)
                .or(() -> context.directories().home().map(home -> home.resolve(Npmrc.NAME)))
                .ifPresent(file -> this.layers.add(Npmrc.load(file).expanded(context)));
        globalFile(builtin).ifPresent(file -> this.layers.add(Npmrc.load(file).expanded(context)));
        builtin.ifPresent(this.layers::add);
    }

    /** The settings that a distribution of npm ships. It is empty where npm is behind a shim. */
    private Optional<Npmrc> builtin() {
        return PackageManagerCommand.realPath(context, "npm")
                .filter(npm -> npm.endsWith("bin/npm-cli.js"))
                .map(npm ->
                        Npmrc.load(npm.resolveSibling("../npmrc").normalize()).expanded(context));
    }

    private Optional<Path> globalFile(Optional<Npmrc> builtin) {
        Function<String, Optional<String>> setting = key -> get(key).or(() -> builtin.flatMap(layer -> layer.get(key)));
        return setting.apply("globalconfig")
                .or(() -> setting.apply("prefix")
                        .or(() -> context.variable("PREFIX"))
                        .map(prefix -> prefix + "/etc/npmrc"))
                .or(() -> PackageManagerCommand.realPath(context, "node")
                        .filter(node -> builtin.isPresent() && node.endsWith("bin/node"))
                        .map(node -> node.resolveSibling("../etc/npmrc").toString()))
                .or(() -> PackageManagerCommand.ask(context, "npm", "globalconfig"))
                .map(context.directories()::resolve);
    }

    /** Adds layers that count only where no .npmrc has the setting. */
    NpmrcRegistryAccess followedBy(List<Npmrc> last) {
        layers.addAll(last);
        return this;
    }

    /** The layer that decides between settings that stand in for each other. */
    Optional<Npmrc> layerWith(String... keys) {
        return layers.stream()
                .filter(layer -> Arrays.stream(keys).anyMatch(layer.values()::containsKey))
                .findFirst();
    }

    Optional<String> get(String key) {
        return layerWith(key)
                .flatMap(layer -> layer.get(key))
                .filter(value -> !value.isEmpty() && !value.equals("null"));
    }

    boolean isOn(String key) {
        return get(key).filter("true"::equals).isPresent();
    }

    List<String> all(String key) {
        return layerWith(key).map(layer -> layer.values().get(key)).orElse(List.of());
    }

    @Override
    public String registry(String packageName) {
        return RegistryAccess.withSlash(RegistryAccess.scope(packageName)
                .flatMap(scope -> get(scope + ":registry"))
                .or(() -> get("registry"))
                .orElseGet(() -> asked.get("registry", defaultRegistry)));
    }

    /** Credentials belong to an address without its scheme, and the longest one that leads to the package wins. pnpm lets a scope follow the address. */
    @Override
    public Request authorize(Request request, String packageName) {
        URI uri = request.uri();
        boolean usualPort = uri.getPort() == ("https".equals(uri.getScheme()) ? 443 : 80);
        String place =
                "//" + (usualPort ? uri.getHost() : uri.getAuthority()).toLowerCase(Locale.ROOT) + uri.getRawPath();
        String scoped =
                RegistryAccess.scope(packageName).map(scope -> scope + ":").orElse("");
        while (place.length() > 2
                && authorization(place + ":" + scoped).isEmpty()
                && authorization(place + ":").isEmpty()
                && identity(place + ":").isEmpty()) {
            place = place.replaceFirst("([^/]+|/)$", "");
        }
        String prefix = place + ":";
        Request routed = request.via(routes.get(prefix, () -> route(prefix)));
        return authorization(prefix + scoped)
                .or(() -> authorization(prefix))
                .or(() -> unscopedAuthorization(packageName)
                        .filter(unused -> RegistryAccess.goesTo(request, registry(packageName))))
                .map(value -> routed.header("Authorization", value))
                .orElse(routed);
    }

    /** Credentials with no address go only to a registry that the same layer names. */
    private Optional<String> unscopedAuthorization(String packageName) {
        return layerWith("_authToken", "_auth", "_password")
                .flatMap(layer -> layer.get("registry"))
                .filter(address -> RegistryAccess.withSlash(address).equals(registry(packageName)))
                .flatMap(address -> authorization(""));
    }

    private Optional<String> authorization(String prefix) {
        return get(prefix + "_authToken")
                .map(token -> "Bearer " + token)
                .or(() -> get(prefix + "tokenHelper").map(this::fromHelper))
                .or(() -> get(prefix + "_auth").map(pair -> "Basic " + pair))
                .or(() -> get(prefix + "username")
                        .flatMap(user -> get(prefix + "_password")
                                .map(password -> Request.basic(user + ":" + decode(prefix + "_password", password)))));
    }

    /** pnpm's way to a short-lived token. The program prints it, with or without its scheme. */
    private String fromHelper(String helper) {
        return asked.get(helper, () -> {
            List<String> words = List.of(helper.split("\\s+", -1));
            Command.Result result = Command.require(context, words.get(0), "Fix tokenHelper in .npmrc.")
                    .verbatim(words.subList(1, words.size()))
                    .run();
            String token = result.stdout().strip();
            if (!result.succeeded() || token.isEmpty()) {
                throw result.failure(
                        "The tokenHelper " + UntrustedText.quote(words.get(0)) + " gave no token",
                        "Run it by hand to see why.");
            }
            return token.contains(" ") ? token : "Bearer " + token;
        });
    }

    private static String decode(String key, String password) {
        try {
            return new String(Base64.getMimeDecoder().decode(password), StandardCharsets.UTF_8);
        } catch (IllegalArgumentException e) {
            throw new VersionxException(ErrorCode.CONFIG_INVALID, key + " is not in Base64", "Fix it in .npmrc.", e);
        }
    }

    private Optional<String> identity(String prefix) {
        return pem(prefix + "certfile").flatMap(chain -> pem(prefix + "keyfile").map(key -> chain + "\n" + key));
    }

    private Optional<String> pem(String key) {
        return get(key).flatMap(path -> RegistryAccess.pem(context, path));
    }

    private Route route(String prefix) {
        List<String> authorities = new ArrayList<>(all("ca"));
        pem("cafile").ifPresent(authorities::add);
        pem(prefix + "cafile").ifPresent(authorities::add);
        authorities.addAll(all(prefix + "ca"));
        RegistryAccess.extraAuthorities(context).ifPresent(authorities::add);
        return new Route(
                get("https-proxy")
                        .or(() -> get("proxy"))
                        .or(() -> get("http-proxy"))
                        .filter(proxy -> !proxy.equals("false"))
                        .orElse(null),
                get("noproxy")
                        .map(unused -> String.join(",", all("noproxy")))
                        .or(() -> get("no-proxy"))
                        .orElse(null),
                authorities,
                identity(prefix)
                        .or(() -> get("cert").flatMap(chain -> get("key").map(key -> chain + "\n" + key)))
                        .orElse(null),
                !get("strict-ssl").orElse("").equals("false"));
    }

    @Override
    public Optional<Instant> cutOff() {
        return cutOff.apply(this);
    }
}
