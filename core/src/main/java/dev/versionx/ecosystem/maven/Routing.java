package dev.versionx.ecosystem.maven;

import dev.versionx.ecosystem.Sensitive;
import dev.versionx.http.Request;
import dev.versionx.http.Route;
import dev.versionx.text.Untrusted;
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
record Routing(Settings settings) {
    /** Of repositories with one id the first counts, and one that holds no releases is left out. */
    List<Remote> remotes(List<Repository> declared) {
        Set<String> ids = new HashSet<>();
        Set<String> mirrored = new HashSet<>();
        return declared.stream()
                .filter(repository -> ids.add(repository.id()) && repository.releases())
                .map(this::remote)
                .filter(remote -> mirrored.add(remote.id()))
                .toList();
    }

    private Remote remote(Repository declared) {
        Optional<Settings.Source> mirror = mirrorOf(declared);
        Repository target = mirror.map(found -> new Repository(
                        settings.expand(found.root().valueOr("id", "default")),
                        value(found.root(), "url"),
                        true,
                        found.file()))
                .orElse(declared);
        String url = settings.expand(target.url());
        Map<String, String> headers = credentials(target.id());
        Remote.Obstacle unusable = null;
        if (mirror.filter(found -> value(found.root(), "blocked").equals("true"))
                .isPresent()) {
            unusable = new Remote.Obstacle("it blocks " + declared, true);
        } else if (url.isEmpty()) {
            unusable = new Remote.Obstacle(
                    "only an installed Gradle knows its address; run ./gradlew --version once", false);
        } else if (!url.contains("${") && !url.matches("(?i:https?)://.*|file:.*")) {
            unusable = new Remote.Obstacle("only http, https and file addresses are read", false);
        }
        // Maven picks credentials by id alone, so whoever writes the address chooses where they go.
        boolean sensitive = !target.file().isEmpty() && (!url.equals(target.url()) || !headers.isEmpty());
        return new Remote(
                target.id(),
                url,
                headers,
                route(url),
                Optional.ofNullable(unusable),
                sensitive
                        ? Optional.of(new Sensitive(
                                target.file(), "repository " + target, target.url(), Sensitive.Use.LOOKUP))
                        : Optional.empty(),
                undecrypted(target.id()));
    }

    private Optional<Settings.Source> mirrorOf(Repository declared) {
        Repository expanded = new Repository(declared.id(), settings.expand(declared.url()), true, "");
        List<Settings.Source> mirrors = settings.all("mirrors", "mirror");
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
            if (!value(server, "username").isEmpty() && password(server) instanceof Passwords.Clear password) {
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
                .flatMap(password -> password instanceof Passwords.Undecrypted locked
                        ? Optional.of(locked.reason())
                        : Optional.empty());
    }

    private Optional<Xml> server(String id) {
        return settings.all("servers", "server").stream()
                .map(Settings.Source::root)
                .filter(server -> value(server, "id").equals(id))
                .findFirst();
    }

    /** An HTTP proxy also serves HTTPS where that has none of its own. With none at all, the environment's holds. */
    Route route(String url) {
        List<Xml> proxies = settings.all("proxies", "proxy").stream()
                .map(Settings.Source::root)
                .filter(proxy -> !value(proxy, "active").equals("false"))
                .toList();
        if (proxies.isEmpty()) {
            return Route.DEFAULT;
        }
        String host = Untrusted.withoutCredentials(url).replaceFirst("^\\w+://([^/:]*).*", "$1");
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

    private String address(Xml proxy) {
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

    private Passwords.Password password(Xml holder) {
        return settings.passwords().read(value(holder, "password"));
    }

    private String value(Xml element, String child) {
        return settings.expand(element.value(child));
    }
}
