package dev.versionx.server.http;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;

/**
 * How to serve HTTP.
 *
 * @param port on loopback; 0 takes any free one
 * @param readOnly hides and refuses {@code apply}
 * @param noAuth serves every local process without a token
 */
public record HttpOptions(int port, boolean readOnly, boolean noAuth) {
    public HttpOptions {
        if (port < 0 || port > 65_535) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    "There is no port " + port,
                    "Give --port a number up to 65535, or 0 for any free port.");
        }
    }
}
