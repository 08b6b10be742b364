package dev.versionx.files;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A file that a plan changes. A reader sees its old content or its new. */
public final class WorkspaceFile {
    private final Path root;
    private final String path;
    private final Path file;
    private final Path staged;

    /** {@code file} is the real file behind {@code path}, and need not exist. */
    public WorkspaceFile(Path root, String path, Path file) {
        this.root = root;
        this.path = path;
        this.file = file;
        // A fixed name lets recovery find what a crash left.
        this.staged = file.resolveSibling("." + file.getFileName() + ".versionx-tmp");
    }

    public boolean holds(Optional<byte[]> content) {
        try {
            return Files.exists(file)
                    ? content.isPresent()
                            && Files.isRegularFile(file)
                            && Arrays.equals(Files.readAllBytes(file), content.get())
                    : content.isEmpty();
        } catch (IOException e) {
            throw VersionxException.io("read " + path, e);
        }
    }

    /** A rename would replace a read-only file, against its owner's wish. */
    public void checkWritable() {
        if (!Files.isWritable(nearestDirectory()) || (Files.exists(file) && !Files.isWritable(file))) {
            throw new VersionxException(
                    ErrorCode.IO,
                    "Cannot write " + path + ": permission denied",
                    "Make the file and its directory writable, and apply the plan again.");
        }
    }

    /** The real file, behind any symbolic link. */
    public Path location() {
        return file;
    }

    /** Puts the next content on disk beside the file, with the file's mode and owner. */
    public void stage(byte[] content) {
        try {
            Files.createDirectories(file.getParent());
            Files.deleteIfExists(staged);
            write(content);
        } catch (IOException e) {
            throw VersionxException.io("write " + path, e);
        }
    }

    public boolean isStaged() {
        return Files.exists(staged, LinkOption.NOFOLLOW_LINKS);
    }

    /** Gives the file its staged content, or deletes it. Its directory is still to be synced. */
    public void land(boolean exists) {
        try {
            if (exists) {
                Files.move(staged, file, StandardCopyOption.ATOMIC_MOVE);
            } else {
                Files.deleteIfExists(file);
                removeEmptyDirectories();
            }
        } catch (IOException e) {
            throw VersionxException.io("write " + path, e);
        }
    }

    private Path nearestDirectory() {
        return Stream.iterate(file.getParent(), Path::getParent)
                .filter(Files::exists)
                .findFirst()
                .orElseThrow();
    }

    /** As in git, a directory comes with its first file and goes with its last. */
    public void removeEmptyDirectories() {
        for (Path directory = nearestDirectory(); !root.startsWith(directory); directory = nearestDirectory()) {
            try {
                Files.delete(directory);
            } catch (IOException stillInUse) {
                return;
            }
        }
    }

    public void discardStaged() {
        try {
            if (isStaged()) {
                Files.delete(staged);
            }
        } catch (IOException e) {
            throw VersionxException.io("remove " + staged, e);
        }
    }

    private void write(byte[] content) throws IOException {
        try (FileChannel channel = FileChannel.open(staged, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
            if (Files.exists(file)) {
                copyAttributes();
            }
            ByteBuffer rest = ByteBuffer.wrap(content);
            while (rest.hasRemaining()) {
                channel.write(rest);
            }
            channel.force(true);
        }
    }

    private void copyAttributes() throws IOException {
        Map<String, Object> wanted = Files.readAttributes(file, "unix:uid,gid,mode");
        for (String attribute : List.of("unix:gid", "unix:uid", "unix:mode")) {
            Object value = wanted.get(attribute.substring("unix:".length()));
            try {
                if (!Files.getAttribute(staged, attribute).equals(value)) {
                    Files.setAttribute(staged, attribute, value);
                }
            } catch (FileSystemException e) {
                // Only root may give a file away. As with any editor that renames, a shared file becomes the writer's.
                if (attribute.equals("unix:mode")) {
                    throw e;
                }
            }
        }
    }
}
