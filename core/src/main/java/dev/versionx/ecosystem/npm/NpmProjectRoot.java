package dev.versionx.ecosystem.npm;

import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.text.TextFile;
import dev.versionx.version.SemVer;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The top of a project.
 *
 * @param lockfileName what its package manager calls the lockfile, whether there is one or not
 */
record NpmProjectRoot(FileSnapshot files, PackageJson manifest, String lockfileName) {
    String directory() {
        return manifest.directory();
    }

    /** The workspace's path for one that is relative to the project. */
    String path(String relative) {
        return FileSnapshot.join(directory(), relative);
    }

    Path location() {
        return files.root().resolve(directory()).normalize();
    }

    String lockfilePath() {
        return path(lockfileName);
    }

    Optional<TextFile> lockfile() {
        return files.read(lockfilePath());
    }

    /** The directory of a member's manifest, as the lockfile names it. */
    String placeOf(String manifestPath) {
        return FileSnapshot.join(
                ".",
                location()
                        .relativize(files.root().resolve(FileSnapshot.parent(manifestPath)))
                        .toString());
    }

    /**
     * The files of this name in the project's directory and those above it, nearest first. Those in the user's home and
     * above are left out, since they are the user's own.
     */
    List<TextFile> upwards(Context context, String name) {
        Optional<Path> home = context.directories().home();
        return Stream.iterate(location(), Objects::nonNull, Path::getParent)
                .takeWhile(above -> above.startsWith(files.root())
                        || home.filter(own -> own.startsWith(above)).isEmpty())
                .flatMap(above ->
                        files.peek(files.root().relativize(above.resolve(name)).toString()).stream())
                .toList();
    }

    /** The version of the package manager that the packageManager field names. */
    Optional<SemVer> declaredVersion() {
        return manifest.json()
                .at("packageManager")
                .text()
                .flatMap(field -> SemVer.parseLoose(JsLockfile.split(field).version()))
                .map(version -> version.withPrerelease(version.prerelease()));
    }
}
