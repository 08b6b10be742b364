package dev.versionx.ecosystem.python;

import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.files.ScratchCopy;
import dev.versionx.git.GitIgnores;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Puts into a scratch copy what a resolver reads besides manifests. */
record ResolverInputFiles(FileSnapshot files, ScratchCopy scratch) {
    private static final Pattern PACKAGE_FILE = Pattern.compile("(?i).*\\.(whl|zip|tgz|tar(\\.\\w+)?|html?|metadata)");

    /** The manifests outside the workspace, and the archives that are used by path. */
    void lay(LocalPackages packages) {
        packages.all().stream()
                .map(Pyproject::path)
                .filter(path -> !FileSnapshot.isInside(path) && !path.startsWith("/"))
                .forEach(path -> scratch.write(path, files.require(path).text()));
        packages.paths().stream()
                .filter(path ->
                        !path.startsWith("/") && PACKAGE_FILE.matcher(path).matches())
                .forEach(scratch::copy);
    }

    /** The packages in a local index. They may be large, and are only read. */
    void link(Path index) {
        String top = files.root().relativize(index).toString();
        try (Stream<Path> found = Files.exists(index) ? Files.walk(index, 2) : Stream.empty()) {
            if (Files.isDirectory(index)) {
                Files.createDirectories(scratch.path(top));
            }
            for (Path file : found.filter(Files::isRegularFile)
                    .filter(path -> PACKAGE_FILE.matcher(path.toString()).matches())
                    .toList()) {
                Path link = scratch.path(files.root().relativize(file).toString());
                if (Files.notExists(link)) {
                    Files.createDirectories(link.getParent());
                    Files.createSymbolicLink(link, file);
                }
            }
        } catch (IOException e) {
            throw VersionxException.io("read the index " + index, e);
        } catch (UncheckedIOException e) {
            throw VersionxException.io("read the index " + index, Objects.requireNonNull(e.getCause()));
        }
    }

    /** All of each local package that git would keep, for a back end that is allowed to run. */
    void fill(LocalPackages packages) {
        Stream.concat(packages.all().stream().map(Pyproject::directory), packages.undescribed().stream())
                .filter(directory -> !directory.startsWith("/"))
                .map(directory -> files.root().resolve(directory).normalize())
                .forEach(directory -> fill(directory, GitIgnores.of(directory)));
    }

    private void fill(Path directory, GitIgnores ignores) {
        try (Stream<Path> entries = Files.list(directory)) {
            for (Path entry : entries.toList()) {
                String path = files.root().relativize(entry).toString();
                boolean isDirectory = Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS);
                if (ignores.ignores(entry, isDirectory)
                        || entry.getFileName().toString().startsWith(".")
                        || entry.endsWith("node_modules")) {
                    continue;
                }
                if (isDirectory) {
                    fill(entry, ignores.enter(entry));
                } else if (Files.notExists(scratch.path(path))) {
                    scratch.copy(path);
                }
            }
        } catch (IOException e) {
            throw VersionxException.io("copy " + directory, e);
        }
    }
}
