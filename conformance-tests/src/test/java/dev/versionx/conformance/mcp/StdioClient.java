package dev.versionx.conformance.mcp;

import dev.versionx.conformance.Distribution;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import tools.jackson.databind.node.ObjectNode;

/** One message a line, on a child's standard streams. */
final class StdioClient extends McpClient {
    private final ServerProcess server;

    StdioClient(Distribution versionx, Era era, String... flags) {
        super(era);
        ProcessBuilder command = versionx.command("mcp");
        command.command().addAll(List.of(flags));
        server = new ServerProcess(command, this::receive);
    }

    @Override
    public ServerProcess server() {
        return server;
    }

    @Override
    synchronized void send(ObjectNode message) {
        try {
            server.process().getOutputStream().write((message + "\n").getBytes(StandardCharsets.UTF_8));
            server.process().getOutputStream().flush();
        } catch (IOException e) {
            throw new UncheckedIOException(server.log(), e);
        }
    }
}
