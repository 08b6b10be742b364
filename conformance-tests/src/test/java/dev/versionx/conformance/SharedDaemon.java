package dev.versionx.conformance;

import dev.versionx.host.Cancellation;
import dev.versionx.host.PrivateFiles;
import dev.versionx.server.daemon.RunningDaemons;
import dev.versionx.testing.Sandbox;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One daemon for all the tests in this JVM, since a JVM's start costs many times what a command does. A client looks for
 * the socket in its own data directory, so each sandbox gets a hard link to it. Every command brings its own directory and
 * environment, which keeps the sandboxes apart. One that may not share, such as one with other JVM options, starts a daemon
 * of its own, and that leaves when the sandbox is deleted.
 */
final class SharedDaemon {
    private static @Nullable Sandbox home;

    private SharedDaemon() {}

    static synchronized void linkInto(Sandbox sandbox) {
        try {
            Path socket = socket();
            Path directory = directory(sandbox);
            Files.createDirectories(
                    directory, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
            Path link = directory.resolve(socket.getFileName());
            if (Files.notExists(link)) {
                Files.createLink(link, socket);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Path socket() throws IOException {
        if (home == null) {
            Sandbox created = new Sandbox(Files.createTempDirectory("versionx-daemon"));
            created.env().put("VERSIONX_NO_DAEMON", "0");
            // So that it does not long outlive a test run that is killed. It is started again where it has left.
            created.env().put("VERSIONX_DAEMON_IDLE", "10m");
            Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(created)));
            home = created;
        }
        if (socketIn(home).isEmpty()) {
            new Distribution(home).run("daemon", "start").ok();
        }
        return socketIn(home).orElseThrow();
    }

    private static Optional<Path> socketIn(Sandbox sandbox) throws IOException {
        if (Files.notExists(directory(sandbox))) {
            return Optional.empty();
        }
        try (Stream<Path> files = Files.list(directory(sandbox))) {
            return files.filter(file -> file.toString().endsWith(".sock")).findFirst();
        }
    }

    private static Path directory(Sandbox sandbox) {
        return sandbox.context().directories().data().resolve("daemon");
    }

    private static void stop(Sandbox sandbox) {
        try {
            RunningDaemons.of(sandbox.context()).dismiss(new Cancellation());
            PrivateFiles.deleteTree(sandbox.home().getParent());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
