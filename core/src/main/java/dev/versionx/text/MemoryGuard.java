package dev.versionx.text;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Stops the reading of a large input before it fills the heap. A full heap stalls every request in the JVM for as long as
 * the collector keeps trying, and the one that then fails need not be the one that filled it. Small inputs never ask, and so
 * have the rest of the heap to themselves.
 */
public final class MemoryGuard {
    /** What needs less than this is not worth refusing. */
    private static final long SMALL = 2 << 20;

    private static final long LARGEST_RESERVE = 64 << 20;

    private MemoryGuard() {}

    /** A {@code too_large} error if there is no room for this many more bytes. {@code subject} starts its message. */
    public static void require(long bytes, String subject) {
        long reserve = Math.min(LARGEST_RESERVE, Runtime.getRuntime().maxMemory() / 6);
        // The gap between the two thresholds keeps a heap that is nearly full from being collected at every call.
        if (bytes >= SMALL && free() - bytes < reserve / 2) {
            System.gc();
            if (free() - bytes < reserve) {
                throw outOfMemory(subject, null);
            }
        }
    }

    /** For a reader to call with each value that it keeps, counting from 1. */
    static void onValue(long count, String subject) {
        if (count > 0 && count % (1 << 14) == 0) {
            require(SMALL, subject);
        }
    }

    /** The error for a failure that is, or was caused by, a full heap. */
    public static Optional<VersionxException> explain(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(20)
                .filter(OutOfMemoryError.class::isInstance)
                .findFirst()
                .map(cause -> outOfMemory("The request", failure));
    }

    private static long free() {
        Runtime runtime = Runtime.getRuntime();
        return runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory();
    }

    private static VersionxException outOfMemory(String subject, @Nullable Throwable cause) {
        long mebibytes = Runtime.getRuntime().maxMemory() >> 20;
        return new VersionxException(
                ErrorCode.TOO_LARGE,
                subject + " needs more memory than is free in Java's heap of " + mebibytes + " MiB",
                "Allow more, as with VERSIONX_JAVA_OPTS=-Xmx" + (mebibytes / 512 + 1)
                        + "g, or try again when other commands have ended.",
                cause);
    }
}
