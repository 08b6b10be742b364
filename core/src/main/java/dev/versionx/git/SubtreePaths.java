package dev.versionx.git;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Maps the upstream paths in commits from {@code git subtree pull} to their paths in this workspace. */
public final class SubtreePaths {
    private static final Pattern SQUASHED = Pattern.compile("(?m)^[0-9a-f]{7,64} (.+)$");

    private SubtreePaths() {}

    static CommitHistory placed(CommitHistory history) {
        Set<String> own = paths(history.revisions().stream()
                .filter(revision -> revision.parents().size() < 2)
                .toList());
        Map<String, CommitChanges> foreign = new HashMap<>();
        for (CommitChanges merge : history.revisions()) {
            if (merge.parents().size() == 2 && directoryOf(merge, own).isPresent()) {
                List<CommitChanges> pulled = history.mergedBy(merge);
                Set<String> theirs = paths(pulled);
                // The merge that adds a subtree brings its whole past, which upstream has released already.
                boolean adds =
                        pulled.stream().anyMatch(revision -> revision.parents().isEmpty());
                if (merge.touches().stream().noneMatch(touch -> theirs.contains(touch.path()))) {
                    directoryOf(merge, theirs)
                            .ifPresent(directory -> pulled.forEach(revision -> foreign.put(
                                    revision.id(), moved(revision, directory, adds ? List.of() : revision.touches()))));
                }
            }
        }
        return foreign.isEmpty()
                ? history
                : new CommitHistory(history.revisions().stream()
                        .map(revision -> foreign.getOrDefault(revision.id(), revision))
                        .toList());
    }

    /** The commits that a squashed pull lists, newest first, and for any other revision that revision. */
    public static List<CommitChanges> unsquashed(CommitChanges revision) {
        if (!revision.message().startsWith("Squashed '") || !revision.message().contains("\ngit-subtree-dir: ")) {
            return List.of(revision);
        }
        return SQUASHED.matcher(revision.message())
                .results()
                .map(line -> new CommitChanges(
                        revision.id(),
                        revision.parents(),
                        line.group(1),
                        revision.touches(),
                        false,
                        revision.subtree()))
                .toList();
    }

    /** The directory, with its slash, below which all that the merge changed has one of these paths. */
    private static Optional<String> directoryOf(CommitChanges merge, Set<String> paths) {
        String first = merge.touches().isEmpty() ? "" : merge.touches().get(0).path();
        return IntStream.range(0, first.length())
                .filter(at -> first.charAt(at) == '/')
                .mapToObj(at -> first.substring(0, at + 1))
                .filter(directory -> merge.touches().stream()
                        .allMatch(touch -> touch.path().startsWith(directory)
                                && paths.contains(touch.path().substring(directory.length()))))
                .findFirst();
    }

    private static Set<String> paths(List<CommitChanges> revisions) {
        return revisions.stream()
                .flatMap(revision -> revision.touches().stream())
                .map(CommitChanges.Touch::path)
                .collect(Collectors.toSet());
    }

    private static CommitChanges moved(CommitChanges revision, String directory, List<CommitChanges.Touch> touches) {
        return new CommitChanges(
                revision.id(),
                revision.parents(),
                revision.message(),
                touches.stream()
                        .map(touch -> new CommitChanges.Touch(
                                directory + touch.path(), touch.status(), touch.before(), touch.after()))
                        .toList(),
                false,
                directory);
    }
}
