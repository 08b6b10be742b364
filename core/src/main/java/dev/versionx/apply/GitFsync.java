package dev.versionx.apply;

import dev.versionx.error.VersionxException;
import dev.versionx.git.Git;
import dev.versionx.host.DiskSync;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.step.ApplyContext;
import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** By default git syncs no loose object, ref or index, and never a directory. A journal that counts a commit needs them all. */
final class GitFsync {
    private static final List<String> PARTS = List.of("objects", "refs", "reftable", "packed-refs", "index");

    private GitFsync() {}

    /** Syncs what has changed since the workspace's lock was taken, by the file system's own clock. */
    static void sync(ApplyContext applyContext) {
        Optional<Path> own = Git.directory(applyContext.root());
        if (own.isEmpty() || applyContext.plan().steps(ReleaseTask.class).isEmpty()) {
            return;
        }
        try {
            FileTime since = Files.getLastModifiedTime(WorkspaceLock.fileOf(applyContext.root()));
            List<Path> changed = new ArrayList<>();
            for (Path directory : withCommon(own.get())) {
                changed.add(directory);
                for (String part : PARTS) {
                    collect(directory.resolve(part), since, changed);
                }
            }
            DiskSync.together(applyContext.context(), changed, DiskSync::sync);
        } catch (IOException e) {
            throw VersionxException.io("read " + own.get(), e);
        }
    }

    /** A linked work tree has its own index, and shares the rest. */
    private static List<Path> withCommon(Path own) throws IOException {
        Path pointer = own.resolve("commondir");
        return Files.exists(pointer)
                ? List.of(own, own.resolve(Files.readString(pointer).strip()))
                : List.of(own);
    }

    private static void collect(Path top, FileTime since, List<Path> changed) throws IOException {
        Files.walkFileTree(top, new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path directory, BasicFileAttributes attributes) {
                return visitFile(directory, attributes);
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                if (attributes.lastModifiedTime().compareTo(since) >= 0) {
                    changed.add(file);
                }
                return FileVisitResult.CONTINUE;
            }

            /** Not every repository has every part, and git's maintenance may be removing files meanwhile. */
            @Override
            public FileVisitResult visitFileFailed(Path file, IOException absent) {
                return FileVisitResult.CONTINUE;
            }
        });
    }
}
