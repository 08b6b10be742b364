package dev.versionx.workspace;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.git.Git;
import dev.versionx.host.Context;
import dev.versionx.plan.Bind;
import dev.versionx.plan.Prereqs;
import dev.versionx.text.Digest;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Binds a plan to the state of a workspace, and later tells what has changed. */
public final class Prerequisites {
    private Prerequisites() {}

    public static Prereqs of(Context context, Path root, Bind bind, Map<String, Optional<TextFile>> files) {
        List<Prereqs.File> digests = new TreeMap<>(files)
                .entrySet().stream()
                        .map(file -> new Prereqs.File(
                                file.getKey(),
                                file.getValue().map(TextFile::digest).orElse(null)))
                        .toList();
        return new Prereqs(head(context, root, bind), bind == Bind.COMMIT ? null : bind, lockDigest(digests), digests);
    }

    /** The paths that differ, and {@code HEAD} if that does. */
    public static List<String> changed(Context context, Path root, Prereqs prereqs) {
        List<String> changed = new ArrayList<>();
        if (!Objects.equals(
                prereqs.headBlake3(), head(context, root, Objects.requireNonNullElse(prereqs.bind(), Bind.COMMIT)))) {
            changed.add("HEAD");
        }
        prereqs.files().stream()
                .filter(file -> !holds(root, file))
                .map(file -> UntrustedText.line(file.path(), 300))
                .forEach(changed::add);
        if (changed.isEmpty() && !lockDigest(prereqs.files()).equals(prereqs.lockBlake3())) {
            changed.add("the lockfiles");
        }
        return changed;
    }

    public static boolean holds(Path root, Prereqs.File file) {
        try {
            return FileSnapshot.load(root.resolve(file.path()), file.path())
                    .map(TextFile::digest)
                    .equals(Optional.ofNullable(file.blake3()));
        } catch (VersionxException e) {
            if (e.code() == ErrorCode.IO) {
                throw e;
            }
            // It was text of a fit size when the plan was made.
            return false;
        }
    }

    private static @Nullable Digest head(Context context, Path root, Bind bind) {
        return (bind == Bind.TREE ? Git.tree(context, root) : Git.commit(context, root))
                .map(Digest::of)
                .orElse(null);
    }

    private static Digest lockDigest(List<Prereqs.File> files) {
        return Digest.of(files.stream()
                .filter(file -> file.blake3() != null && Ecosystems.isLockfile(file.path()))
                .map(file -> file.path() + " " + file.blake3() + "\n")
                .collect(Collectors.joining()));
    }
}
