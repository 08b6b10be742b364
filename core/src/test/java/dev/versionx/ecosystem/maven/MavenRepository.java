package dev.versionx.ecosystem.maven;

import dev.versionx.testing.Archive;
import dev.versionx.testing.Loopback;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A Maven repository on loopback, complete enough for the real Maven to resolve from. */
public final class MavenRepository implements AutoCloseable {
    static final Instant LONG_AGO = Instant.parse("2020-01-01T00:00:00Z");

    private final Loopback server = new Loopback();
    private final Map<String, List<String>> versions = new HashMap<>();

    public String url() {
        return server.url();
    }

    Loopback server() {
        return server;
    }

    public MavenRepository publish(String name, String... versions) {
        for (String version : versions) {
            release(name, version, LONG_AGO, "");
        }
        return this;
    }

    /** {@code body} goes into the POM. With no date, the POM has no Last-Modified. */
    MavenRepository release(String name, String version, Instant published, String body) {
        String file = directory(name) + version + "/" + name.split(":", -1)[1] + "-" + version;
        serve(file + ".pom", Poms.project(name + ":" + version, body).getBytes(StandardCharsets.UTF_8), published);
        serve(file + ".jar", jar(Map.of("version.txt", version.getBytes(StandardCharsets.UTF_8))), published);
        List<String> all = versions.computeIfAbsent(name, unused -> new ArrayList<>());
        all.add(version);
        String listing = all.stream().map(each -> Poms.tag("version", each)).collect(Collectors.joining());
        serve(metadata(name), Poms.tag("metadata/versioning/versions", listing).getBytes(StandardCharsets.UTF_8), null);
        return this;
    }

    static String metadata(String name) {
        return directory(name) + "maven-metadata.xml";
    }

    private static String directory(String name) {
        String[] parts = name.split(":", -1);
        return "/" + parts[0].replace('.', '/') + "/" + parts[1] + "/";
    }

    private void serve(String path, byte[] body, Instant published) {
        server.handle(path, exchange -> {
            if (published != null) {
                exchange.getResponseHeaders()
                        .set(
                                "Last-Modified",
                                DateTimeFormatter.RFC_1123_DATE_TIME.format(published.atZone(ZoneOffset.UTC)));
            }
            Loopback.reply(exchange, 200, body);
        });
        try {
            server.serve(
                    path + ".sha1",
                    "text/plain",
                    HexFormat.of().formatHex(MessageDigest.getInstance("SHA-1").digest(body)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    static byte[] jar(Map<String, byte[]> entries) {
        Archive jar = new Archive();
        entries.forEach(jar::file);
        return jar.zip();
    }

    @Override
    public void close() {
        server.close();
    }
}
