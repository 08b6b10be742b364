package dev.versionx.ecosystem.go;

import dev.versionx.testing.Loopback;
import dev.versionx.testing.Sandbox;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** A module proxy on loopback. Names are below example.test, and each module is one package that imports what it requires. */
public final class ModuleProxy implements AutoCloseable {
    static final String HOST = "example.test/";
    static final Instant LONG_AGO = Instant.parse("2020-01-01T00:00:00Z");

    public final Loopback server = new Loopback();
    private final Map<String, List<String>> tags = new HashMap<>();

    /** Makes it the only source of modules for the sandbox's user. */
    public void configure(Sandbox sandbox) {
        sandbox.needs("go");
        sandbox.env().put("GOENV", sandbox.home().resolve("go.env").toString());
        sandbox.env()
                .put(
                        "GOCACHE",
                        Path.of("target/tools/go-build").toAbsolutePath().toString());
        // Telemetry's background process would outlive the temporary directory.
        sandbox.write("../home/.config/go/telemetry/mode", "off");
        settings(sandbox, "GOPROXY=" + server.url());
    }

    static void settings(Sandbox sandbox, String lines) {
        sandbox.write("../home/go.env", "GOSUMDB=off\nGOFLAGS=-modcacherw\nGOVCS=*:off\n" + lines + "\n");
    }

    /** Each requirement is a name and a version. */
    public static String manifest(String name, String language, String... requires) {
        return "module " + HOST + name + "\n\ngo " + language + "\n"
                + Arrays.stream(requires)
                        .map(require -> "\nrequire " + HOST + require + "\n")
                        .collect(Collectors.joining());
    }

    public static String code(String... imports) {
        return "package p\n"
                + Arrays.stream(imports)
                        .map(name -> "import _ \"" + HOST + name.split(" ", 2)[0] + "\"\n")
                        .collect(Collectors.joining());
    }

    public void publish(String name, String version, String... requires) {
        publish(name, version, LONG_AGO, manifest(name, "1.21", requires), code(requires));
    }

    void publishWith(String name, String version, String manifest) {
        publish(name, version, LONG_AGO, manifest, code());
    }

    public void publish(String name, String version, Instant time, String manifest, String code) {
        publish(name, version, time, manifest, Map.of("p.go", code));
    }

    void publish(String name, String version, Instant time, String manifest, Map<String, String> sources) {
        Map<String, String> files = new HashMap<>(sources);
        files.put("go.mod", manifest);
        String base = "/" + (HOST + name).replaceAll("[A-Z]", "!$0").toLowerCase(Locale.ROOT) + "/";
        String info = "{\"Version\": \"" + version + "\", \"Time\": \"" + time + "\"}";
        List<String> listed = tags.computeIfAbsent(name, unused -> new ArrayList<>());
        if (ModuleVersion.parse(version).orElseThrow().commitTime().isPresent()) {
            server.serve(base + "@latest", "application/json", info);
        } else {
            listed.add(version);
        }
        server.serve(base + "@v/list", "text/plain", String.join("\n", listed));
        server.serve(base + "@v/" + version + ".info", "application/json", info);
        server.serve(base + "@v/" + version + ".mod", "text/plain", manifest);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, String> file : files.entrySet()) {
                zip.putNextEntry(new ZipEntry(HOST + name + "@" + version + "/" + file.getKey()));
                zip.write(file.getValue().getBytes(StandardCharsets.UTF_8));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.serve(base + "@v/" + version + ".zip", "application/zip", bytes.toByteArray());
    }

    @Override
    public void close() {
        server.close();
    }
}
