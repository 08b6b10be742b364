package dev.versionx.runtime;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.Memo;
import dev.versionx.http.Http;
import dev.versionx.http.Request;
import dev.versionx.http.Response;
import dev.versionx.json.Json;
import dev.versionx.text.UntrustedText;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Network access to one tool's vendor, or to its configured mirror, for one request. Each URL is fetched only once. */
public final class Source {
    private final Context context;
    private final RuntimeInstaller installer;
    private final @Nullable String mirror;
    private final Http http = new Http();
    private final Memo<String, Optional<Response>> answers = new Memo<>();
    private @Nullable List<Offer> offers;

    public Source(Context context, RuntimeInstaller installer, @Nullable String mirror) {
        this.context = context;
        this.installer = installer;
        this.mirror = mirror == null ? null : mirror.strip().replaceFirst("/+$", "");
    }

    public Context context() {
        return context;
    }

    public Http http() {
        return http;
    }

    public String tool() {
        return installer.id();
    }

    /** It may hold credentials. */
    public Optional<String> mirror() {
        return Optional.ofNullable(mirror);
    }

    /** The installer's versions, oldest first. They are remembered, so that tags resolve later with no network. */
    public synchronized List<Offer> offers() {
        if (offers == null) {
            offers = installer.available(this).stream()
                    .filter(offer -> ToolNames.isSafe(offer.version()))
                    .toList();
            new InstallStore(context).remember(tool(), offers);
        }
        return offers;
    }

    /** Whether an address is below one of the vendor's, and stays there. */
    public boolean isVendors(String url) {
        return base(url).isPresent()
                && !Pattern.compile("(?i)\\.\\.|%2e|%2f\\.|%5c|\\\\")
                        .matcher(url)
                        .find();
    }

    /** Where to ask for a vendor's address. */
    public String address(String url) {
        return mirror().flatMap(own -> base(url).map(base -> own + url.substring(base.length())))
                .orElse(url);
    }

    private Optional<String> base(String url) {
        return installer.bases().stream()
                .filter(base -> url.startsWith(base + "/"))
                .findFirst();
    }

    /** A small file, or nothing if it is not there. */
    public Optional<Response> get(String url) {
        return get(Request.of(address(url), tool()));
    }

    public Optional<Response> get(Request request) {
        return answers.get(request.uri().toString(), () -> {
            try {
                return http.get(context, request);
            } catch (VersionxException e) {
                throw e.code() != ErrorCode.NETWORK
                                || context.offline()
                                || String.valueOf(e.hint()).contains("SSL_CERT_FILE")
                        ? e
                        : new VersionxException(e.code(), e.getMessage(), hint(), e);
            }
        });
    }

    /** A list that the vendor keeps apart from its downloads. A mirror may have it as {@code name}. */
    public Response index(String url, String name) {
        return mirror().flatMap(own -> get(Request.of(own + "/" + name, tool())))
                .orElseGet(() -> require(url));
    }

    public Response require(String url) {
        return get(url).orElseThrow(() -> unreadable(url, "it answered 404"));
    }

    public JsonNode json(Response response) {
        try {
            return Json.parse(response.text());
        } catch (Json.Mismatch e) {
            throw unreadable(
                    response.uri().toString(),
                    response.text().stripLeading().startsWith("<")
                            ? "the answer is an HTML page"
                            : String.valueOf(e.getMessage()));
        }
    }

    /** A {@code network} error. */
    public VersionxException unreadable(String url, String reason) {
        return new VersionxException(
                ErrorCode.NETWORK,
                "Cannot look up " + tool() + " at " + UntrustedText.line(address(url), 300) + ": " + reason,
                hint());
    }

    private String hint() {
        String variable = "VERSIONX_" + ToolNames.inVariable(tool()) + "_MIRROR";
        return mirror == null
                ? "Try again, or name a mirror in " + variable + "."
                : "Check the mirror in " + variable + " or [mirrors]. It must have the vendor's own layout.";
    }
}
