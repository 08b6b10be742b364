package dev.versionx.files;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.PrivateFiles;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A private, temporary copy of a project's files, for a package manager to work in. It lies as deep as the workspace
 * does, so a relative path that leaves the workspace stays inside the copy.
 */
public final class ScratchCopy implements AutoCloseable {
    private final Path top;
    private final Path workspace;
    private final Path root;

    private ScratchCopy(Path top, Path workspace) {
        this.top = top;
        this.workspace = workspace;
        this.root = top.resolve("copy" + workspace);
    }

    public static ScratchCopy create(Context context, Path workspace) {
        Path parent = context.directories().cache().resolve("scratch");
        try {
            PrivateFiles.createDirectory(context.directories().cache());
            return new ScratchCopy(
                    Files.createTempDirectory(
                            PrivateFiles.createDirectory(parent).toRealPath(), ""),
                    workspace);
        } catch (IOException e) {
            throw VersionxException.io("make a scratch copy in " + parent, e);
        }
    }

    /** The copy's place for a path that is relative to the workspace. */
    public Path path(String path) {
        Path copy = root.resolve(path).normalize();
        if (!copy.startsWith(top.resolve("copy"))) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    "The path " + UntrustedText.quote(path) + " cannot be followed in a scratch copy",
                    "Make it relative to the manifest that names it.");
        }
        return copy;
    }

    /** A place outside the copy, for a manager's logs and temporary settings. */
    public Path aside(String name) {
        return top.resolve(name);
    }

    public void write(String path, String text) {
        write(path, text.getBytes(StandardCharsets.UTF_8));
    }

    public void write(String path, byte[] bytes) {
        try {
            Files.createDirectories(path(path).getParent());
            Files.write(path(path), bytes);
        } catch (IOException e) {
            throw VersionxException.io("write the scratch copy of " + path, e);
        }
    }

    /** Copies one more file from the workspace, if it is there. */
    public void copy(String path) {
        try {
            if (Files.isRegularFile(workspace.resolve(path))) {
                Files.createDirectories(path(path).getParent());
                try (OutputStream copy = Files.newOutputStream(path(path))) {
                    Files.copy(workspace.resolve(path), copy);
                }
            }
        } catch (IOException e) {
            throw VersionxException.io("copy " + path, e);
        }
    }

    public Optional<TextFile> read(String path) {
        return FileSnapshot.load(path(path), path);
    }

    /** A manager's output, as if it had run in the workspace. */
    public String withWorkspacePaths(String output) {
        return output.replace(top.resolve("copy").toString(), "");
    }

    /** Whether the text names this copy, which nothing that lands may do. */
    public boolean isNamedIn(String text) {
        return text.contains(top.toString());
    }

    /** Runs the work while these files of the copy have another text, as when versions are pinned for one run. */
    public <T> T withEdited(List<TextFile> files, Function<TextFile, String> edit, Supplier<T> work) {
        try {
            files.forEach(file -> write(file.name(), edit.apply(file)));
            return work.get();
        } finally {
            files.forEach(file -> write(file.name(), file.bytes()));
        }
    }

    @Override
    public void close() {
        try {
            PrivateFiles.deleteTree(top);
        } catch (IOException e) {
            throw VersionxException.io("remove the scratch copy " + top, e);
        }
    }
}
