package dev.versionx.conformance.released;

import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.testing.Checkout;
import dev.versionx.testing.Installs;
import dev.versionx.testing.Sandbox;
import dev.versionx.tools.Dispatcher;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** What one release stored for a user, and what it then answered, in a directory of {@code released/}. */
record Sample(Path directory) {
    /** Where every sample was recorded. A plan's id covers the paths in it, so those never move. */
    static final String TOP = "/tmp/versionx-sample";

    /** Starts each entry of files.txt, and is followed by {@code file}, {@code program} or {@code link}, and a path. */
    static final String ENTRY = "\n==== ";

    static Path released() {
        return Checkout.top().resolve("conformance-tests/released");
    }

    static List<Sample> all() throws IOException {
        try (Stream<Path> entries = Files.list(released())) {
            return entries.filter(entry -> Files.exists(entry.resolve("files.txt")))
                    .sorted()
                    .map(Sample::new)
                    .toList();
        }
    }

    String read(String name) {
        try {
            return Files.readString(directory.resolve(name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    JsonNode answers() {
        return Json.parse(read("answers.json"));
    }

    /** Lays out the files and state.db in a sandbox. */
    Sandbox restore(Path temporary) throws IOException, SQLException {
        Sandbox sandbox = new Sandbox(temporary);
        Path top = sandbox.root().getParent();
        for (String entry : read("files.txt").substring(ENTRY.length()).split(ENTRY, -1)) {
            String[] head = entry.substring(0, entry.indexOf('\n')).split(" ", 2);
            String content = entry.substring(entry.indexOf('\n') + 1);
            Path file = top.resolve(head[1]);
            Files.createDirectories(file.getParent());
            if (head[0].equals("link")) {
                Files.createSymbolicLink(file, Path.of(content.replace(TOP, top.toString())));
            } else {
                Files.setPosixFilePermissions(
                        Files.writeString(file, content),
                        PosixFilePermissions.fromString(head[0].equals("program") ? "rwxr-xr-x" : "rw-r--r--"));
            }
        }
        try (Connection database = DriverManager.getConnection(
                        "jdbc:sqlite:" + Installs.data(sandbox).resolve("state.db"));
                Statement statement = database.createStatement()) {
            statement.executeUpdate(moved("state.sql", sandbox));
        }
        return sandbox;
    }

    /** A dump, with its workspaces in the sandbox. */
    String moved(String dump, Sandbox sandbox) {
        return read(dump).replace("'" + TOP, "'" + sandbox.root().getParent());
    }

    /** The sandbox at the time of the recording, with no network. */
    Context context(Sandbox sandbox, String cwd) throws IOException {
        return contextAt(Instant.parse(answers().get("at").asString()), sandbox, cwd);
    }

    static Context contextAt(Instant at, Sandbox sandbox, String cwd) throws IOException {
        return Context.of(
                        Files.createDirectories(sandbox.root().resolveSibling(cwd)),
                        sandbox.env(),
                        Clock.fixed(at, ZoneOffset.UTC))
                .withOffline(true);
    }

    /** A question is a directory, an operation and its arguments. The answer names the paths of the recording. */
    static JsonNode ask(String question, Instant at, Sandbox sandbox) throws IOException {
        String[] parts = question.split(" ", 3);
        try (Dispatcher dispatcher = Dispatcher.forUser()) {
            return Json.parse(dispatcher
                    .call(parts[1], Json.parse(parts[2].replace('\'', '"')), contextAt(at, sandbox, parts[0]))
                    .orThrow()
                    .content()
                    .toString()
                    .replace(sandbox.root().getParent().toString(), TOP));
        }
    }

    @Override
    public String toString() {
        return directory.getFileName().toString();
    }
}
