package dev.versionx.cli.install;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Writes the jars of a distribution. */
final class DistributionJars {
    private static final Pattern SIGNATURE = Pattern.compile("(?i)META-INF/[^/]+\\.(SF|RSA|DSA|EC)");

    private DistributionJars() {}

    /** Copies the parts into the directory of {@code index}, a new jar that starts the program and lists them. */
    static void write(Path index, List<Path> parts, String mainClass) throws IOException {
        List<String> names = new ArrayList<>();
        for (Path part : parts) {
            String name = part.getFileName() + (Files.isDirectory(part) ? "-" + names.size() + ".jar" : "");
            if (Files.isDirectory(part)) {
                pack(part, index.resolveSibling(name));
            } else {
                copyUnsigned(part, index.resolveSibling(name));
            }
            names.add(name);
        }
        Manifest manifest = new Manifest();
        Attributes main = manifest.getMainAttributes();
        main.put(Attributes.Name.MANIFEST_VERSION, "1.0");
        main.put(Attributes.Name.MAIN_CLASS, mainClass);
        main.put(Attributes.Name.CLASS_PATH, String.join(" ", names));
        // From Java 24 on, loading SQLite's library warns without this.
        main.putValue("Enable-Native-Access", "ALL-UNNAMED");
        new JarOutputStream(Files.newOutputStream(index), manifest).close();
    }

    /** The class archive cannot hold the classes of a signed jar, and checking a signature takes half a second. */
    private static void copyUnsigned(Path jar, Path copy) throws IOException {
        // Through a stream, so that the copy's mode follows the umask and not the Maven repository.
        try (InputStream content = Files.newInputStream(jar)) {
            Files.copy(content, copy);
        }
        try (JarFile original = new JarFile(jar.toFile(), false)) {
            List<String> signatures = original.stream()
                    .map(JarEntry::getName)
                    .filter(SIGNATURE.asMatchPredicate())
                    .toList();
            if (signatures.isEmpty()) {
                return;
            }
            Manifest manifest = original.getManifest();
            manifest.getEntries().clear();
            try (FileSystem zip = FileSystems.newFileSystem(copy);
                    OutputStream out = Files.newOutputStream(zip.getPath(JarFile.MANIFEST_NAME))) {
                manifest.write(out);
                for (String signature : signatures) {
                    Files.delete(zip.getPath(signature));
                }
            }
        }
    }

    /** The class archive takes classes only from jars. */
    private static void pack(Path directory, Path jar) throws IOException {
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar));
                Stream<Path> files = Files.walk(directory)) {
            for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                out.putNextEntry(new JarEntry(directory.relativize(file).toString()));
                Files.copy(file, out);
            }
        }
    }
}
