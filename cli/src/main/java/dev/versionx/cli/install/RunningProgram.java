package dev.versionx.cli.install;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.jar.Attributes;
import java.util.jar.JarFile;

/** The running program: its JVM, its class path, and the class that starts it. */
public record RunningProgram(Path javaHome, String classPath, String mainClass) {
    /** The {@code bin/versionx} of this installation, which outlives an upgrade. A bare class path has none. */
    public Optional<Path> launcher() {
        return Optional.of(Path.of(classPath))
                .filter(jar -> jar.isAbsolute() && jar.endsWith("versionx.jar"))
                .map(jar -> jar.resolveSibling("../../../bin/versionx").normalize());
    }

    /** The jars and class directories. An installed program's class path is one jar that only lists the others. */
    List<Path> parts(Path cwd) throws IOException {
        List<Path> entries = Arrays.stream(classPath.split(File.pathSeparator, -1))
                .map(cwd::resolve)
                .toList();
        if (entries.size() > 1) {
            return entries;
        }
        try (JarFile index = new JarFile(entries.get(0).toFile())) {
            String names = index.getManifest().getMainAttributes().getValue(Attributes.Name.CLASS_PATH);
            return Arrays.stream(names.split(" ", -1))
                    .map(entries.get(0)::resolveSibling)
                    .toList();
        }
    }
}
