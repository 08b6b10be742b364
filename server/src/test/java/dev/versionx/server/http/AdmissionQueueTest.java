package dev.versionx.server.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.versionx.host.Cancellation;
import dev.versionx.host.Context;
import dev.versionx.host.Parallel;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(300)
class AdmissionQueueTest {
    private final List<Integer> served = new CopyOnWriteArrayList<>();

    private static AdmissionQueue ofOneCall(String queueTimeout) {
        return new AdmissionQueue(Context.of(
                Path.of("").toAbsolutePath(),
                Map.of("VERSIONX_HTTP_MAX_CALLS", "1", "VERSIONX_HTTP_QUEUE_TIMEOUT", queueTimeout),
                Clock.systemUTC()));
    }

    @Test
    void callsWaitInOrderUntilTheQueueIsFull() {
        AdmissionQueue capacity = ofOneCall("1h");
        AdmissionQueue.Share running = capacity.call(null, 1, new Cancellation());
        assertRefused(() -> capacity.call(null, 17 << 20, new Cancellation()), "its queue is full");
        List<CompletableFuture<Void>> calls = new ArrayList<>();
        for (int number = 0; number < AdmissionQueue.MOST_WAITING; number++) {
            calls.add(enqueue(capacity, number, new Cancellation()));
        }
        assertRefused(() -> capacity.call(null, 1, new Cancellation()), "its queue is full");

        running.close();
        calls.forEach(CompletableFuture::join);

        assertThat(served)
                .isEqualTo(
                        IntStream.range(0, AdmissionQueue.MOST_WAITING).boxed().toList());
    }

    @Test
    void aCallThatIsCancelledInTheQueueNeverRuns() {
        AdmissionQueue capacity = ofOneCall("1h");
        AdmissionQueue.Share running = capacity.call(null, 1, new Cancellation());
        Cancellation cancellation = new Cancellation();
        CompletableFuture<Void> cancelled = enqueue(capacity, 0, cancellation);
        CompletableFuture<Void> next = enqueue(capacity, 1, new Cancellation());

        cancellation.cancel();
        running.close();

        assertThatThrownBy(cancelled::join).hasCauseInstanceOf(HttpRejection.class);
        next.join();
        assertThat(served).containsExactly(1);
    }

    @Test
    void aQueueThatStandsStillRefusesAndLosesNoSlot() {
        AdmissionQueue capacity = ofOneCall("1s");
        AdmissionQueue.Share running = capacity.call(null, 1, new Cancellation());

        assertRefused(() -> capacity.call(null, 1, new Cancellation()), "none has ended for 1s");

        running.close();
        capacity.call(null, 1, new Cancellation()).close();
    }

    /** Returns once the call is in the queue. */
    private CompletableFuture<Void> enqueue(AdmissionQueue capacity, int number, Cancellation cancellation) {
        CompletableFuture<Void> call = CompletableFuture.runAsync(
                () -> {
                    AdmissionQueue.Share share = capacity.call(null, 1, cancellation);
                    served.add(number);
                    share.close();
                },
                work -> Parallel.DAEMON_THREADS.newThread(work).start());
        while (capacity.waiting() <= number && !call.isDone()) {
            LockSupport.parkNanos(50_000);
        }
        return call;
    }

    private static void assertRefused(ThrowingCallable call, String reason) {
        assertThatThrownBy(call).isInstanceOfSatisfying(HttpRejection.class, refusal -> {
            assertThat(refusal.status()).isEqualTo(503);
            assertThat(refusal.body().toString()).contains("busy", reason);
        });
    }
}
