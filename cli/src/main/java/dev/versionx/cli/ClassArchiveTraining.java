package dev.versionx.cli;

import dev.versionx.cli.console.StandardStreams;
import dev.versionx.cli.install.RunningProgram;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Goes through the usual commands in a scratch workspace, so that the class archive holds what they load. */
final class ClassArchiveTraining {
    private static final String SESSION = """
            {"jsonrpc":"2.0","id":1,"method":"initialize","params":{"protocolVersion":"2025-11-25","capabilities":{},"clientInfo":{"name":"rehearsal","version":"1"}}}
            {"jsonrpc":"2.0","method":"notifications/initialized"}
            {"jsonrpc":"2.0","id":2,"method":"tools/list"}
            {"jsonrpc":"2.0","id":3,"method":"tools/call","params":{"name":"status","arguments":{}}}
            {"jsonrpc":"2.0","id":4,"method":"server/discover"}
            {"jsonrpc":"2.0","id":5,"method":"tools/call","params":{"name":"status","_meta":{"io.modelcontextprotocol/protocolVersion":"2026-07-28","io.modelcontextprotocol/clientCapabilities":{},"io.modelcontextprotocol/clientInfo":{"name":"rehearsal","version":"1"}}}}
            """;

    private final Context context;
    private final StandardStreams streams;
    private final RunningProgram program;

    ClassArchiveTraining(Context context, StandardStreams streams, RunningProgram program, Path scratch) {
        this.context = context.withCwd(scratch.resolve("project"))
                .withEnv(Map.of("HOME", scratch.toString(), "PATH", scratch.toString()));
        this.streams = streams;
        this.program = program;
    }

    /** The exit status. A command that fails says so on stderr, and only leaves the archive a little smaller. */
    int run() {
        try {
            Files.createDirectories(context.cwd());
            Files.writeString(context.cwd().resolve("package.json"), "{\"name\": \"app\", \"version\": \"1.0.0\"}\n");
            Files.writeString(context.cwd().resolve(".gitignore"), "node_modules/\n");
            Files.writeString(context.cwd().resolve("versionx.toml"), "[update]\nmin_age = \"1d\"\n");
        } catch (IOException e) {
            throw VersionxException.io("write in " + context.cwd(), e);
        }
        List.of(
                        "--help",
                        "status",
                        "outdated --offline",
                        "update --offline --plan",
                        "config set update.min_age 3d",
                        "undo --json",
                        "config",
                        "history",
                        "hook-env -s bash",
                        "ls --json",
                        "current --json",
                        "mcp",
                        "plan list")
                .forEach(this::run);
        return 0;
    }

    private void run(String line) {
        InputStream in = new ByteArrayInputStream(SESSION.getBytes(StandardCharsets.UTF_8));
        new Cli(context, new StandardStreams(in, OutputStream.nullOutputStream(), streams.err(), false, false), program)
                .run(List.of(line.split(" ", -1)));
    }
}
