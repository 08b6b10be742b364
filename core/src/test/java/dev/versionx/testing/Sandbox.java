package dev.versionx.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.host.Command;
import dev.versionx.host.Context;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** A project directory and a fresh home, with an environment that knows nothing of the real user's. */
public final class Sandbox {
    private final Path top;
    private final Map<String, String> env = new HashMap<>();

    public Sandbox(Path temporary) {
        try {
            top = temporary.toRealPath();
            Files.createDirectories(root());
            Files.createDirectories(home());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        env.put("HOME", home().toString());
        env.put("PATH", System.getenv("PATH"));
        env.put("LANG", "C.UTF-8");
        env.put("GIT_CONFIG_NOSYSTEM", "1");
    }

    public Path root() {
        return top.resolve("project");
    }

    public Path home() {
        return top.resolve("home");
    }

    /** The environment, to read or to change. */
    public Map<String, String> env() {
        return env;
    }

    public Context context() {
        return Context.of(root(), env, Clock.systemUTC());
    }

    /** Leaves only git on PATH. An update then plans a project with no lockfile without starting npm. */
    public Sandbox withoutPackageManagers() {
        String git = needs("git").run("sh", "-c", "command -v git").strip();
        write("../bin/git", "#!/bin/sh\nexec '" + git + "' \"$@\"\n").run("chmod", "+x", "../bin/git");
        env.put("PATH", top.resolve("bin").toString());
        return this;
    }

    /** Skips the test where a system package is absent, except in CI. */
    public Sandbox needs(String program) {
        require(context(), program);
        return this;
    }

    /** The same, for a program on this process's own PATH or at an absolute path. */
    public static void require(String program) {
        require(Context.of(Path.of("").toAbsolutePath(), System.getenv(), Clock.systemUTC()), program);
    }

    private static void require(Context context, String program) {
        boolean present = program.startsWith("/")
                ? Files.isExecutable(Path.of(program))
                : Command.find(context, program).isPresent();
        if (!present && "true".equals(System.getenv("CI"))) {
            throw new AssertionError("This test needs " + program + " on PATH");
        }
        Assumptions.assumeTrue(present, "This test needs " + program + " on PATH");
    }

    public Sandbox write(String path, String text) {
        return write(path, text.getBytes(StandardCharsets.UTF_8));
    }

    public Sandbox write(String path, byte[] bytes) {
        try {
            Path file = root().resolve(path).normalize();
            Files.createDirectories(file.getParent());
            Files.write(file, bytes);
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public String read(String path) {
        try {
            return Files.readString(root().resolve(path));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Runs a program in the project, and gives its output. It must succeed. */
    public String run(String program, String... arguments) {
        Command.Result result = Command.require(context(), program, "")
                .verbatim(List.of(arguments))
                .run();
        assertThat(result.status())
                .as("%s %s%n%s%s", program, List.of(arguments), result.stdout(), result.stderr())
                .isZero();
        return result.stdout();
    }

    /** Commits everything, in a new repository if there is none. */
    public Sandbox commit() {
        run("git", "init", "-q", "-b", "main");
        run("git", "add", "-A");
        run(
                "git",
                "-c",
                "user.name=Test",
                "-c",
                "user.email=test@example.invalid",
                "commit",
                "-q",
                "--allow-empty",
                "-m",
                "Test");
        return this;
    }

    /** Every file outside .git, with its mode and bytes, for showing that nothing changed. */
    public Map<String, String> files() {
        Map<String, String> files = new TreeMap<>();
        try (Stream<Path> walk = Files.walk(root())) {
            for (Path file : walk.filter(file -> !file.startsWith(root().resolve(".git"))
                            && !Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS))
                    .toList()) {
                files.put(
                        root().relativize(file).toString(),
                        Files.isSymbolicLink(file)
                                ? "-> " + Files.readSymbolicLink(file)
                                : PosixFilePermissions.toString(Files.getPosixFilePermissions(file)) + "\n"
                                        + Files.readString(file, StandardCharsets.ISO_8859_1));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return files;
    }
}
