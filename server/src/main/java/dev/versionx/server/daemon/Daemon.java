package dev.versionx.server.daemon;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Cancellation;
import dev.versionx.host.Context;
import dev.versionx.host.Parallel;
import java.io.IOException;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ToIntFunction;

/** Serves the socket that a client made, until there is a reason to leave. */
public final class Daemon {
    public static final String IDLE_VARIABLE = "VERSIONX_DAEMON_IDLE";

    private static final Duration USUAL_IDLE = Duration.ofMinutes(30);
    private static final Duration TICK = Duration.ofMillis(500);
    /** After this long with no request, memory and threads are given back. */
    private static final Duration QUIET = Duration.ofSeconds(10);
    /** After this the journal takes over, as it does for a command that was killed. */
    private static final Duration TIME_TO_STOP = Duration.ofSeconds(20);

    private final Context context;
    private final ServerSocketChannel listener;
    private final Address address;
    private final ToIntFunction<DaemonClient> command;
    private final ExecutorService threads = new ThreadPoolExecutor(
            0,
            Integer.MAX_VALUE,
            QUIET.toSeconds(),
            TimeUnit.SECONDS,
            new SynchronousQueue<>(),
            Parallel.DAEMON_THREADS);
    private final AtomicInteger callers = new AtomicInteger();
    private volatile long lastActive = System.nanoTime();
    private long lastCollected;
    /** The client that started it is waiting, however long a slow machine takes to come to it. */
    private volatile boolean hasHadCaller;

    /** The socket's file. A later daemon may take its path, but has another inode. */
    public record Address(Path file, long inode) {
        /** From {@code INODE:PATH}. */
        public static Address parse(String text) {
            String[] parts = text.split(":", 2);
            return new Address(Path.of(parts[1]), Long.parseLong(parts[0]));
        }

        boolean isOurs() {
            try {
                return Files.getAttribute(file, "unix:ino").equals(inode);
            } catch (IOException gone) {
                return false;
            }
        }
    }

    public Daemon(Context context, ServerSocketChannel listener, Address address, ToIntFunction<DaemonClient> command) {
        this.context = context;
        this.listener = listener;
        this.address = address;
        this.command = command;
    }

    /** Returns when the daemon should exit. {@code library} is the directory of this build. */
    public void run(Path library) throws IOException {
        RunningDaemons roster = new RunningDaemons(address.file().resolveSibling(""));
        try (RunningDaemons.Membership membership = roster.join(library, address.file())) {
            Thread acceptor = Parallel.DAEMON_THREADS.newThread(this::accept);
            acceptor.start();
            Duration idle = idleLimit();
            while (isWanted(membership)
                    && (callers.get() > 0 || (!isIdleFor(idle) && address.isOurs() && Files.isDirectory(library)))) {
                collectIfQuiet();
                LockSupport.parkNanos(TICK.toNanos());
            }
            // Until the listener is closed no client replaces the file, so this cannot remove another daemon's.
            if (address.isOurs()) {
                Files.deleteIfExists(address.file());
            }
            listener.close();
            // A caller may have slipped in.
            while (acceptor.isAlive() || (callers.get() > 0 && isWanted(membership))) {
                LockSupport.parkNanos(TICK.toNanos() / 10);
            }
            context.cancellation().cancel();
            threads.shutdown();
            var unused = threads.awaitTermination(TIME_TO_STOP.toSeconds(), TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            throw Cancellation.interrupted();
        }
    }

    private boolean isWanted(RunningDaemons.Membership membership) {
        return membership.stands() && !context.cancellation().isCancelled();
    }

    /** {@code daemon start} is what reports a bad value. */
    private Duration idleLimit() {
        try {
            return context.duration(IDLE_VARIABLE).orElse(USUAL_IDLE);
        } catch (VersionxException e) {
            return USUAL_IDLE;
        }
    }

    private boolean isIdleFor(Duration time) {
        return hasHadCaller && isQuietFor(time);
    }

    private boolean isQuietFor(Duration time) {
        return Duration.ofNanos(System.nanoTime() - lastActive).compareTo(time) > 0;
    }

    /** Only a full collection shrinks the heap, and an idle JVM has no cause for one. */
    private void collectIfQuiet() {
        long active = lastActive;
        if (active != lastCollected && isQuietFor(QUIET)) {
            lastCollected = active;
            System.gc();
        }
    }

    private void touch() {
        lastActive = System.nanoTime();
    }

    private void accept() {
        while (listener.isOpen()) {
            try {
                dispatch(listener.accept());
            } catch (IOException | OutOfMemoryError closedOrExhausted) {
                LockSupport.parkNanos(TICK.toNanos() / 10);
            }
        }
    }

    /** A client whose connection is closed before it is accepted sends its request elsewhere. */
    private void dispatch(SocketChannel channel) throws IOException {
        callers.incrementAndGet();
        touch();
        hasHadCaller = true;
        try {
            threads.execute(() -> serve(channel));
        } catch (OutOfMemoryError noThread) {
            callers.decrementAndGet();
            channel.close();
        }
    }

    private void serve(SocketChannel channel) {
        try {
            touch();
            DaemonClient.serve(channel, context, threads, this::touch, command);
        } finally {
            touch();
            callers.decrementAndGet();
        }
    }
}
