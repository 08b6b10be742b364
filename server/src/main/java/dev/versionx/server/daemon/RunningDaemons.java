package dev.versionx.server.daemon;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Cancellation;
import dev.versionx.host.Context;
import dev.versionx.text.Durations;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The daemons of one data directory. Each keeps a file that it holds locked, so a pid that was used again, or is of
 * another namespace, misleads nobody. A daemon whose file is removed stops.
 *
 * <p>A process loses its lock when it closes any descriptor of the file, so a daemon must not read the roster once it
 * has joined.
 */
public final class RunningDaemons {
    private static final String SUFFIX = ".daemon";
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(30);

    private final Path directory;

    /** A daemon that runs. {@code library} is the directory of its build. */
    public record Member(long pid, String library, String socket) {}

    /** A daemon's own place on the roster. */
    record Membership(Path file, FileChannel lock) implements AutoCloseable {
        boolean stands() {
            return Files.exists(file);
        }

        @Override
        public void close() throws IOException {
            try (lock) {
                Files.deleteIfExists(file);
            }
        }
    }

    RunningDaemons(Path directory) {
        this.directory = directory;
    }

    public static RunningDaemons of(Context context) {
        return new RunningDaemons(context.directories().data().resolve("daemon"));
    }

    Membership join(Path library, Path socket) throws IOException {
        // For its side effect: the files of daemons that were killed go.
        members();
        Path staged = Files.createTempFile(directory, "", ".new");
        FileChannel lock = FileChannel.open(staged, StandardOpenOption.WRITE);
        lock.lock();
        lock.write(StandardCharsets.UTF_8.encode(ProcessHandle.current().pid() + "\0" + library + "\0" + socket));
        Path file = staged.resolveSibling(staged.getFileName().toString().replace(".new", SUFFIX));
        return new Membership(Files.move(staged, file, StandardCopyOption.ATOMIC_MOVE), lock);
    }

    public List<Member> members() throws IOException {
        List<Member> members = new ArrayList<>();
        for (Path file : files("*" + SUFFIX)) {
            try (FileChannel channel = FileChannel.open(file)) {
                if (isHeld(channel)) {
                    members.add(read(file));
                } else {
                    Files.deleteIfExists(file);
                }
            } catch (NoSuchFileException justLeft) {
                // So it is no member.
            }
        }
        return members;
    }

    /** Stops every daemon, waits for them, and says which they were. */
    public List<Member> dismiss(Cancellation cancellation) throws IOException {
        // Without its socket, one that is still starting leaves too.
        for (Path socket : files("*.sock")) {
            Files.deleteIfExists(socket);
        }
        Map<FileChannel, Member> leaving = new LinkedHashMap<>();
        try {
            for (Path file : files("*" + SUFFIX)) {
                try {
                    Member member = read(file);
                    leaving.put(FileChannel.open(file), member);
                    Files.deleteIfExists(file);
                } catch (NoSuchFileException justLeft) {
                    // That is what was wanted.
                }
            }
            return awaitExit(leaving, cancellation);
        } finally {
            for (FileChannel channel : leaving.keySet()) {
                channel.close();
            }
        }
    }

    private static List<Member> awaitExit(Map<FileChannel, Member> leaving, Cancellation cancellation)
            throws IOException {
        long deadline = System.nanoTime() + LONGEST_WAIT.toNanos();
        for (Map.Entry<FileChannel, Member> daemon : leaving.entrySet()) {
            while (isHeld(daemon.getKey())) {
                if (System.nanoTime() - deadline > 0) {
                    long pid = daemon.getValue().pid();
                    throw new VersionxException(
                            ErrorCode.IO,
                            "The daemon with pid " + pid + " did not stop within " + Durations.format(LONGEST_WAIT),
                            "No new command will use it. End it with: kill -9 " + pid);
                }
                cancellation.sleep(Duration.ofMillis(20));
            }
        }
        return List.copyOf(leaving.values());
    }

    private static boolean isHeld(FileChannel channel) throws IOException {
        return channel.tryLock(0, Long.MAX_VALUE, true) == null;
    }

    private static Member read(Path file) throws IOException {
        String[] fields = Files.readString(file).split("\0", -1);
        if (fields.length != 3 || !fields[0].matches("\\d{1,18}")) {
            throw new IOException(file + " is damaged");
        }
        return new Member(Long.parseLong(fields[0]), fields[1], fields[2]);
    }

    private List<Path> files(String glob) throws IOException {
        List<Path> files = new ArrayList<>();
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(directory, glob)) {
            entries.forEach(files::add);
        } catch (NoSuchFileException neverStarted) {
            // Then there are none.
        }
        return files;
    }
}
