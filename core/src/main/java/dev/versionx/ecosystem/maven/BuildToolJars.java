package dev.versionx.ecosystem.maven;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.host.DirectoryEntries;
import dev.versionx.text.InputLimits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Reads the libraries of an installed build tool as data. Nothing in them is loaded. */
final class BuildToolJars {
    private BuildToolJars() {}

    /** The directories with a {@code lib} that a wrapper has unpacked under {@code dists}. */
    static List<Path> distributions(Path dists) {
        return children(dists).stream()
                .flatMap(version -> children(version).stream())
                .flatMap(download -> Stream.concat(Stream.of(download), children(download).stream()))
                .filter(directory -> Files.isDirectory(directory.resolve("lib")))
                .toList();
    }

    /** The directories that a program in some {@code bin} may be installed in. Homebrew uses {@code libexec}. */
    static List<Path> around(Command command) {
        try {
            Path top = command.program().toRealPath().resolve("../..").normalize();
            return List.of(top, top.resolve("libexec"));
        } catch (IOException e) {
            throw VersionxException.io("follow " + command.program(), e);
        }
    }

    static List<Path> in(Path directory, String prefix) {
        return children(directory).stream()
                .filter(file -> file.getFileName().toString().startsWith(prefix)
                        && file.toString().endsWith(".jar")
                        && Files.isRegularFile(file))
                .toList();
    }

    /** Last name first. A directory that is not there has none. */
    static List<Path> children(Path directory) {
        return DirectoryEntries.of(directory).stream()
                .sorted(Comparator.reverseOrder())
                .toList();
    }

    static Optional<byte[]> read(Path jar, String name) {
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            ZipEntry entry = zip.getEntry(name);
            return entry == null
                    ? Optional.empty()
                    : Optional.of(InputLimits.FILE.read(zip.getInputStream(entry), name + " in " + jar));
        } catch (IOException e) {
            throw VersionxException.io("read " + jar, e);
        }
    }
}
