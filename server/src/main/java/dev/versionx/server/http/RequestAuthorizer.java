package dev.versionx.server.http;

import jakarta.servlet.http.HttpServletRequest;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;

/** Decides who may talk to the HTTP server, before any of a request's body is read. */
final class RequestAuthorizer {
    /** Any port, since a tunnel may stand between. A page that rebinds its own name to loopback still sends that name. */
    private static final String LOOPBACK = "(localhost|127\\.0\\.0\\.1|\\[::1])(:\\d{1,5})?";

    private static final Pattern HOST = Pattern.compile(LOOPBACK, Pattern.CASE_INSENSITIVE);
    private static final Pattern ORIGIN = Pattern.compile("https?://" + LOOPBACK, Pattern.CASE_INSENSITIVE);

    private final Optional<BearerToken> token;

    RequestAuthorizer(Optional<BearerToken> token) {
        this.token = token;
    }

    /** Throws {@link HttpRejection} unless the request may go on. */
    void check(HttpServletRequest request) {
        List<String> hosts = Collections.list(request.getHeaders("Host"));
        if (hosts.size() != 1 || !HOST.matcher(hosts.get(0)).matches()) {
            throw new HttpRejection(403, "The Host header must be localhost, 127.0.0.1 or [::1]");
        }
        if (!Collections.list(request.getHeaders("Origin")).stream().allMatch(ORIGIN.asMatchPredicate())) {
            throw new HttpRejection(
                    403, "Requests from other sites' pages are refused: the Origin header must name loopback");
        }
        String authorization = Objects.requireNonNullElse(request.getHeader("Authorization"), "");
        if (token.isPresent() && !token.get().accepts(authorization)) {
            throw new HttpRejection(
                            401,
                            "Send the header `Authorization: Bearer TOKEN`; the server's log says where the token is")
                    .with("WWW-Authenticate", "Bearer realm=\"versionx\"");
        }
    }
}
