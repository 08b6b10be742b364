package dev.versionx.http;

import dev.versionx.host.Context;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How to reach a registry, from a package manager's settings: its proxy and certificates.
 *
 * @param proxy instead of {@code https_proxy} and {@code http_proxy}
 * @param noProxy instead of {@code no_proxy}
 * @param authorities PEM certificates to trust, besides the JDK's, the system's and those in {@code SSL_CERT_FILE}
 * @param identity a PEM certificate chain and its PKCS #8 key, for a registry that asks for one
 * @param verify false where the user has turned certificate checks off
 */
public record Route(
        @Nullable String proxy,
        @Nullable String noProxy,
        List<String> authorities,
        @Nullable String identity,
        boolean verify) {
    public static final Route DEFAULT = new Route(null, null, List.of(), null, true);

    Optional<ProxySetting> proxyFor(Context context, URI uri) {
        String host = uri.getHost().toLowerCase(Locale.ROOT);
        String exceptions = Optional.ofNullable(noProxy)
                .or(() -> variable(context, "no_proxy"))
                .orElse("");
        boolean direct = Arrays.stream(exceptions.toLowerCase(Locale.ROOT).split("[,|\\s]+", -1))
                .map(entry -> entry.replaceFirst("^\\*?\\.", "").replaceFirst(":" + uri.getPort() + "$", ""))
                .anyMatch(entry ->
                        entry.equals("*") || host.equals(entry) || (!entry.isEmpty() && host.endsWith("." + entry)));
        return Optional.ofNullable(proxy)
                .map(address -> setting(address, "the package manager's settings"))
                .or(() -> Stream.of(uri.getScheme() + "_proxy", "all_proxy")
                        .flatMap(name -> Stream.of(name.toLowerCase(Locale.ROOT), name.toUpperCase(Locale.ROOT)))
                        .flatMap(name -> context.variable(name).map(address -> setting(address, name)).stream())
                        .findFirst())
                .filter(setting -> !direct);
    }

    private static ProxySetting setting(String address, String source) {
        return new ProxySetting(address.contains("://") ? address : "http://" + address, source);
    }

    private static Optional<String> variable(Context context, String name) {
        return context.variable(name).or(() -> context.variable(name.toUpperCase(Locale.ROOT)));
    }

    /** Leaves out the proxy and the key, which hold secrets. */
    @Override
    public String toString() {
        return "Route";
    }
}
