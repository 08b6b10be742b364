package dev.versionx.server;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.text.Untrusted;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** How much the HTTP server takes on at once. More is refused before it starts, so a client can safely send it again. */
final class Capacity {
    private static final String VARIABLE = "VERSIONX_HTTP_MAX_CALLS";
    private static final int LARGE_BODIES = 4;

    /** A call holds a thread until it is answered. These others answer cancellations, pings and the refusals. */
    private static final int SPARE_THREADS = 32;

    private final int most;
    private final Semaphore calls;
    private final Semaphore largeBodies = new Semaphore(LARGE_BODIES);

    interface Share extends AutoCloseable {
        Share NONE = () -> {};

        @Override
        void close();
    }

    Capacity(Context context) {
        String value = context.variable(VARIABLE).orElse("96").strip();
        if (!value.matches("[1-9]\\d{0,2}")) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    VARIABLE + " is " + Untrusted.quote(value) + ", and must be a number from 1 to 999");
        }
        most = Integer.parseInt(value);
        calls = new Semaphore(most);
    }

    int threads() {
        return most + SPARE_THREADS;
    }

    /** Throws {@link Refusal} where there is no room. */
    Share call(@Nullable JsonNode id) {
        return take(calls, "The server is at its limit of " + most + " calls at once", id);
    }

    /** The same for a body of which a hundred would not fit in memory. */
    Share largeBody() {
        return take(largeBodies, "The server is at its limit of " + LARGE_BODIES + " large messages at once", null);
    }

    private static Share take(Semaphore room, String message, @Nullable JsonNode id) {
        if (!room.tryAcquire()) {
            VersionxException busy =
                    new VersionxException(ErrorCode.BUSY, message, "Nothing was done. Send it again in a second.");
            throw new Refusal(503, RpcError.of(busy), id).with("Retry-After", "1");
        }
        return room::release;
    }
}
