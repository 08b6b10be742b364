package dev.versionx.testing;

import dev.versionx.json.Json;
import dev.versionx.version.SemVer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import tools.jackson.databind.node.ObjectNode;

/** An npm registry on loopback, with real tarballs. The {@code latest} tag follows the highest release unless it is set. */
public final class NpmRegistry implements AutoCloseable {
    private static final Instant LONG_AGO = Instant.parse("2020-01-01T00:00:00Z");
    private static final int BLOCK = 512;

    private final Loopback server = new Loopback();
    private final Map<String, ObjectNode> packuments = new HashMap<>();

    /** Without a slash at its end. */
    public String url() {
        return server.url();
    }

    public Loopback server() {
        return server;
    }

    public NpmRegistry publish(String name, String version) {
        return publish(name, version, "{}");
    }

    /** {@code manifestJson} is an object with more fields for the package.json. */
    public NpmRegistry publish(String name, String version, String manifestJson) {
        return publish(name, version, manifestJson, LONG_AGO);
    }

    public synchronized NpmRegistry publish(String name, String version, String manifestJson, Instant at) {
        ObjectNode manifest = Json.object().put("name", name).put("version", version);
        manifest.setAll((ObjectNode) Json.parse(manifestJson));
        byte[] tarball = tarball(new TreeMap<>(
                Map.of("package.json", manifest.toString(), "index.js", "module.exports = '" + version + "';\n")));
        String path = "/" + name + "/-/" + name.substring(name.indexOf('/') + 1) + "-" + version + ".tgz";
        server.serve(path, "application/octet-stream", tarball);
        manifest.putObject("dist")
                .put("tarball", url() + path)
                .put("shasum", HexFormat.of().formatHex(hash("SHA-1", tarball)))
                .put("integrity", "sha512-" + Base64.getEncoder().encodeToString(hash("SHA-512", tarball)));
        server.serve("/" + name + "/" + version, "application/json", manifest.toString());

        ObjectNode packument =
                packuments.computeIfAbsent(name, unused -> Json.object().put("name", name));
        packument.withObjectProperty("versions").set(version, manifest);
        ObjectNode time = packument.withObjectProperty("time").put(version, at.toString());
        Instant modified = Instant.parse(time.path("modified").asString(at.toString()));
        time.put("modified", (at.isAfter(modified) ? at : modified).toString());
        Comparator<SemVer> releasesLast =
                Comparator.comparing((SemVer each) -> !each.isPrerelease()).thenComparing(Comparator.naturalOrder());
        String latest = packument.path("dist-tags").path("latest").asString(version);
        return tag(
                name,
                "latest",
                releasesLast.compare(
                                        SemVer.parseLoose(version).orElseThrow(),
                                        SemVer.parseLoose(latest).orElseThrow())
                                > 0
                        ? version
                        : latest);
    }

    public synchronized NpmRegistry tag(String name, String tag, String version) {
        ObjectNode packument = Objects.requireNonNull(packuments.get(name), name);
        packument.withObjectProperty("dist-tags").put(tag, version);
        server.serve("/" + name, "application/json", packument.toString());
        return this;
    }

    public synchronized String packument(String name) {
        return packuments.get(name).toString();
    }

    /** Makes this the registry of the sandbox's user. */
    public NpmRegistry configure(Sandbox sandbox) {
        sandbox.write(
                sandbox.home().resolve(".npmrc").toString(),
                "registry=" + url() + "/\naudit=false\nfund=false\nupdate-notifier=false\n");
        return this;
    }

    private static byte[] tarball(Map<String, String> files) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (GZIPOutputStream tar = new GZIPOutputStream(bytes)) {
            for (Map.Entry<String, String> file : files.entrySet()) {
                byte[] content = file.getValue().getBytes(StandardCharsets.UTF_8);
                tar.write(header("package/" + file.getKey(), content.length));
                tar.write(Arrays.copyOf(content, (content.length + BLOCK - 1) / BLOCK * BLOCK));
            }
            tar.write(new byte[2 * BLOCK]);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    /** A POSIX ustar header: name, mode, owner, group, size, date, checksum and type, then the magic. */
    private static byte[] header(String name, int size) {
        byte[] header = new byte[BLOCK];
        put(header, 0, name);
        put(
                header,
                100,
                "%07o\0%07o\0%07o\0%011o\0%011o\0%8s0".formatted(0644, 0, 0, size, LONG_AGO.getEpochSecond(), ""));
        put(header, 257, "ustar\0" + "00");
        put(
                header,
                148,
                "%06o\0 "
                        .formatted(IntStream.range(0, BLOCK)
                                .map(i -> header[i] & 0xFF)
                                .sum()));
        return header;
    }

    private static void put(byte[] header, int offset, String field) {
        ByteBuffer.wrap(header).put(offset, field.getBytes(StandardCharsets.US_ASCII));
    }

    private static byte[] hash(String algorithm, byte[] bytes) {
        try {
            return MessageDigest.getInstance(algorithm).digest(bytes);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void close() {
        server.close();
    }
}
