package dev.versionx.runtime;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A file lock against other threads and processes. The kernel releases it if the process dies. */
public final class InstallLock {
    /** Closing any channel to a file drops all of this process's locks on it, so only one thread may open it. */
    private static final Set<Path> HELD_HERE = ConcurrentHashMap.newKeySet();

    private InstallLock() {}

    public static void run(Context context, Path lockFile, String what, Runnable work) {
        for (int attempt = 0; !tryRun(lockFile, work); attempt++) {
            if (attempt % 100 == 10) {
                context.progress().report("Waiting for another process that works on " + what);
            }
            context.cancellation().sleep(Duration.ofMillis(50));
        }
    }

    /** Whether some work runs under the lock at this moment. */
    public static boolean isHeld(Path lockFile) {
        return Files.exists(lockFile) && !tryRun(lockFile, () -> {});
    }

    private static boolean tryRun(Path lockFile, Runnable work) {
        try {
            Path file = Files.createDirectories(Objects.requireNonNull(lockFile.getParent()))
                    .toRealPath()
                    .resolve(lockFile.getFileName());
            if (!HELD_HERE.add(file)) {
                return false;
            }
            try (FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                if (channel.tryLock() == null) {
                    return false;
                }
                work.run();
                return true;
            } finally {
                HELD_HERE.remove(file);
            }
        } catch (IOException e) {
            throw VersionxException.io("lock " + lockFile, e);
        }
    }
}
