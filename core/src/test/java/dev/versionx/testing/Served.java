package dev.versionx.testing;

import dev.versionx.host.Cancellation;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;

/** A real server program on a free loopback port, which ends with the test. */
public final class Served implements AutoCloseable {
    private final Process process;
    private final int port;

    /** Waits until it listens. Each {@code PORT} in the words becomes the port. */
    public Served(Sandbox sandbox, String... words) throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        Path log = sandbox.home().resolve("server-" + port + ".log");
        ProcessBuilder builder = new ProcessBuilder(Arrays.stream(words)
                        .map(word -> word.replace("PORT", String.valueOf(port)))
                        .toList())
                .directory(sandbox.home().toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().clear();
        builder.environment().putAll(sandbox.env());
        process = builder.start();
        for (int tries = 0; !listens(); tries++) {
            if (!process.isAlive() || tries > 1800) {
                close();
                throw new AssertionError(words[0] + " did not start:\n" + Files.readString(log));
            }
            new Cancellation().sleep(Duration.ofMillis(100));
        }
    }

    /** Without a slash at its end. */
    public String url() {
        return "http://127.0.0.1:" + port;
    }

    private boolean listens() {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return socket.isConnected();
        } catch (IOException e) {
            return false;
        }
    }

    @Override
    public void close() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly().onExit().join();
    }
}
