package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.Snapshot;
import dev.versionx.text.TextFile;
import java.nio.file.Path;
import java.util.Optional;

/**
 * The top of a project.
 *
 * @param lockfileName what its package manager calls the lockfile, whether there is one or not
 */
record Root(Snapshot files, Manifest manifest, String lockfileName) {
    String directory() {
        return manifest.directory();
    }

    /** The workspace's path for one that is relative to the project. */
    String path(String relative) {
        return Snapshot.join(directory(), relative);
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
        return Snapshot.join(
                ".",
                location()
                        .relativize(files.root().resolve(Snapshot.parent(manifestPath)))
                        .toString());
    }

    /** The version of the package manager that the packageManager field names. */
    Optional<NpmVersion> declaredVersion() {
        return manifest.json()
                .at("packageManager")
                .text()
                .flatMap(field -> NpmVersion.parse(Lockfile.split(field).version()))
                .map(version -> version.withPrerelease(version.prerelease()));
    }
}
