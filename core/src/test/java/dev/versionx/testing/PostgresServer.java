package dev.versionx.testing;

import dev.versionx.host.PrivateFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** A real PostgreSQL on loopback, from Debian's package. It refuses to run as root, so root runs it as nobody. */
public final class PostgresServer implements AutoCloseable {
    public static final String PASSWORD = "p@ss/w+rd";

    private final Path binaries = binaries();
    private final Sandbox sandbox;
    private final int port;
    private final AtomicInteger databases = new AtomicInteger();
    private final Path top;

    public PostgresServer() {
        Sandbox.require(binaries.resolve("initdb").toString());
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
            top = Files.createTempDirectory("versionx-postgres");
            sandbox = new Sandbox(top).write("password", PASSWORD);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (isRoot()) {
            sandbox.needs("setpriv").run("chown", "-R", "65534:65534", top.toString());
        }
        sandbox.env().put("PGPASSWORD", PASSWORD);
        run(
                "initdb",
                "-D",
                "data",
                "-U",
                "tester",
                "--pwfile=password",
                "--auth=scram-sha-256",
                "--no-sync",
                "--encoding=UTF8");
        run(
                "pg_ctl",
                "-D",
                "data",
                "-l",
                "log",
                "-w",
                "-t",
                "300",
                "-o",
                "-h 127.0.0.1 -k '' -c fsync=off -p " + port,
                "start");
    }

    private static Path binaries() {
        return IntStream.iterate(30, version -> version > 10, version -> version - 1)
                .mapToObj(version -> Path.of("/usr/lib/postgresql", String.valueOf(version), "bin"))
                .filter(directory -> Files.exists(directory.resolve("initdb")))
                .findFirst()
                .orElse(Path.of("/usr/lib/postgresql/bin"));
    }

    /** The value of VERSIONX_STATE_URL for a new, empty database. */
    public String newDatabase() {
        String name = "db" + databases.incrementAndGet();
        run("createdb", "-h", "127.0.0.1", "-p", String.valueOf(port), "-U", "tester", name);
        return "postgresql://tester:p%40ss%2Fw+rd@127.0.0.1:" + port + "/" + name;
    }

    /** A database as SQL, which {@link #restore} takes. */
    public String dump(String url) {
        return run("pg_dump", "--inserts", "--no-owner", url).replaceAll("(?m)^(--|\\\\(un)?restrict ).*\n|^\n", "");
    }

    public void restore(String url, String sql) {
        sandbox.write("dump.sql", sql);
        run("psql", "--quiet", "--set=ON_ERROR_STOP=1", "--file=dump.sql", url);
    }

    private static boolean isRoot() {
        return System.getProperty("user.name").equals("root");
    }

    private String run(String program, String... arguments) {
        List<String> words = new ArrayList<>(
                isRoot() ? List.of("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups") : List.of());
        words.add(binaries.resolve(program).toString());
        words.addAll(List.of(arguments));
        return sandbox.run("env", words.toArray(String[]::new));
    }

    @Override
    public void close() throws IOException {
        run("pg_ctl", "-D", "data", "-m", "immediate", "-w", "stop");
        PrivateFiles.deleteTree(top);
    }
}
