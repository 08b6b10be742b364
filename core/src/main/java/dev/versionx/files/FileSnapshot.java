package dev.versionx.files;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.text.InputLimits;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;

/**
 * The workspace's files as they were read, with a record of each read for the plan's prerequisites. Each is read once,
 * and what was read, or found absent, becomes the plan's prerequisites. Paths are relative to the workspace, with
 * {@code /} between names; its top is {@code "."}.
 */
public final class FileSnapshot {
    private final Path root;
    private final Map<String, TextFile> planned;
    private final Map<String, Optional<TextFile>> read = new ConcurrentSkipListMap<>();
    private final List<VersionxException> problems = new CopyOnWriteArrayList<>();

    public FileSnapshot(Path root) {
        this(root, Map.of());
    }

    /** The workspace as it would be with these files in place of its own. */
    public FileSnapshot(Path root, Map<String, TextFile> planned) {
        this.root = root;
        this.planned = planned;
    }

    public Path root() {
        return root;
    }

    /** Reads a manifest or a lockfile. One outside the workspace is read, and is no prerequisite. */
    public Optional<TextFile> read(String path) {
        return isInside(path) ? read.computeIfAbsent(path, this::peek) : peek(path);
    }

    /** As {@link #read}, but that the file's absence is no prerequisite. */
    public Optional<TextFile> readIfPresent(String path) {
        Optional<TextFile> file = read.containsKey(path) ? read(path) : peek(path);
        if (file.isPresent() && isInside(path)) {
            read.putIfAbsent(path, file);
        }
        return file;
    }

    public TextFile require(String path) {
        return read(path).orElseThrow(() -> new VersionxException(ErrorCode.CONFIG_INVALID, path + " does not exist"));
    }

    /** Reads a file that is no prerequisite, as for settings that hold secrets or differ between clones. */
    public Optional<TextFile> peek(String path) {
        return Optional.ofNullable(planned.get(path)).or(() -> load(root.resolve(path), path));
    }

    public boolean exists(String path) {
        return planned.containsKey(path) || Files.exists(root.resolve(path));
    }

    /** Reads one member. If that fails, the failure is reported and the other members still are. */
    public <T> Optional<T> attempt(Supplier<T> reading) {
        try {
            return Optional.of(reading.get());
        } catch (VersionxException e) {
            problems.add(e);
            return Optional.empty();
        }
    }

    public List<VersionxException> problems() {
        return List.copyOf(problems);
    }

    /** Everything that {@link #read} was asked for, in the order of the paths. */
    public Map<String, Optional<TextFile>> filesRead() {
        return Collections.unmodifiableMap(read);
    }

    /** The directories that a manager's member patterns match, relative to the workspace. See {@link WorkspaceGlobs}. */
    public List<String> directories(String base, List<String> patterns) {
        return WorkspaceGlobs.directories(root.resolve(base), patterns).stream()
                .map(match -> join(base, match))
                .distinct()
                .toList();
    }

    public static String join(String directory, String path) {
        try {
            String joined = Path.of(directory).resolve(path).normalize().toString();
            return joined.isEmpty() ? "." : joined;
        } catch (InvalidPathException e) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID, UntrustedText.quote(path) + " is not a path: " + e.getReason(), null, e);
        }
    }

    public static String parent(String path) {
        return path.contains("/") ? path.substring(0, path.lastIndexOf('/')) : ".";
    }

    public static String fileName(String path) {
        return path.substring(path.lastIndexOf('/') + 1);
    }

    public static boolean isInside(String path) {
        return !path.startsWith("/") && !path.equals("..") && !path.startsWith("../");
    }

    /** Any text file, such as a manager's settings in the user's home. {@code name} is for messages. */
    public static Optional<TextFile> load(Path file, String name) {
        try {
            BasicFileAttributes facts = Files.readAttributes(file, BasicFileAttributes.class);
            return facts.isRegularFile()
                    ? Optional.of(TextFile.decode(name, InputLimits.FILE.read(file, facts.size(), name)))
                    : Optional.empty();
        } catch (IOException e) {
            if (e instanceof NoSuchFileException || Files.isRegularFile(file.getParent())) {
                return Optional.empty();
            }
            throw VersionxException.io("read " + UntrustedText.line(name, 300), e);
        }
    }
}
