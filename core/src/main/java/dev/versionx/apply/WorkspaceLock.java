package dev.versionx.apply;

import dev.versionx.error.VersionxException;
import dev.versionx.git.Git;
import dev.versionx.host.Context;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Keeps other threads and processes from applying in the same work tree. The lock is the kernel's, so it dies with its
 * process. Its file lies with the repository and not in the data directory, which two processes need not share, and it
 * is there only while the lock is held.
 */
final class WorkspaceLock implements AutoCloseable {
    /** Closing any channel to a file drops all of this process's locks on it, so only one thread may open it. */
    private static final Set<Path> HELD_HERE = ConcurrentHashMap.newKeySet();

    private final Path file;
    private final List<FileChannel> channels = new ArrayList<>();
    private boolean held;

    private WorkspaceLock(Path file) {
        this.file = file;
    }

    static Path fileOf(Path workspace) {
        return Git.directory(workspace).orElse(workspace).resolve(".versionx-apply.lock");
    }

    static WorkspaceLock acquire(Context context, Path workspace) {
        for (int attempt = 0; ; attempt++) {
            Optional<WorkspaceLock> lock = tryAcquire(workspace);
            if (lock.isPresent()) {
                return lock.get();
            } else if (attempt % 200 == 10) {
                context.progress().report("Waiting for another apply in " + workspace);
            }
            context.cancellation().sleep(Duration.ofMillis(25));
        }
    }

    static Optional<WorkspaceLock> tryAcquire(Path workspace) {
        WorkspaceLock lock = new WorkspaceLock(fileOf(workspace));
        if (!HELD_HERE.add(lock.file)) {
            return Optional.empty();
        }
        try {
            lock.held = lock.open().tryLock() != null && lock.isStillAtItsPath();
            return lock.held ? Optional.of(lock) : Optional.empty();
        } catch (IOException e) {
            throw VersionxException.io("lock " + lock.file, e);
        } finally {
            if (!lock.held) {
                lock.close();
            }
        }
    }

    /** Whether an apply is under way. Asking leaves no file, and removes none. */
    static boolean isHeld(Path workspace) {
        Path file = fileOf(workspace);
        if (!HELD_HERE.add(file)) {
            return true;
        }
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.READ, LinkOption.NOFOLLOW_LINKS)) {
            return channel.tryLock(0, Long.MAX_VALUE, true) == null;
        } catch (IOException absent) {
            return false;
        } finally {
            HELD_HERE.remove(file);
        }
    }

    /** The last holder may have deleted the file after we opened it. The JVM knows its own locks by inode. */
    private boolean isStillAtItsPath() throws IOException {
        try {
            open().tryLock();
            return false;
        } catch (OverlappingFileLockException sameInode) {
            return true;
        }
    }

    private FileChannel open() throws IOException {
        FileChannel channel =
                FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS);
        channels.add(channel);
        return channel;
    }

    @Override
    public void close() {
        try {
            try {
                if (held) {
                    Files.deleteIfExists(file);
                }
            } finally {
                for (FileChannel channel : channels) {
                    channel.close();
                }
            }
        } catch (IOException e) {
            throw VersionxException.io("unlock " + file, e);
        } finally {
            HELD_HERE.remove(file);
        }
    }
}
