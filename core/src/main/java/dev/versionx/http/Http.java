package dev.versionx.http;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.text.Durations;
import dev.versionx.text.UntrustedText;
import java.io.IOException;
import java.net.ConnectException;
import java.net.ProxySelector;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLHandshakeException;
import org.jspecify.annotations.Nullable;

/**
 * The HTTP client for registries and vendors, for one user request. A cached response is used only after revalidation,
 * or when offline, so a registry that is down is never mistaken for one with no new releases.
 */
public final class Http {
    static final int ATTEMPTS = 4;
    static final int REDIRECTS = 8;
    private static final String TRY_AGAIN = "Try again, or use --offline to work from the cache.";

    private final Map<Connection, HttpClient> clients = new ConcurrentHashMap<>();

    private final Set<String> hosts = ConcurrentHashMap.newKeySet();

    private final Map<String, HostThrottle> throttles = new ConcurrentHashMap<>();
    private final Map<String, CircuitBreaker> breakers = new ConcurrentHashMap<>();

    private record Connection(Route route, boolean secure, Optional<ProxySetting> proxy) {
        static Connection to(Context context, Request request, URI uri) {
            return new Connection(
                    request.route(),
                    uri.getScheme().equalsIgnoreCase("https"),
                    request.route().proxyFor(context, uri));
        }
    }

    /** The registry answered that it has no such thing. */
    public static final class Absent extends VersionxException {
        private static final long serialVersionUID = 1L;

        public Absent(String message, @Nullable String hint) {
            super(ErrorCode.NETWORK, message, hint);
        }
    }

    /** Each host that this client has been asked about, with its port if the address gave one. The view is live. */
    public Set<String> hosts() {
        return Collections.unmodifiableSet(hosts);
    }

    /** The answer, or nothing for 404 and 410. Any other failure is a {@code network} error that names the subject. */
    public Optional<Response> get(Context context, Request request) {
        // Answers wait in the cache, not in memory.
        Map<String, AtomicBoolean> answered = context.answered();
        if (answered == null) {
            return get(context, request, false);
        }
        AtomicBoolean done = answered.computeIfAbsent(
                request.uri() + " " + new TreeMap<>(request.headers()), unused -> new AtomicBoolean());
        synchronized (done) {
            Optional<Response> response = get(context, request, done.get());
            done.set(response.filter(Response::isHtml).isEmpty()
                    || new HttpCache(context)
                            .find(request)
                            .filter(Response::isHtml)
                            .isPresent());
            return response;
        }
    }

    private Optional<Response> get(Context context, Request request, boolean confirmed) {
        hosts.add(request.uri().getHost()
                + (request.uri().getPort() < 0 ? "" : ":" + request.uri().getPort()));
        HttpCache cache = new HttpCache(context);
        Optional<Response> cached = cache.find(request);
        if (cached.isEmpty() && context.offline()) {
            throw failure(request, "it is not in the cache", "Run once without --offline.");
        } else if (cached.isPresent() && (context.offline() || confirmed || request.immutable())) {
            Optional<Response> found =
                    cached.filter(response -> response.header("absent").isEmpty());
            if (found.isPresent() || confirmed || context.offline()) {
                return found;
            }
        }
        HttpAttempt.Answer answer = persist(context, request, cached);
        if (answer.status() == 304 && cached.isPresent()) {
            return cached;
        } else if (answer.status() == 404 || answer.status() == 410) {
            cache.keep(context, request, new Response(request, Map.of("absent", "true"), new byte[0]));
            return Optional.empty();
        } else if (answer.status() != 200 && !(answer.status() == 206 && request.isForRange())) {
            throw refusal(context, request, answer);
        }
        Response response = new Response(request, answer.headers(), answer.body());
        // A network's login page must not take the place of an answer that --offline still needs.
        if (!response.isHtml()
                || cached.filter(old -> !old.isHtml() && old.header("absent").isEmpty())
                        .isEmpty()) {
            cache.keep(context, request, response);
        }
        return Optional.of(response);
    }

