package dev.versionx.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.text.Digest;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * The npm and PyPI tools that tests need, fetched once for each checkout through the user's own package managers. They
 * lie in the top module's build folder.
 */
public final class Tools {
    private Tools() {}

    /** A directory whose node_modules holds these packages, each given as NAME@VERSION. No install script is run. */
    public static Path npm(String... packages) {
        return fetched("npm", packages, directory -> {
            List<String> install = new ArrayList<>(
                    List.of("npm", "install", "--prefix", ".", "--ignore-scripts", "--no-audit", "--no-fund"));
            install.addAll(List.of(packages));
            run(directory, install);
        });
    }

    /** A virtual environment that holds these packages, each given as NAME==VERSION. */
    public static Path pypi(String... packages) {
        return fetched("pypi", packages, directory -> {
            run(directory, List.of("python3", "-m", "venv", "."));
            // Python compiles the few modules that are used when it first imports them.
            List<String> install = new ArrayList<>(
                    List.of(directory.resolve("bin/python").toString(), "-m", "pip", "install", "-q", "--no-compile"));
            install.addAll(List.of(packages));
            run(directory, install);
        });
    }

    /** The running build's local repository, once it holds these Maven plugins, each given as ARTIFACT:VERSION. */
    public static Path mavenPlugins(String... plugins) {
        // Failsafe sets the property, and an IDE does not.
        Path repository =
                Path.of(System.getProperty("localRepository", System.getProperty("user.home") + "/.m2/repository"));
        fetched("maven", plugins, directory -> {
            List<String> help =
                    new ArrayList<>(List.of("mvn", "--batch-mode", "--quiet", "-Dmaven.repo.local=" + repository));
            Arrays.stream(plugins).forEach(plugin -> help.add("org.apache.maven.plugins:" + plugin + ":help"));
            run(directory, help);
        });
        return repository;
    }

    private static synchronized Path fetched(String kind, String[] packages, Consumer<Path> fetch) {
        String name = kind + "-" + Digest.of(String.join(" ", packages)).abbreviated();
        Path directory = Checkout.top().resolve("target/tools").resolve(name);
        try {
            Files.createDirectories(directory);
            try (FileChannel lock = FileChannel.open(
                    directory.resolveSibling(name + ".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                lock.lock();
                if (!Files.exists(directory.resolve(".complete"))) {
                    fetch.accept(directory);
                    Files.createFile(directory.resolve(".complete"));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return directory;
    }

    private static void run(Path directory, List<String> words) {
        Sandbox.require(words.get(0));
        try {
            Process process = new ProcessBuilder(words)
                    .directory(directory.toFile())
                    .redirectErrorStream(true)
                    .start();
            process.getOutputStream().close();
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            assertThat(process.onExit().join().exitValue())
                    .as("%s%n%s", words, output)
                    .isZero();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
