package dev.versionx.http;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Cancellation;
import dev.versionx.host.Context;
import dev.versionx.text.InputLimits;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Flow;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLHandshakeException;
import org.jspecify.annotations.Nullable;

/** Streams a large response into a file, resuming after the bytes that the file already has. It bypasses the cache. */
public final class ResumableDownload {
    /** An attempt that gets this much further does not count against the limit on attempts. */
    private static final long PROGRESS = 1 << 20;

    private final Context context;
    private final Http http;
    private final Request request;
    private final Path file;
    private final Listener listener;
    private volatile long total = -1;

    /** Hears how many bytes have arrived, of a total that is negative where it is not known. */
    public interface Listener {
        void arrived(long bytes, long total);
    }

    public ResumableDownload(Context context, Http http, Request request, Path file, Listener listener) {
        this.context = context;
        this.http = http;
        this.request = request;
        this.file = file;
        this.listener = listener;
    }

    /** After a failure the file keeps what did arrive. */
    public void run() {
        if (context.offline()) {
            throw failure("it is not in the cache", "Run once without --offline.");
        }
        long furthest = size();
        for (int attempt = 1; ; attempt++) {
            String problem;
            Optional<Duration> asked = Optional.empty();
            try {
                HttpAttempt.Answer answer = follow();
                problem = "it answered " + answer.status();
                asked = answer.pause(context.clock().instant());
                if (answer.status() == 200 || answer.status() == 206) {
                    return;
                } else if (answer.status() == 416) {
                    Files.deleteIfExists(file);
                } else if (answer.isRateLimited()
                        || asked.filter(time -> time.compareTo(HostThrottle.LONGEST_WAIT) > 0)
                                .isPresent()) {
                    throw failure(problem, "Try again later.");
                } else if (!answer.isWorthAnotherTry()) {
                    throw failure(problem, "Check that the address has this file.");
                }
            } catch (TransferDeadline.TooSlow e) {
                throw failure(Http.reason(e), "Try again. The download goes on from where it stopped.");
            } catch (SSLHandshakeException e) {
                throw failure(
                        "no secure connection: " + Http.reason(e),
                        "If a proxy signs its traffic, name its certificate in SSL_CERT_FILE.");
            } catch (IOException e) {
                problem = (size() > 0 ? "the download was cut after " + size() + " bytes: " : "")
                        + Http.reason(e)
                        + Http.throughProxy(context, request);
            }
            if (size() >= furthest + PROGRESS) {
                furthest = size();
                attempt = 1;
            }
            if (attempt == Http.ATTEMPTS) {
                throw failure(problem, "Try again.");
            }
            context.cancellation().sleep(asked.orElse(Duration.ofMillis(100L << attempt)));
        }
    }

    private HttpAttempt.Answer follow() throws IOException {
        URI uri = request.uri();
        for (int hop = 0; hop <= Http.REDIRECTS; hop++) {
            URI address = uri;
            HttpAttempt.Answer answer =
                    http.throttled(context, uri, () -> HttpAttempt.answer(await(address), List.of()));
            Optional<String> location = answer.redirect();
            if (location.isEmpty()) {
                return answer;
            }
            uri = request.follow(uri, location.get());
        }
        throw failure("it redirects more than " + Http.REDIRECTS + " times", "Try again.");
    }

    private HttpResponse<Void> await(URI uri) throws IOException {
        TransferDeadline deadline = TransferDeadline.forDownload(Http.patience(context), System::nanoTime);
        long from = size();
        try (FileChannel channel = open()) {
            Sink sink = new Sink(channel, deadline);
            CompletableFuture<HttpResponse<Void>> pending = http.start(context, request, uri, from, answer -> {
                if (answer.statusCode() != 200 && answer.statusCode() != 206) {
                    return HttpResponse.BodySubscribers.discarding();
                }
                // A server that does not know ranges sends it all again.
                sink.position = answer.statusCode() == 206 ? from : 0;
                total = answer.headers().firstValueAsLong("content-length").stream()
                        .map(rest -> rest + sink.position)
                        .findFirst()
                        .orElse(-1);
                return HttpResponse.BodySubscribers.fromSubscriber(sink);
            });
            try {
                while (true) {
                    context.cancellation().check();
                    try {
                        HttpResponse<Void> response = pending.get(250, TimeUnit.MILLISECONDS);
                        sink.check();
                        return response;
                    } catch (TimeoutException e) {
                        sink.check();
                        listener.arrived(size(), total);
                        deadline.check();
                    } catch (InterruptedException e) {
                        throw Cancellation.interrupted();
                    } catch (ExecutionException e) {
                        sink.check();
                        throw e.getCause() instanceof IOException failure ? failure : new IOException(e.getCause());
                    }
                }
            } finally {
                pending.cancel(true);
            }
        }
    }

    private FileChannel open() {
        try {
            return FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw VersionxException.io("write " + file, e);
        }
    }

    private long size() {
        return file.toFile().length();
    }

    private VersionxException failure(String reason, String hint) {
        return new VersionxException(
                ErrorCode.NETWORK,
                "Cannot download " + request.subject() + " from " + request.uri() + ": " + reason,
                hint);
    }

    /** Keeps a failure to write apart from a failure of the network, which is worth another try. */
    private final class Sink implements Flow.Subscriber<List<ByteBuffer>> {
        private final FileChannel channel;
        private final TransferDeadline deadline;
        private long position;
        private volatile @Nullable IOException failure;

        Sink(FileChannel channel, TransferDeadline deadline) {
            this.deadline = deadline;
            this.channel = channel;
        }

        void check() {
            InputLimits.DOWNLOAD.check(Math.max(total, size()), "The download of " + request.subject());
            IOException cause = failure;
            if (cause != null) {
                throw VersionxException.io("write " + file, cause);
            }
        }

        @Override
        public void onSubscribe(Flow.Subscription subscription) {
            try {
                channel.truncate(position);
            } catch (IOException e) {
                failure = e;
            }
            subscription.request(Long.MAX_VALUE);
        }

        @Override
        public void onNext(List<ByteBuffer> buffers) {
            deadline.received(buffers.stream().mapToLong(ByteBuffer::remaining).sum());
            try {
                for (ByteBuffer buffer : buffers) {
                    while (failure == null && position <= InputLimits.DOWNLOAD.most() && buffer.hasRemaining()) {
                        position += channel.write(buffer, position);
                    }
                }
            } catch (IOException e) {
                failure = e;
            }
        }

        @Override
        public void onError(Throwable error) {}

        @Override
        public void onComplete() {}
    }
}