    /** As {@link #get}, for what must be there. */
    public Response require(Context context, Request request) {
        return get(context, request).orElseThrow(() -> notFound(request));
    }

    public static VersionxException notFound(Request request) {
        VersionxException failure = failure(
                request,
                "the registry does not have it (404)",
                "Check its name, and the registry and credentials in the package manager's settings. To leave it out, add it to ignore under [update] in versionx.toml.");
        return new Absent(failure.getMessage(), failure.hint());
    }

    static VersionxException failure(Request request, String reason, String hint) {
        return new VersionxException(
                ErrorCode.NETWORK,
                "Cannot look up " + request.subject() + " at " + request.uri().getAuthority() + ": " + reason,
                hint);
    }

    /** Starts a GET of {@code uri}, which is the request's own or one that it was redirected to, from a byte on. */
    <T> CompletableFuture<HttpResponse<T>> start(
            Context context, Request request, URI uri, long from, HttpResponse.BodyHandler<T> body) {
        Connection connection = Connection.to(context, request, uri);
        HttpRequest.Builder message = HttpRequest.newBuilder(
                message(request, uri, connection, Optional.empty()),
                (name, value) -> !name.equalsIgnoreCase("Accept-Encoding"));
        if (from > 0) {
            message.header("Range", "bytes=" + from + "-");
        }
        return clients.computeIfAbsent(connection, unused -> connect(context, request, connection))
                .sendAsync(message.build(), body);
    }

    /** Makes the attempt when the host of {@code uri} allows it, and again while the host says that it was too soon. */
    HttpAttempt.Answer throttled(Context context, URI uri, HostThrottle.Attempt attempt) throws IOException {
        return throttles.computeIfAbsent(uri.getAuthority(), HostThrottle::new).send(context, attempt);
    }

    private HttpAttempt.Answer persist(Context context, Request request, Optional<Response> cached) {
        CircuitBreaker breaker = breakers.computeIfAbsent(request.uri().getAuthority(), unused -> new CircuitBreaker());
        CircuitBreaker.Start start = breaker.start();
        boolean timedOut = false;
        for (int attempt = 1; ; attempt++) {
            Optional<String> outage = breaker.outage();
            if (outage.isPresent()) {
                throw failure(request, outage.get(), TRY_AGAIN);
            }
            Duration pause = Duration.ofMillis(100L << attempt);
            try {
                HttpAttempt.Answer answer = follow(context, request, cached);
                breaker.answered();
                pause = answer.pause(context.clock().instant()).orElse(pause);
                if (attempt == ATTEMPTS
                        || !answer.isWorthAnotherTry()
                        || pause.compareTo(HostThrottle.LONGEST_WAIT) > 0) {
                    return answer;
                }
            } catch (SSLHandshakeException e) {
                throw failure(
                        request,
                        "no secure connection: " + UntrustedText.line(String.valueOf(e.getMessage()), 160),
                        "If a proxy signs its traffic, name its certificate in SSL_CERT_FILE.");
            } catch (IOException e) {
                if (attempt == ATTEMPTS
                        || e instanceof TransferDeadline.TooSlow
                        || (timedOut && e instanceof HttpTimeoutException)) {
                    String reason = reason(e) + throughProxy(context, request);
                    breaker.failed(start, reason);
                    throw failure(request, reason, TRY_AGAIN);
                }
                timedOut |= e instanceof HttpTimeoutException;
            }
            context.cancellation().sleep(pause);
        }
    }

    /** To follow the reason for a failure that may be the proxy's and not the server's. */
    static String throughProxy(Context context, Request request) {
        return request.route()
                .proxyFor(context, request.uri())
                .map(proxy -> " (through " + proxy + ")")
                .orElse("");
    }

