package dev.versionx.http;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.text.Untrusted;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import tools.jackson.core.JacksonException;

/** A successful answer, from the registry or the cache. */
public final class Response {
    static final int LARGEST = 256 << 20;

    private final Request request;
    private final Map<String, String> headers;
    private final byte[] body;

    /** Reads a body. */
    public interface Parser<T> {
        T parse(InputStream body) throws IOException;
    }

    Response(Request request, Map<String, String> headers, byte[] body) {
        this.request = request;
        this.headers = headers;
        this.body = body;
    }

    /** One of content-type, last-modified and etag. */
    public Optional<String> header(String name) {
        return Optional.ofNullable(headers.get(name));
    }

    /** Where the answer came from after redirects, which is what links in it are relative to. */
    public URI uri() {
        return header("location").map(URI::create).orElse(request.uri());
    }

    /** A body that the parser cannot read is a {@code network} error that names the subject. */
    public <T> T parse(Parser<T> parser) {
        try (InputStream stream = open()) {
            return parser.parse(stream);
        } catch (IOException | JacksonException | IllegalArgumentException e) {
            throw Http.failure(
                    request,
                    "the answer cannot be read: " + Untrusted.line(String.valueOf(e.getMessage()), 120),
                    "Check that the address is a package registry's.");
        }
    }

    public String text() {
        return parse(stream -> {
            byte[] bytes = stream.readNBytes(LARGEST);
            if (stream.read() >= 0) {
                throw tooLarge(request);
            }
            return new String(bytes, StandardCharsets.UTF_8);
        });
    }

    static VersionxException tooLarge(Request request) {
        return new VersionxException(
                ErrorCode.TOO_LARGE,
                "The registry's answer for " + request.subject() + " is larger than " + (LARGEST >> 20) + " MiB");
    }

    private InputStream open() throws IOException {
        InputStream stream = new ByteArrayInputStream(body);
        return header("content-encoding").orElse("").equalsIgnoreCase("gzip")
                ? new GZIPInputStream(stream, 1 << 16)
                : stream;
    }

    Map<String, String> headers() {
        return headers;
    }

    byte[] body() {
        return body;
    }
}
