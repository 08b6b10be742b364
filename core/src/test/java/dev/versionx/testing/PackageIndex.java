package dev.versionx.testing;

import com.sun.net.httpserver.HttpExchange;
import dev.versionx.http.Request;
import dev.versionx.json.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import tools.jackson.databind.node.ObjectNode;

/** A simple index on loopback, with real wheels. */
public final class PackageIndex implements AutoCloseable {
    private final Loopback server = new Loopback();
    private final Map<String, ObjectNode> pages = new ConcurrentHashMap<>();
    private volatile String authorization = "";
    private volatile boolean html;

    /** The directory of uv, Poetry and pip. */
    public static Path tools() {
        return Tools.pypi("uv==0.13.15", "poetry==2.5.3", "poetry-core==2.5.0", "packaging==26.4", "pip==26.3.1")
                .resolve("bin");
    }

    public String url() {
        return server.url() + "/simple";
    }

    public void demand(String userAndPassword) {
        authorization = Request.basic(userAndPassword);
    }

    public Loopback server() {
        return server;
    }

    /** From now on it serves HTML, which has no dates. */
    public void serveHtml() {
        html = true;
    }

    /** The result is the file's entry in the index, to change. */
    public ObjectNode publish(String name, String version, String... needs) {
        String stem = name.replace('-', '_') + "-" + version;
        String metadata = "Metadata-Version: 2.1\nName: " + name + "\nVersion: " + version
                + "\nProject-URL: Changelog, https://example.invalid/" + name + "\n"
                + Arrays.stream(needs)
                        .map(need -> "Requires-Dist: " + need + "\n")
                        .collect(Collectors.joining());
        String file = stem + "-py3-none-any.whl";
        server.serve("/files/" + file + ".metadata", "text/plain", metadata);
        return add(
                        name,
                        version,
                        file,
                        new Archive()
                                .texts(Map.of(
                                        name.replace('-', '_') + ".py",
                                        "VERSION = '" + version + "'\n",
                                        stem + ".dist-info/METADATA",
                                        metadata,
                                        stem + ".dist-info/WHEEL",
                                        "Wheel-Version: 1.0\nGenerator: test\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
                                        stem + ".dist-info/RECORD",
                                        ""))
                                .zip())
                .put("core-metadata", true);
    }

    /** A release without a wheel, whose build leaves a mark. */
    public void publishSource(String name, String version, Path mark) {
        String stem = name + "-" + version;
        add(
                name,
                version,
                stem + ".zip",
                new Archive()
                        .texts(Map.of(
                                stem + "/pyproject.toml",
                                BUILD_SYSTEM,
                                stem + "/backend.py",
                                backEnd(name, version, mark, "")))
                        .zip());
    }

    /** The same, as setuptools makes one: with these lines in its requires.txt. */
    public void publishSource(String name, String version, Path mark, String requires) {
        String stem = name + "-" + version;
        String info = "Metadata-Version: 1.1\nName: " + name + "\nVersion: " + version + "\n";
        Map<String, String> texts = new HashMap<>(Map.of(
                stem + "/pyproject.toml", BUILD_SYSTEM,
                stem + "/backend.py", backEnd(name, version, mark, ""),
                stem + "/PKG-INFO", info,
                stem + "/" + name + ".egg-info/PKG-INFO", info));
        if (!requires.isEmpty()) {
            texts.put(stem + "/" + name + ".egg-info/requires.txt", requires);
        }
        add(name, version, stem + ".zip", new Archive().texts(texts).zip());
    }

    public static final String BUILD_SYSTEM =
            "[build-system]\nrequires = []\nbuild-backend = 'backend'\nbackend-path = ['.']\n";

    public static String backEnd(String name, String version, Path mark, String moreMetadata) {
        return """
                import os
                open('%3$s', 'w').close()
                def prepare_metadata_for_build_wheel(directory, config_settings=None):
                    os.mkdir(directory + '/%1$s-%2$s.dist-info')
                    with open(directory + '/%1$s-%2$s.dist-info/METADATA', 'w') as file:
                        file.write('Metadata-Version: 2.1\\nName: %1$s\\nVersion: %2$s\\n%4$s\\n')
                    return '%1$s-%2$s.dist-info'
                prepare_metadata_for_build_editable = prepare_metadata_for_build_wheel
                """.formatted(name, version, mark, moreMetadata);
    }

    public String hash(String name, String version) {
        return pages.get(name)
                .path("files")
                .valueStream()
                .filter(file -> file.path("filename").asString().contains("-" + version + "-"))
                .findFirst()
                .orElseThrow()
                .at("/hashes/sha256")
                .asString();
    }

    private ObjectNode add(String name, String version, String fileName, byte[] content) {
        ObjectNode page = pages.computeIfAbsent(name, unused -> Json.object().put("name", name));
        page.putObject("meta").put("api-version", "1.1");
        page.withArrayProperty("versions").add(version);
        ObjectNode file = page.withArrayProperty("files")
                .addObject()
                .put("filename", fileName)
                .put("url", "../../files/" + fileName)
                .put("size", content.length)
                .put("upload-time", "2020-01-01T00:00:00Z");
        try {
            file.putObject("hashes")
                    .put(
                            "sha256",
                            HexFormat.of()
                                    .formatHex(
                                            MessageDigest.getInstance("SHA-256").digest(content)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
        server.serve("/files/" + fileName, "application/octet-stream", content);
        server.handle("/simple/" + name + "/", exchange -> answer(exchange, page));
        return file;
    }

    private void answer(HttpExchange exchange, ObjectNode page) throws IOException {
        boolean html = this.html
                || !String.valueOf(exchange.getRequestHeaders().getFirst("Accept"))
                        .contains("json");
        boolean allowed = authorization.isEmpty()
                || authorization.equals(exchange.getRequestHeaders().getFirst("Authorization"));
        String links = page.path("files")
                .valueStream()
                .map(file -> "<a href='" + file.path("url").asString() + "#sha256="
                        + file.at("/hashes/sha256").asString() + "'" + (file.has("yanked") ? " data-yanked" : "") + ">"
                        + file.path("filename").asString() + "</a>")
                .collect(Collectors.joining("\n"));
        exchange.getResponseHeaders().set("Content-Type", html ? "text/html" : "application/vnd.pypi.simple.v1+json");
        exchange.getResponseHeaders().set("Cache-Control", "no-store");
        Loopback.reply(
                exchange, allowed ? 200 : 401, (html ? links : page.toString()).getBytes(StandardCharsets.UTF_8));
    }

    @Override
    public void close() {
        server.close();
    }
}