    static String reason(IOException failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof UnresolvedAddressException) {
                return "the host is not known";
            }
        }
        return failure instanceof ConnectException
                ? "the connection was refused"
                : UntrustedText.line(String.valueOf(failure.getMessage()), 160);
    }

    private static HttpStatusException refusal(Context context, Request request, HttpAttempt.Answer answer) {
        boolean denied = (answer.status() == 401 || answer.status() == 403) && !answer.isRateLimited();
        boolean proxyDenied = answer.status() == 407;
        String pause = answer.pause(context.clock().instant())
                .filter(time -> time.toSeconds() > 0)
                .map(time -> ", and asks for a wait of " + Durations.format(time))
                .orElse("");
        return new HttpStatusException(
                failure(
                        request,
                        "it answered " + answer.status() + pause + (proxyDenied ? throughProxy(context, request) : ""),
                        proxyDenied
                                ? "Check the user and password in the proxy's address."
                                : denied
                                        ? "Check the registry's credentials in the package manager's settings."
                                        : TRY_AGAIN),
                answer.status(),
                answer.isRateLimited());
    }

    private HttpAttempt.Answer follow(Context context, Request request, Optional<Response> cached) throws IOException {
        URI uri = request.uri();
        for (int hop = 0; hop <= REDIRECTS; hop++) {
            Connection connection = Connection.to(context, request, uri);
            HttpClient client = clients.computeIfAbsent(connection, unused -> connect(context, request, connection));
            HttpRequest message = message(request, uri, connection, cached);
            HttpAttempt.Answer answer = throttled(
                    context, uri, () -> HttpAttempt.send(context, client, message, request, patience(context)));
            Optional<String> location = answer.redirect();
            if (location.isEmpty()) {
                Map<String, String> headers = new HashMap<>(answer.headers());
                headers.put("location", uri.toString());
                return new HttpAttempt.Answer(answer.status(), headers, answer.chunks());
            }
            uri = request.follow(uri, location.get());
        }
        throw failure(request, "it redirects more than " + REDIRECTS + " times", TRY_AGAIN);
    }

    private static HttpRequest message(Request request, URI uri, Connection connection, Optional<Response> cached) {
        HttpRequest.Builder message = HttpRequest.newBuilder(uri).header("User-Agent", "versionx");
        // A range of a compressed answer could not be unpacked.
        if (!request.isForRange()) {
            message.header("Accept-Encoding", "gzip");
        }
        request.at(uri).headers().forEach((name, value) -> {
            try {
                message.setHeader(name, value);
            } catch (IllegalArgumentException e) {
                // The JDK's message would show the value.
                throw new VersionxException(
                        ErrorCode.CONFIG_INVALID,
                        "Cannot look up " + request.subject() + ": the configured " + name
                                + " holds a character that HTTP forbids");
            }
        });
        connection
                .proxy()
                .flatMap(ProxySetting::authorization)
                .ifPresent(basic -> message.header("Proxy-Authorization", basic));
        // Not If-Modified-Since: a date in whole seconds can miss a release.
        cached.flatMap(response -> response.header("etag")).ifPresent(tag -> message.header("If-None-Match", tag));
        return message.build();
    }

    /** How long a registry may stay silent. */
    public static Duration patience(Context context) {
        return context.duration("VERSIONX_HTTP_TIMEOUT").orElse(Duration.ofSeconds(15));
    }

    private static HttpClient connect(Context context, Request request, Connection connection) {
        HttpClient.Builder client =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).proxy(HttpClient.Builder.NO_PROXY);
        connection.proxy().ifPresent(proxy -> client.proxy(ProxySelector.of(proxy.socketAddress(request))));
        // The JDK would load its trust store even for plain HTTP.
        SSLContext tls = TlsTrust.context(
                context, connection.secure() ? connection.route() : new Route(null, null, List.of(), null, false));
        return client.sslContext(tls).build();
    }
}
