package dev.versionx.step;

import dev.versionx.error.VersionxException;
import dev.versionx.files.WorkspaceFile;
import dev.versionx.git.Git;
import dev.versionx.git.GitRepository;
import dev.versionx.state.FileChange;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Tells where git holds the new content of a run's files. Its paths start at the top of the work tree. */
public final class PlannedBlobs {
    /** In place of a revision. */
    public static final String INDEX = ":0";

    private static final int SHA1_DIGITS = 40;

    private final GitRepository top;
    private final Map<String, FileChange> changes = new LinkedHashMap<>();

    /** The ids that git's filters give the files which hold their new content now. */
    private final Map<String, String> filtered = new HashMap<>();

    /** The repository's root must be in a work tree. */
    public PlannedBlobs(GitRepository repo, List<FileChange> journal) {
        top = new GitRepository(repo.context(), Git.top(repo.root()).orElseThrow());
        for (FileChange change : journal) {
            Path file = real(repo.root().resolve(change.path()));
            if (file.startsWith(top.root())) {
                changes.put(top.root().relativize(file).toString(), change);
            }
        }
        List<String> written = paths().stream()
                .filter(path -> change(path).after().isPresent() && isWritten(path))
                .toList();
        List<String> ids = written.isEmpty()
                ? List.of()
                : GitRepository.ask(top.command("hash-object", "--stdin-paths")
                                .input(written.stream()
                                        .map(PlannedBlobs::quoted)
                                        .collect(Collectors.joining())))
                        .orElse("")
                        .lines()
                        .toList();
        for (int at = 0; at < ids.size(); at++) {
            if (isWritten(written.get(at))) {
                filtered.put(written.get(at), ids.get(at));
            }
        }
    }

    public GitRepository top() {
        return top;
    }

    public Set<String> paths() {
        return new LinkedHashSet<>(changes.keySet());
    }

    public FileChange change(String path) {
        return Objects.requireNonNull(changes.get(path));
    }

    /** Whether the file in the work tree has its new content. */
    public boolean isWritten(String path) {
        return new WorkspaceFile(top.root(), path, top.root().resolve(path))
                .holds(change(path).after());
    }

    /** The files that have their new content in a commit or in the {@link #INDEX}. A deleted one must be absent. */
    public Set<String> heldBy(String revision) {
        List<String> paths = List.copyOf(changes.keySet());
        Set<String> held = new LinkedHashSet<>();
        if (paths.isEmpty()) {
            return held;
        }
        List<String> answers = GitRepository.output(top.command("cat-file", "--batch-check=%(objectname)")
                        .input(paths.stream()
                                .map(path -> revision + ":" + path.replace('\n', '?') + "\n")
                                .collect(Collectors.joining())))
                .lines()
                .toList();
        for (int at = 0; at < paths.size(); at++) {
            if (isNew(paths.get(at), answers.get(at))) {
                held.add(paths.get(at));
            }
        }
        return held;
    }

    public boolean areAllIn(String revision) {
        return heldBy(revision).size() == changes.size();
    }

    private boolean isNew(String path, String id) {
        Optional<byte[]> content = change(path).after();
        if (content.isEmpty() || id.endsWith(" missing")) {
            return content.isEmpty() && id.endsWith(" missing");
        }
        return id.equals(filtered.get(path)) || isIdOf(id, content.get()) || isIdOf(id, withLineFeeds(content.get()));
    }

    private static byte[] withLineFeeds(byte[] content) {
        return new String(content, StandardCharsets.ISO_8859_1)
                .replace("\r\n", "\n")
                .getBytes(StandardCharsets.ISO_8859_1);
    }

    private static boolean isIdOf(String id, byte[] content) {
        try {
            MessageDigest digest = MessageDigest.getInstance(id.length() == SHA1_DIGITS ? "SHA-1" : "SHA-256");
            digest.update(("blob " + content.length + "\0").getBytes(StandardCharsets.US_ASCII));
            return HexFormat.of().formatHex(digest.digest(content)).equals(id);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every JVM has both algorithms", e);
        }
    }

    private static String quoted(String path) {
        return "\"" + path.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + "\"\n";
    }

    /** An edit goes through a symbolic link, so what changed is the file behind it. */
    private static Path real(Path file) {
        try {
            return Files.exists(file) ? file.toRealPath() : file;
        } catch (IOException e) {
            throw VersionxException.io("follow " + file, e);
        }
    }
}
