package dev.versionx.http;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.text.UntrustedText;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An HTTP GET request.
 *
 * @param subject what is being looked up, for messages: mostly a package's name
 * @param headers sent only to the address's own origin, except for Accept and Range, since they may be credentials
 * @param immutable whether a cached answer is good without asking again
 */
public record Request(URI uri, String subject, Map<String, String> headers, Route route, boolean immutable) {
    /** Credentials in the address become an Authorization header. */
    public static Request of(String address, String subject) {
        URI uri;
        try {
            uri = URI.create(UntrustedText.withoutCredentials(address));
        } catch (IllegalArgumentException e) {
            uri = URI.create("");
        }
        if (uri.getHost() == null
                || !List.of("http", "https")
                        .contains(String.valueOf(uri.getScheme()).toLowerCase(Locale.ROOT))) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    "Cannot look up " + subject + ": " + UntrustedText.quote(address) + " is not an HTTP address",
                    "Check the registry in the package manager's settings.");
        }
        Request request = new Request(uri, subject, Map.of(), Route.DEFAULT, false);
        return credentialsIn(address)
                .map(basic -> request.header("Authorization", basic))
                .orElse(request);
    }

    static Optional<String> credentialsIn(String address) {
        Matcher user = Pattern.compile("\\w+://([^/]+)@").matcher(address);
        if (!user.lookingAt()) {
            return Optional.empty();
        }
        String pair = user.group(1).replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25");
        return Optional.of(basic(URLDecoder.decode(pair.contains(":") ? pair : pair + ":", StandardCharsets.UTF_8)));
    }

    /** The Authorization value for {@code user:password}. */
    public static String basic(String pair) {
        return "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(StandardCharsets.UTF_8));
    }

    public Request header(String name, String value) {
        Map<String, String> more = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        more.putAll(headers);
        more.put(name, value);
        return new Request(uri, subject, more, route, immutable);
    }

    /** Whether it asks for a part of a file. A server may still send the whole, with no content-range. */
    boolean isForRange() {
        return headers.keySet().stream().anyMatch("Range"::equalsIgnoreCase);
    }

    /** Where a redirect or a link leads. It may not give up a secure connection. */
    URI follow(URI from, String location) {
        URI next;
        try {
            // The JDK would drop the last part of the path before a bare query.
            next = of(
                            location.startsWith("?")
                                    ? from.toString().replaceFirst("[?#].*", "") + location
                                    : from.resolve(location.replace(" ", "%20")).toString(),
                            subject)
                    .uri();
        } catch (IllegalArgumentException | VersionxException e) {
            throw Http.failure(
                    this,
                    "it points to " + UntrustedText.quote(location) + ", which is no HTTP address",
                    "Check the address.");
        }
        if (from.getScheme().equalsIgnoreCase("https") && !next.getScheme().equalsIgnoreCase("https")) {
            throw Http.failure(
                    this,
                    "it points from HTTPS to " + UntrustedText.quote(location) + ", which is not secure",
                    "Ask the server's administrator to fix that.");
        }
        return next;
    }

    /** The same question to another address. This is the one place where credentials are kept to their origin. */
    Request at(URI other) {
        Map<String, String> kept = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        kept.putAll(headers);
        kept.keySet()
                .removeIf(name -> !origin(other).equals(origin(uri))
                        && !name.equalsIgnoreCase("Accept")
                        && !name.equalsIgnoreCase("Range"));
        return new Request(other, subject, kept, route, immutable);
    }

    private static String origin(URI uri) {
        int usual = uri.getScheme().equalsIgnoreCase("https") ? 443 : 80;
        return (uri.getScheme() + "://" + uri.getHost() + ":" + (uri.getPort() < 0 ? usual : uri.getPort()))
                .toLowerCase(Locale.ROOT);
    }

    public Request via(Route route) {
        return new Request(uri, subject, headers, route, immutable);
    }

    public Request neverChanging() {
        return new Request(uri, subject, headers, route, true);
    }

    /** Leaves out the headers, which hold secrets. */
    @Override
    public String toString() {
        return "GET " + uri;
    }
}
