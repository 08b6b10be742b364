package dev.versionx.ecosystem.cargo;

import dev.versionx.json.Json;
import dev.versionx.testing.Loopback;
import dev.versionx.testing.Sandbox;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** A sparse registry on loopback, with crates that really build. */
public final class CrateRegistry implements AutoCloseable {
    public final Loopback server = new Loopback();
    private final Map<String, List<ObjectNode>> index = new ConcurrentHashMap<>();
    private volatile String token = "";

    public CrateRegistry() {
        serve(
                "/config.json",
                () -> Json.object()
                        .put("dl", server.url() + "/dl")
                        .put("api", server.url())
                        .put("auth-required", !token.isEmpty())
                        .toString()
                        .getBytes(StandardCharsets.UTF_8));
    }

    /** Makes it the default registry of the sandbox's user, who keeps the machine's toolchains. */
    public void replaceDefault(Sandbox sandbox) {
        useRust(sandbox).write("../home/.cargo/config.toml", replacement());
    }

    static Sandbox useRust(Sandbox sandbox) {
        sandbox.needs("cargo")
                .env()
                .put("RUSTUP_HOME", System.getenv().getOrDefault("RUSTUP_HOME", System.getenv("HOME") + "/.rustup"));
        sandbox.env().put("RUSTUP_AUTO_INSTALL", "0");
        sandbox.env().put("CARGO_TARGET_DIR", sandbox.home().resolve("target").toString());
        return sandbox;
    }

    String replacement() {
        return "[source.crates-io]\nreplace-with = 'mirror'\n[source.mirror]\nregistry = '" + address() + "'\n";
    }

    String address() {
        return "sparse+" + server.url() + "/";
    }

    void requireToken(String token) {
        this.token = token;
    }

    /**
     * Gives the version's line of the index, to be changed further.
     *
     * @param dependencies each a name and a requirement, with a space between
     */
    public ObjectNode publish(String name, String version, String... dependencies) {
        ObjectNode line = Json.object()
                .put("name", name)
                .put("vers", version)
                .put("yanked", false)
                .put("pubtime", "2020-01-01T00:00:00Z");
        line.putObject("features");
        ArrayNode deps = line.putArray("deps");
        StringBuilder manifest = new StringBuilder(
                manifest(name, version) + "repository = \"https://example.invalid/unpacked\"\n[dependencies]\n");
        for (String dependency : dependencies) {
            String[] parts = dependency.split(" ", 2);
            deps.addObject()
                    .put("name", parts[0])
                    .put("req", parts[1])
                    .put("optional", false)
                    .put("default_features", true)
                    .put("kind", "normal")
                    .putArray("features");
            manifest.append(parts[0]).append(" = '").append(parts[1]).append("'\n");
        }
        byte[] crate = archive(name + "-" + version, Map.of("Cargo.toml", manifest.toString(), "src/lib.rs", ""));
        line.put("cksum", sha256(crate));
        index.computeIfAbsent(name, unused -> new CopyOnWriteArrayList<>()).add(line);
        serve("/dl/" + name + "/" + version + "/download", () -> crate);
        serve(
                path(name),
                () -> index.get(name).stream()
                        .map(entry -> entry + "\n")
                        .collect(Collectors.joining())
                        .getBytes(StandardCharsets.UTF_8));
        server.serve(
                "/api/v1/crates/" + name + "/" + version,
                "application/json",
                "{\"version\":{\"repository\":\"https://example.invalid/" + name + "\"}}");
        return line;
    }

    public static String manifest(String name, String version) {
        return "[package]\nname = \"" + name + "\"\nversion = \"" + version + "\"\nedition = \"2021\"\n";
    }

    /** For names of four letters or more. */
    static String path(String name) {
        return "/" + name.substring(0, 2) + "/" + name.substring(2, 4) + "/" + name;
    }

    private void serve(String path, Supplier<byte[]> body) {
        server.handle(path, exchange -> {
            boolean allowed =
                    token.isEmpty() || token.equals(exchange.getRequestHeaders().getFirst("Authorization"));
            Loopback.reply(exchange, allowed ? 200 : 401, allowed ? body.get() : new byte[0]);
        });
    }

    private static byte[] archive(String top, Map<String, String> files) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream tar = new GZIPOutputStream(bytes)) {
            for (Map.Entry<String, String> file : files.entrySet()) {
                byte[] content = file.getValue().getBytes(StandardCharsets.UTF_8);
                String name = top + "/" + file.getKey();
                String head = name
                        + "\0".repeat(100 - name.length())
                        + "%07o\0%07o\0%07o\0%011o\0%011o\0".formatted(420, 0, 0, content.length, 1);
                String checksum =
                        "%06o\0 ".formatted((head + " ".repeat(8) + "0").chars().sum());
                tar.write(Arrays.copyOf((head + checksum + "0").getBytes(StandardCharsets.UTF_8), 512));
                tar.write(Arrays.copyOf(content, (content.length + 511) / 512 * 512));
            }
            tar.write(new byte[1024]);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    private static String sha256(byte[] bytes) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void close() {
        server.close();
    }
}
