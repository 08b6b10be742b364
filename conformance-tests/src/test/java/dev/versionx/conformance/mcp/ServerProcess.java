package dev.versionx.conformance.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.host.Parallel;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** A running {@code versionx mcp}. Closing kills it and its children. */
public final class ServerProcess implements AutoCloseable {
    private final Process process;
    private final List<String> log = new CopyOnWriteArrayList<>();
    private final CompletableFuture<URI> url = new CompletableFuture<>();
    private final CompletableFuture<Void> streams;

    ServerProcess(ProcessBuilder command, Consumer<String> stdout) {
        try {
            process = command.start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        streams = CompletableFuture.allOf(
                readLines(process.getInputStream(), stdout), readLines(process.getErrorStream(), this::logged));
    }

    /** On a free port. Returns once it listens. */
    public static ServerProcess http(Distribution versionx, Map<String, String> moreEnv, String... flags) {
        ProcessBuilder command = versionx.command("mcp", "--transport", "http", "--port", "0");
        command.command().addAll(List.of(flags));
        command.environment().putAll(moreEnv);
        ServerProcess server = new ServerProcess(command, line -> {});
        server.await(server.url);
        return server;
    }

    /** The address of {@code /mcp}. */
    public URI url() {
        return await(url);
    }

    /** Its standard error so far. */
    public String log() {
        return String.join("\n", log);
    }

    public Process process() {
        return process;
    }

    /** Waits for it to end, and for all of its output. */
    public int exitStatus() {
        await(streams);
        return process.onExit().join().exitValue();
    }

    /** Fails, with the log, if the server ends first or takes far too long. */
    <T> T await(CompletableFuture<T> event) {
        CompletableFuture.anyOf(event, streams)
                .completeOnTimeout("", 3, TimeUnit.MINUTES)
                .join();
        assertThat(event).as("What the server was to do. Its log:%n%s", log()).isDone();
        return event.join();
    }

    private static CompletableFuture<Void> readLines(InputStream stream, Consumer<String> each) {
        return CompletableFuture.runAsync(
                () -> new BufferedReader(new InputStreamReader(stream, StandardCharsets.UTF_8))
                        .lines()
                        .forEach(each),
                work -> Parallel.DAEMON_THREADS.newThread(work).start());
    }

    private void logged(String line) {
        log.add(line);
        if (line.startsWith("Serving MCP at ")) {
            url.complete(URI.create(line.substring(line.lastIndexOf(' ') + 1)));
        }
    }

    @Override
    public void close() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly().onExit().join();
    }
}
