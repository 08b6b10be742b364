package dev.versionx.http;

import dev.versionx.error.VersionxException;
import dev.versionx.json.Json;
import dev.versionx.text.InputLimits;
import dev.versionx.text.UntrustedText;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import tools.jackson.core.JacksonException;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.exc.UnexpectedEndOfInputException;

/** A successful HTTP response, from the server or the cache. */
public final class Response {
    private static final Pattern NEXT = Pattern.compile("<([^>]*)>[^,]*?\\brel=\"?next\\b");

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

    /** One of content-type, content-range, last-modified and etag. */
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
        } catch (StreamConstraintsException e) {
            throw Json.tooLarge(e, subject(request));
        } catch (IOException | JacksonException | IllegalArgumentException e) {
            throw unreadable(e);
        }
    }

    public VersionxException cutShort() {
        return unreadable(new EOFException());
    }

    private VersionxException unreadable(Exception failure) {
        return Http.failure(
                request,
                "the answer cannot be read: " + reason(failure),
                "Try again. If it lasts, check that the address is a package registry's.");
    }

    private String reason(Exception failure) {
        if (failure instanceof UnexpectedEndOfInputException || failure instanceof EOFException) {
            return "it ends too early";
        } else if (failure instanceof JacksonException) {
            return isHtml() ? "it is a web page, such as a login page" : "it is not the JSON that was asked for";
        }
        return UntrustedText.line(String.valueOf(failure.getMessage()), 120);
    }

    boolean isHtml() {
        return header("content-type").orElse("").startsWith("text/html")
                || new String(body, 0, Math.min(body.length, 64), StandardCharsets.UTF_8)
                        .matches("(?is)\\W*<(!doctype )?html.*");
    }

    /** Without a byte-order mark, which servers on Windows put before XML and JSON. */
    public String text() {
        String text =
                parse(stream -> new String(InputLimits.ANSWER.read(stream, subject(request)), StandardCharsets.UTF_8));
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }

    /** The next page, where the Link header names one. It gets our headers only at the same origin. */
    public Optional<Request> next() {
        return header("link")
                .map(NEXT::matcher)
                .filter(Matcher::find)
                .map(link -> request.at(request.follow(uri(), link.group(1))));
    }

    static String subject(Request request) {
        return "The registry's answer for " + request.subject();
    }

    private InputStream open() throws IOException {
        InputStream stream = new ByteArrayInputStream(body);
        return header("content-encoding").orElse("").equalsIgnoreCase("gzip")
                ? InputLimits.UNPACKED_ANSWER.bound(new GZIPInputStream(stream, 1 << 16), subject(request))
                : stream;
    }

    Map<String, String> headers() {
        return headers;
    }

    byte[] body() {
        return body;
    }
}
