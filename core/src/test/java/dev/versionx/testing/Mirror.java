package dev.versionx.testing;

import dev.versionx.json.Json;
import dev.versionx.runtime.ToolNames;
import dev.versionx.runtime.catalog.Installers;
import java.util.List;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Every runtime vendor on loopback: a tool's mirror is {@code /TOOL}, and GitHub's API is {@code /github}. */
public final class Mirror implements AutoCloseable {
    private final Loopback server = new Loopback();
    private final ArrayNode nodeIndex = Json.MAPPER.createArrayNode();

    /** Points the sandbox at it, for an x86-64 Linux. */
    public Mirror(Sandbox sandbox) {
        Installers.builtInNames()
                .forEach(tool -> sandbox.env()
                        .put("VERSIONX_" + ToolNames.inVariable(tool) + "_MIRROR", server.url() + "/" + tool));
        sandbox.env().put("VERSIONX_GITHUB_API", server.url() + "/github");
        sandbox.env().put("VERSIONX_PLATFORM", "x86_64-linux-gnu");
    }

    public Loopback server() {
        return server;
    }

    public List<String> paths() {
        return server.requests().stream().map(Loopback.Seen::path).toList();
    }

    /** Gives the file's SHA-256. */
    public String serve(String path, byte[] content) {
        server.serve(path, "application/octet-stream", content);
        return Archive.sha256(content);
    }

    public void serve(String path, String text) {
        server.serve(path, "text/plain", text);
    }

    /** A Node that only prints its version. {@code lts} is the name of its line, or empty. */
    public Mirror node(String version, String lts) {
        return node(version, lts, fakeNode(version).tarGz());
    }

    public static Archive fakeNode(String version) {
        String top = "node-v" + version + "-linux-x64/";
        return new Archive()
                .program(top + "bin/node", "v" + version)
                .program(top + "lib/npx.js", "npx")
                .link(top + "bin/npx", "../lib/npx.js");
    }

    public Mirror node(String version, String lts, byte[] archive) {
        ObjectNode entry =
                nodeIndex.insertObject(0).put("version", "v" + version).put("lts", false);
        if (!lts.isEmpty()) {
            entry.put("lts", lts);
        }
        serve("/node/index.json", nodeIndex.toString());
        serve(nodeArchive(version), archive);
        serve("/node/v" + version + "/SHASUMS256.txt", nodeChecksums(version, archive));
        return this;
    }

    public static String nodeChecksums(String version, byte[] archive) {
        return "%s  node-v%s-darwin-arm64.tar.gz\n%s  node-v%2$s-linux-x64.tar.gz\n"
                .formatted("a".repeat(64), version, Archive.sha256(archive));
    }

    public static String nodeArchive(String version) {
        return "/node/v" + version + "/node-v" + version + "-linux-x64.tar.gz";
    }

    @Override
    public void close() {
        server.close();
    }
}
