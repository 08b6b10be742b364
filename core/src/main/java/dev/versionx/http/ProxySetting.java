package dev.versionx.http;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.text.UntrustedText;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Locale;
import java.util.Optional;

/**
 * The proxy that a request goes through.
 *
 * @param address with its credentials, if it has any
 * @param source the variable or settings that name it, for messages
 */
record ProxySetting(String address, String source) {
    /** A {@code config_invalid} error for a proxy that the JDK's client cannot use. */
    InetSocketAddress socketAddress(Request request) {
        String problem = "Cannot reach " + request.uri().getAuthority() + " for " + request.subject() + ": ";
        if (address.toLowerCase(Locale.ROOT).startsWith("socks")) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    problem + this + " is a SOCKS proxy, and Versionx can use only HTTP proxies",
                    "Name an HTTP proxy in https_proxy and http_proxy, which come before all_proxy, or add "
                            + request.uri().getHost() + " to no_proxy. The package manager's own setting comes first.");
        }
        try {
            URI proxy = Request.of(address, request.subject()).uri();
            return new InetSocketAddress(proxy.getHost(), proxy.getPort() < 0 ? 80 : proxy.getPort());
        } catch (VersionxException | IllegalArgumentException e) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    problem + this + " is not an HTTP address",
                    "A proxy is written as http://HOST:PORT.");
        }
    }

    Optional<String> authorization() {
        return Request.credentialsIn(address);
    }

    /** Leaves out the credentials. */
    @Override
    public String toString() {
        return "the proxy " + UntrustedText.line(address.replaceFirst("(?s)://.*@", "://"), 120) + " from " + source;
    }
}
