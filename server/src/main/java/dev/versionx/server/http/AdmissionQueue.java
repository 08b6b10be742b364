package dev.versionx.server.http;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Cancellation;
import dev.versionx.host.Context;
import dev.versionx.server.rpc.RpcError;
import dev.versionx.text.Durations;
import dev.versionx.text.UntrustedText;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * How much the HTTP server takes on at once. More waits in a bounded queue for as long as that queue moves. What is
 * refused has not started, so a client can safely send it again.
 */
final class AdmissionQueue {
    static final int MOST_WAITING = 512;

    private static final String VARIABLE = "VERSIONX_HTTP_MAX_CALLS";
    private static final int LARGE_BODIES = 4;
    private static final long MOST_WAITING_BYTES = 16L << 20;

    /** A call holds a thread while it waits and runs. These others answer cancellations, pings and the refusals. */
    private static final int SPARE_THREADS = 32;

    private final Cancellation serverStop;
    private final Duration longestStall;
    private final Slots calls;
    private final Slots largeBodies = new Slots(LARGE_BODIES, "large messages");
    private int waiting;
    private long waitingBytes;

    interface Share extends AutoCloseable {
        Share NONE = () -> {};

        @Override
        void close();
    }

    AdmissionQueue(Context context) {
        String value = context.variable(VARIABLE).orElse("96").strip();
        if (!value.matches("[1-9]\\d{0,2}")) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    VARIABLE + " is " + UntrustedText.quote(value) + ", and must be a number from 1 to 999");
        }
        calls = new Slots(Integer.parseInt(value), "calls");
        longestStall = context.duration("VERSIONX_HTTP_QUEUE_TIMEOUT").orElse(Duration.ofSeconds(15));
        serverStop = context.cancellation();
    }

    int threads() {
        return calls.most + MOST_WAITING + SPARE_THREADS;
    }

    synchronized int waiting() {
        return waiting;
    }

    /**
     * Waits for the turn of a call whose message has this many bytes. Throws {@link HttpRejection} where there is no room, or
     * the call is cancelled first.
     */
    Share call(@Nullable JsonNode id, int bytes, Cancellation cancellation) {
        return calls.take(id, bytes, cancellation);
    }

    /** The same for a body of which a hundred would not fit in memory, once its first bytes are read. */
    Share largeBody(int bytes) {
        return largeBodies.take(null, bytes, serverStop);
    }

    /** One limit and its queue, guarded by the enclosing instance. A slot that is given back goes to the first in line. */
    private final class Slots {
        private final int most;
        private final String noun;
        private final Deque<CountDownLatch> queue = new ArrayDeque<>();
        private int taken;
        private volatile long lastMoved;

        Slots(int most, String noun) {
            this.most = most;
            this.noun = noun;
        }

        Share take(@Nullable JsonNode id, int bytes, Cancellation cancellation) {
            CountDownLatch turn = new CountDownLatch(1);
            synchronized (AdmissionQueue.this) {
                if (taken < most) {
                    taken++;
                    lastMoved = System.nanoTime();
                    return this::release;
                } else if (waiting == MOST_WAITING || waitingBytes + bytes > MOST_WAITING_BYTES) {
                    throw busy(id, "its queue is full");
                }
                queue.add(turn);
                waiting++;
                waitingBytes += bytes;
            }
            await(turn, cancellation);
            synchronized (AdmissionQueue.this) {
                waiting--;
                waitingBytes -= bytes;
                if (!queue.remove(turn)) {
                    if (!cancellation.isCancelled()) {
                        return this::release;
                    }
                    release();
                }
            }
            throw cancellation.isCancelled()
                    ? new HttpRejection(503, RpcError.of(Cancellation.error()), id)
                    : busy(id, "none has ended for " + Durations.format(longestStall));
        }

        /** Returns on its turn, on cancellation, or once the queue has stood still for too long. */
        private void await(CountDownLatch turn, Cancellation cancellation) {
            Cancellation.Registration registration = cancellation.onCancel(turn::countDown);
            try {
                long left;
                do {
                    left = longestStall
                            .minusNanos(System.nanoTime() - lastMoved)
                            .toMillis();
                } while (left > 0 && !turn.await(left, TimeUnit.MILLISECONDS));
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            } finally {
                registration.remove();
            }
        }

        private void release() {
            synchronized (AdmissionQueue.this) {
                lastMoved = System.nanoTime();
                CountDownLatch next = queue.poll();
                if (next == null) {
                    taken--;
                } else {
                    next.countDown();
                }
            }
        }

        private HttpRejection busy(@Nullable JsonNode id, String reason) {
            VersionxException busy = new VersionxException(
                    ErrorCode.BUSY,
                    "The server is at its limit of " + most + " " + noun + " at once, and " + reason,
                    "Nothing was done. Send it again in a second.");
            return new HttpRejection(503, RpcError.of(busy), id).with("Retry-After", "1");
        }
    }
}
