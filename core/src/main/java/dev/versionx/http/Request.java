package dev.versionx.http;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.text.Untrusted;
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
 * A GET.
 *
 * @param subject what is being looked up, for messages: mostly a package's name
 * @param headers sent only to the address's own origin, except for Accept, since they may be credentials
 * @param immutable whether a cached answer is good without asking again
 */
public record Request(URI uri, String subject, Map<String, String> headers, Route route, boolean immutable) {
    /** Credentials in the address become an Authorization header. */
    public static Request of(String address, String subject) {
        URI uri;
        try {
            uri = URI.create(Untrusted.withoutCredentials(address));
        } catch (IllegalArgumentException e) {
            uri = URI.create("");
        }
        if (uri.getHost() == null
                || !List.of("http", "https")
                        .contains(String.valueOf(uri.getScheme()).toLowerCase(Locale.ROOT))) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    "Cannot look up " + subject + ": " + Untrusted.quote(address) + " is not an HTTP address",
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
