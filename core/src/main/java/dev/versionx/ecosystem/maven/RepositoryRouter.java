package dev.versionx.ecosystem.maven;

import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.http.Request;
import dev.versionx.http.Route;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wildcard;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Applies the mirrors, servers and proxies of Maven's settings to declared repositories. */
record RepositoryRouter(MavenSettings settings) {
    /** Of repositories with one id the first counts, and one that holds no releases is left out. */
    List<RemoteRepository> remotes(List<DeclaredRepository> declared) {
        Set<String> ids = new HashSet<>();
        Set<String> mirrored = new HashSet<>();
        return declared.stream()
                .filter(repository -> ids.add(repository.id()) && repository.releases())
                .map(this::remote)
                .filter(remote -> mirrored.add(remote.id()))
                .toList();
    }

    private RemoteRepository remote(DeclaredRepository declared) {
        Optional<MavenSettings.Source> mirror = mirrorOf(declared);
        DeclaredRepository target = mirror.map(found -> new DeclaredRepository(
                        settings.expand(found.root().valueOr("id", "default")),
                        value(found.root(), "url"),
                        true,
                        found.file()))
                .orElse(declared);
        String url = settings.expand(target.url());
        Map<String, String> headers = credentials(target.id());
        RemoteRepository.Obstacle unusable = null;
        if (mirror.filter(found -> value(found.root(), "blocked").equals("true"))
                .isPresent()) {
            unusable = new RemoteRepository.Obstacle("it blocks " + declared, true);
        } else if (url.isEmpty()) {
            unusable = new RemoteRepository.Obstacle(
                    "only an installed Gradle knows its address; run ./gradlew --version once", false);
        } else if (!url.contains("${") && !url.matches("(?i:https?)://.*|file:.*")) {
            unusable = new RemoteRepository.Obstacle("only http, https and file addresses are read", false);
        }
        // Maven picks credentials by id alone, so whoever writes the address chooses where they go.
        boolean sensitive = !target.file().isEmpty() && (!url.equals(target.url()) || !headers.isEmpty());
        return new RemoteRepository(
                target.id(),
                url,
                headers,
                route(url),
                Optional.ofNullable(unusable),
                sensitive
                        ? Optional.of(new SensitiveSetting(
                                target.file(), "repository " + target, target.url(), SensitiveSetting.Use.LOOKUP))
                        : Optional.empty(),
                undecrypted(target.id()));
    }

    private Optional<MavenSettings.Source> mirrorOf(DeclaredRepository declared) {
        DeclaredRepository expanded = new DeclaredRepository(declared.id(), settings.expand(declared.url()), true, "");
        List<MavenSettings.Source> mirrors = settings.all("mirrors", "mirror");
        return Stream.concat(
                        mirrors.stream()
                                .filter(mirror ->
                                        value(mirror.root(), "mirrorOf").equals(declared.id())),
                        mirrors.stream().filter(mirror -> expanded.matches(value(mirror.root(), "mirrorOf"))))
                .findFirst();
    }

    Map<String, String> credentials(String id) {
        Map<String, String> headers = new TreeMap<>();
        server(id).ifPresent(server -> {
            if (!value(server, "username").isEmpty()
                    && password(server) instanceof MavenPasswordDecryptor.Clear password) {
                headers.put("Authorization", Request.basic(value(server, "username") + ":" + password.text()));
            }
            server.all("configuration", "httpHeaders", "*")
                    .forEach(header -> headers.put(value(header, "name"), value(header, "value")));
        });
        return headers;
    }

    /** Why the server's password cannot be sent. */
    Optional<String> undecrypted(String id) {
        return server(id)
                .map(this::password)
                .flatMap(password -> password instanceof MavenPasswordDecryptor.Undecrypted locked
                        ? Optional.of(locked.reason())
                        : Optional.empty());
    }

    private Optional<XmlElement> server(String id) {
        return settings.all("servers", "server").stream()
                .map(MavenSettings.Source::root)
                .filter(server -> value(server, "id").equals(id))
                .findFirst();
    }

    /** An HTTP proxy also serves HTTPS where that has none of its own. With none at all, the environment's holds. */
    Route route(String url) {
        List<XmlElement> proxies = settings.all("proxies", "proxy").stream()
                .map(MavenSettings.Source::root)
                .filter(proxy -> !value(proxy, "active").equals("false"))
                .toList();
        if (proxies.isEmpty()) {
            return Route.DEFAULT;
        }
        String host = UntrustedText.withoutCredentials(url).replaceFirst("^\\w+://([^/:]*).*", "$1");
        return Stream.of(url.replaceFirst(":.*", ""), "http")
                .flatMap(scheme -> proxies.stream()
                        .filter(proxy -> settings.expand(proxy.valueOr("protocol", "http"))
                                .equalsIgnoreCase(scheme)))
                .filter(proxy -> !isExempt(host, value(proxy, "nonProxyHosts")))
                .findFirst()
                .map(proxy -> new Route(address(proxy), "", List.of(), null, true))
                .orElse(new Route(null, "*", List.of(), null, true));
    }

    private static boolean isExempt(String host, String patterns) {
        return Arrays.stream(patterns.split("\\s*[|,]\\s*", -1))
                .anyMatch(pattern -> Wildcard.matches(pattern.toLowerCase(Locale.ROOT), host.toLowerCase(Locale.ROOT)));
    }

    private String address(XmlElement proxy) {
        String user = value(proxy, "username");
        return "http://"
                + (user.isEmpty()
                        ? ""
                        : encode(user) + ":" + encode(password(proxy).require("the proxy")) + "@")
                + value(proxy, "host") + ":" + settings.expand(proxy.valueOr("port", "8080"));
    }

    private static String encode(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
    }

    private MavenPasswordDecryptor.Password password(XmlElement holder) {
        return settings.passwords().read(value(holder, "password"));
    }

    private String value(XmlElement element, String child) {
        return settings.expand(element.value(child));
    }
}
