package dev.versionx.apply;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.Problem;
import dev.versionx.error.VersionxException;
import dev.versionx.git.Git;
import dev.versionx.host.DiskSync;
import dev.versionx.state.Run;
import dev.versionx.step.ApplyContext;
import dev.versionx.text.Digest;
import dev.versionx.text.UntrustedText;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A file that lies in the checkout while a run is under way, and so shows a crash after the checkout has moved, or to a
 * process with another data directory. It is in the git directory, or outside git at the top of the workspace.
 *
 * <p>It may have come from anywhere. Its name can only pick a run from our own journal, and its text is only shown.
 *
 * @param top the top of the checkout
 */
record RunMarker(Path file, Path top) {
    private static final String PREFIX = ".versionx-run-";
    private static final Pattern NAME = Pattern.compile(Pattern.quote(PREFIX) + "[0-9]{1,18}-[0-9a-f]{32}");
    private static final int MAX_BYTES = 4096;

    static RunMarker of(Run run, Path workspace) {
        Optional<Path> git = Git.directory(workspace);
        Path top = git.flatMap(unused -> Git.top(workspace)).orElse(workspace);
        return new RunMarker(git.orElse(workspace).resolve(name(run, top.relativize(workspace))), top);
    }

    /** It has the workspace's place in the checkout, and not the checkout's own path, so it holds after a move. */
    private static String name(Run run, Path place) {
        return PREFIX + run.id() + "-"
                + Digest.of(run.planId() + "\n" + run.startedAt() + "\n" + place)
                        .hex()
                        .substring(0, 32);
    }

    /** Those of this workspace's checkout. The workspace may have become a repository since. */
    static List<RunMarker> find(Path workspace) {
        List<RunMarker> found = new ArrayList<>(in(workspace, workspace));
        Git.directory(workspace)
                .ifPresent(git -> found.addAll(in(git, Git.top(workspace).orElseThrow())));
        return found;
    }

    private static List<RunMarker> in(Path directory, Path top) {
        List<RunMarker> found = new ArrayList<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(
                directory,
                file -> NAME.matcher(file.getFileName().toString()).matches()
                        && Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS))) {
            files.forEach(file -> found.add(new RunMarker(file, top)));
        } catch (IOException | DirectoryIteratorException e) {
            // No run can have been made in a directory that is gone, or that we may not list.
        }
        return found;
    }

    long runId() {
        String name = file.getFileName().toString();
        return Long.parseLong(name.substring(PREFIX.length(), name.lastIndexOf('-')));
    }

    /** Where the run's workspace is in this checkout, if this is that run's marker. */
    Optional<Path> workspaceOf(Run run) {
        Path was = Path.of(run.workspace());
        int depth = was.getNameCount();
        return IntStream.rangeClosed(0, depth)
                .mapToObj(from -> from == depth ? Path.of("") : was.subpath(from, depth))
                .filter(place -> name(run, place).equals(file.getFileName().toString()))
                .findFirst()
                .map(top::resolve)
                .filter(RunMarker::isRealDirectory);
    }

    private static boolean isRealDirectory(Path directory) {
        try {
            return Files.isDirectory(directory) && directory.toRealPath().equals(directory);
        } catch (IOException e) {
            return false;
        }
    }

    /** It is on disk before the first file changes. */
    void write(ApplyContext applyContext) {
        String text = "Plan " + applyContext.plan().id().abbreviated() + " ("
                + UntrustedText.line(applyContext.plan().summary(), 200) + "), applied in " + applyContext.root()
                + " with the data directory "
                + applyContext.context().directories().data() + "\n";
        try {
            Files.deleteIfExists(file);
            Files.writeString(file, text, StandardOpenOption.CREATE_NEW);
        } catch (IOException e) {
            throw VersionxException.io("write " + file, e);
        }
        DiskSync.together(
                applyContext.context(), List.of(file, Objects.requireNonNull(file.getParent())), DiskSync::sync);
    }

    void remove() {
        try {
            Files.deleteIfExists(file);
        } catch (IOException e) {
            // Its run has ended in the journal, so the next command tries again.
        }
    }

    /** For one whose run cannot be recovered from here. */
    Problem problem() {
        return new Problem(
                ErrorCode.APPLY_PARTIAL.id(),
                "An apply in this checkout was cut short, and may be half done. It cannot be recovered from here."
                        + text().map(text -> " Its marker says: " + text + ".").orElse(""),
                "Run versionx status with that data directory, and with the checkout at that path. Or put the files right"
                        + " yourself, and run: rm " + UntrustedText.word(file));
    }

    private Optional<String> text() {
        try (InputStream in = Files.newInputStream(file, LinkOption.NOFOLLOW_LINKS)) {
            return Optional.of(UntrustedText.line(new String(in.readNBytes(MAX_BYTES), StandardCharsets.UTF_8), 800))
                    .filter(text -> !text.isBlank());
        } catch (IOException e) {
            return Optional.empty();
        }
    }
}
