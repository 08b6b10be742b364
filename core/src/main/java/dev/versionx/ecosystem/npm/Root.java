package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.Snapshot;
import dev.versionx.error.VersionxException;
import dev.versionx.text.Digest;
import dev.versionx.text.TextFile;
import java.io.IOException;
import java.nio.file.Files;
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

    /** A member's directory as the lockfile names it. */
    String placeOf(Manifest member) {
        return Snapshot.join(
                ".",
                location().relativize(files.root().resolve(member.directory())).toString());
    }

    /** What is trusted of a setting whose value names a file: the value, and what the file holds. */
    String withContent(String relative) {
        Path file = location().resolve(Snapshot.join(".", relative));
        try {
            return relative + (Files.isRegularFile(file) ? "\n" + Digest.of(Files.readAllBytes(file)) : "");
        } catch (IOException e) {
            throw VersionxException.io("read " + path(relative), e);
        }
    }
}
